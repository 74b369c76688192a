#include "sim/light/survey.h"

#include <math.h>
#include <string.h>

#include "sim/light/bounds.h"
#include "sim/light/ghost_estimate.h"
#include "sim/light/measure.h"

// A picture gets the full ghost simulation only if the rough one finds more than this current in a
// dark LED. The limit is below the visible level, because the rough result may be too low.
#define WORTH_SOLVING_MA (VISIBLE_GHOST_MA / 4)

_Static_assert((int)KEPT_PICTURES >= (int)MAX_CHIPS,
               "every chip must be able to keep at least one picture");

static uint64_t add_to_hash(uint64_t hash, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const uint8_t *)bytes + at, (size_t)min_u64(sizeof word, size - at));
        hash = ((hash << 23 | hash >> 41) ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return hash;
}

static uint64_t hash_conditions(const drive_t *drive, size_t leds) {
    const uint64_t hash = add_to_hash(1, drive, offsetof(drive_t, delay));
    return add_to_hash(add_to_hash(hash, drive->scaling, drive->scaled ? leds : 0), drive->fault,
                       leds);
}

static size_t kept_per_chip(const board_t *board) {
    return (size_t)min_u64(KEPT_PICTURES / board->chip_count, MOST_KEPT_PER_CHIP);
}

// Updates `worst` with the LED that gets the smallest fraction of its set current in a picture. An
// LED whose current is diverted by a short or through other LEDs is skipped, because its problem is
// not headroom.
static void check_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                           settled_at_t at, worst_headroom_t *worst) {
    for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
        const double share = light->diverted[led] || is_parallel_b_output(config, led)
                                 ? 1
                                 : physics_headroom(config, drive, light, led);
        if (share < (worst->starved ? worst->share : STARVED_SHARE)) {
            *worst = (worst_headroom_t){true, (uint16_t)led, share, at};
        }
    }
}

static worst_ghosts_t find_ghosts(const light_t *light, settled_at_t at) {
    worst_ghosts_t ghosts = {0};
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        if (light->duty[led] == 0 && light->ghost_ma[led] > VISIBLE_GHOST_MA) {
            ghosts.count++;
            ghosts.led = light->ghost_ma[led] > ghosts.ma ? (uint16_t)led : ghosts.led;
            ghosts.ma = light->ghost_ma[ghosts.led];
            ghosts.at = at;
        }
    }
    return ghosts;
}

// Considers a picture for the list of those whose ghosts will be simulated later. If it is not
// already there, and its estimated ghost current is above the lowest in the list, it replaces that
// entry. Returns false if the list was full, so that this picture or another had to be dropped.
static bool keep(kept_picture_t *kept, size_t count, const drive_t *drive, double estimate,
                 settled_at_t at) {
    kept_picture_t *least = kept;
    for (kept_picture_t *one = kept; one < kept + count; one++) {
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a drive's padding is zeroed
        if (one->estimate == estimate && memcmp(&one->drive, drive, sizeof *drive) == 0) {
            return true;
        }
        least = one->estimate < least->estimate ? one : least;
    }
    const bool has_room = least->estimate == 0 || estimate == 0;
    if (estimate > least->estimate) {
        least->estimate = estimate;
        least->at = at;
        memcpy(&least->drive, drive, sizeof *drive);
    }
    return has_room;
}

static bool uses_a_sneak_path(const part_t *part, const chip_survey_t *state,
                              const drive_t *drive) {
    for (size_t row = 0; row < part->rows; row++) {
        if (sneak_is_driven(state->sneak_columns[row], &drive->duty[row * part->slot_columns])) {
            return true;
        }
    }
    return false;
}

// Checks one picture's headroom, and estimates its ghosts to decide whether to keep it for the
// ghost simulation. The LEDs' currents are computed only if some LED may be short of voltage, or a
// fault diverts some current. On most boards neither happens.
static void add_picture(light_survey_t *survey, const board_t *board, size_t chip,
                        const drive_t *drive, settled_at_t at) {
    const chip_config_t *config = &board->chips[chip];
    chip_survey_t *state = &survey->chips[chip];
    double steady_ma = 0;
    if (state->may_starve || uses_a_sneak_path(part_get(config->part), state, drive)) {
        currents_t currents;
        light_t light;
        currents_init(&currents, config, drive, &survey->droop_cache);
        currents_fill_light(&currents, &light);
        check_headroom(config, drive, &light, at, &state->headroom);
        steady_ma = find_ghosts(&light, at).ma;
    }
    if (!keep(&survey->kept[chip * kept_per_chip(board)], kept_per_chip(board), drive,
              fmax(steady_ma, estimate_ghost_ma(config, drive)), at)) {
        state->has_left_out = true;
    }
}

