#include "frontends/picture/light_cache.h"

#include <string.h>

bool light_cache_update_chip(light_cache_t *light_cache, const sim_t *sim, size_t chip,
                             uint64_t shutter_ns, bool ghosts) {
    drive_t drive;
    if (shutter_ns == 0) {
        measure_drive(sim, chip, &drive);
    } else {
        measure_drive_during(sim, chip, shutter_ns, &drive);
    }
    ghosts = ghosts && shutter_ns == 0;
    if (light_cache->is_filled[chip] && ghosts == light_cache->has_ghosts[chip] &&
        // memcmp is safe here: a difference in the structs' padding would only cause a needless
        // redraw.
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison)
        memcmp(&drive, &light_cache->drives[chip], sizeof drive) == 0) {
        return false;
    }
    memcpy(&light_cache->drives[chip], &drive, sizeof drive);
    light_cache->is_filled[chip] = true;
    light_cache->has_ghosts[chip] = ghosts;
    physics_currents(&sim->board->chips[chip], &drive, &light_cache->lights[chip]);
    if (ghosts) {
        physics_ghosts(&sim->board->chips[chip], &drive, &light_cache->lights[chip]);
    }
    return true;
}

bool light_cache_update(light_cache_t *light_cache, const sim_t *sim, uint64_t shutter_ns,
                        bool ghosts) {
    bool changed = false;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        changed = light_cache_update_chip(light_cache, sim, chip, shutter_ns, ghosts) || changed;
    }
    return changed;
}
