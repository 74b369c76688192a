#include "frontends/picture/light_cache.h"

#include <string.h>

bool shot_take_chip(shot_t *shot, const sim_t *sim, size_t chip, uint64_t shutter_ns, bool ghosts) {
    drive_t drive;
    if (shutter_ns == 0) {
        look_drive(sim, chip, &drive);
    } else {
        look_moment(sim, chip, shutter_ns, &drive);
    }
    ghosts = ghosts && shutter_ns == 0;
    if (shot->taken[chip] && ghosts == shot->has_ghosts[chip] &&
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): padding can only cost a redraw
        memcmp(&drive, &shot->drives[chip], sizeof drive) == 0) {
        return false;
    }
    memcpy(&shot->drives[chip], &drive, sizeof drive);
    shot->taken[chip] = true;
    shot->has_ghosts[chip] = ghosts;
    physics_currents(&sim->board->chips[chip], &drive, &shot->lights[chip]);
    if (ghosts) {
        physics_ghosts(&sim->board->chips[chip], &drive, &shot->lights[chip]);
    }
    return true;
}

bool shot_take(shot_t *shot, const sim_t *sim, uint64_t shutter_ns, bool ghosts) {
    bool changed = false;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        changed = shot_take_chip(shot, sim, chip, shutter_ns, ghosts) || changed;
    }
    return changed;
}