static void update_conditions(const chip_config_t *config, const drive_t *drive, uint64_t hash,
                              chip_survey_t *state, droop_cache_t *droop_cache) {
    if (hash != state->conditions_hash) {
        currents_t currents;
        currents_init(&currents, config, drive, droop_cache);
        state->conditions_hash = hash;
        state->may_starve = bounds_may_starve(&currents);
        memcpy(state->sneak_columns, currents.paths.sneak_columns, sizeof state->sneak_columns);
    }
}

void survey_add_pictures(light_survey_t *survey, const sim_t *sim, size_t chip, settled_at_t at) {
    const chip_config_t *config = &sim->board->chips[chip];
    const size_t leds = part_led_slots(part_get(config->part));
    chip_survey_t *state = &survey->chips[chip];
    picture_t pictures[MAX_PICTURES];
    const unsigned count =
        physics_is_known(config) ? list_possible_pictures(sim, chip, pictures) : 0;
    for (unsigned index = 0; index < count; index++) {
        drive_t drive;
        drive_for_picture(sim, chip, &pictures[index], &drive);
        const uint64_t conditions = hash_conditions(&drive, leds);
        const uint64_t hash = add_to_hash(conditions, drive.duty, leds);
        if (hash != state->picture_hashes[index]) {
            state->picture_hashes[index] = hash;
            update_conditions(config, &drive, conditions, state, &survey->droop_cache);
            add_picture(survey, sim->board, chip, &drive, at);
        }
    }
}

static bool is_earlier(settled_at_t a, settled_at_t b) {
    return a.time_ns < b.time_ns;
}

// Returns a rough value for the current in the picture's brightest dark LED. Returns infinity if
// the rough simulation cannot handle the picture, so that the full simulation is tried on it.
static double rough_ghost_ma(const chip_config_t *config, const drive_t *drive) {
    light_t light;
    physics_currents(config, drive, &light);
    physics_rough_ghosts(config, drive, &light);
    double most_ma = light.ghost_range == GHOSTS_IN_RANGE ? 0 : INFINITY;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        most_ma = light.duty[led] == 0 ? fmax(most_ma, light.ghost_ma[led]) : most_ma;
    }
    return most_ma;
}

static void solve_picture(const chip_config_t *config, const kept_picture_t *picture,
                          worst_ghosts_t *worst) {
    light_t light;
    physics_currents(config, &picture->drive, &light);
    physics_ghosts(config, &picture->drive, &light);
    worst_ghosts_t found = find_ghosts(&light, picture->at);
    if (found.ma > worst->ma) {
        found.range = worst->range;
        found.unjudged_at = worst->unjudged_at;
        *worst = found;
    }
    if (light.ghost_range != GHOSTS_IN_RANGE &&
        (worst->range == GHOSTS_IN_RANGE || is_earlier(picture->at, worst->unjudged_at))) {
        worst->range = light.ghost_range;
        worst->unjudged_at = picture->at;
    }
}

// If the chip's list had room for all its pictures, each gets the full ghost simulation, and the
// result is exact. Otherwise the kept pictures first get the rough simulation. They then get the
// full one, brightest first, until no remaining rough result exceeds the worst ghost found so far.
worst_light_t survey_find_worst(const light_survey_t *survey, const board_t *board, size_t chip) {
    const chip_config_t *config = &board->chips[chip];
    const chip_survey_t *state = &survey->chips[chip];
    const size_t count = kept_per_chip(board);
    const kept_picture_t *kept = &survey->kept[chip * count];
    worst_light_t worst = {.headroom = state->headroom,
                           .ghosts.range =
                               physics_is_known(config) ? GHOSTS_IN_RANGE : GHOSTS_NO_DATASHEET};
    double rough_ma[MOST_KEPT_PER_CHIP] = {0};
    for (size_t i = 0; i < count; i++) {
        if (kept[i].estimate != 0) {
            rough_ma[i] = state->has_left_out ? rough_ghost_ma(config, &kept[i].drive) : INFINITY;
        }
    }
    for (;;) {
        size_t next = 0;
        for (size_t i = 1; i < count; i++) {
            next = rough_ma[i] > rough_ma[next] ? i : next;
        }
        if (rough_ma[next] <= fmax(worst.ghosts.ma, WORTH_SOLVING_MA)) {
            return worst;
        }
        solve_picture(config, &kept[next], &worst.ghosts);
        rough_ma[next] = 0;
    }
}
