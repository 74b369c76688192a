#include "sim/light/survey.h"

#include <math.h>
#include <string.h>

#include "sim/light/bounds.h"
#include "sim/light/ghost_estimate.h"
#include "sim/light/look.h"

// A rough solution may be too low, so a picture is solved even if it is short of being visible.
#define PROMISING_GHOST_MA (VISIBLE_GHOST_MA / 4)

_Static_assert((int)KEPT_PICTURES >= (int)MAX_CHIPS, "every chip keeps a picture");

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

// An LED that a short or a sneak path robs is no matter of headroom.
static void judge_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                           settled_at_t at, worst_headroom_t *worst) {
    for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
        const double share = light->diverted[led] || is_second_source(config, led)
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

// It takes the place of the least of those kept, if it is worse than that one, and is new. Returns
// false if there was no free place for a new picture, so that it or another is left out.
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
        if (sneak_is_driven(state->crossed[row], &drive->duty[row * part->slot_columns])) {
            return true;
        }
    }
    return false;
}

// Most boards have headroom for any picture and no sneak paths, and so need no physics here.
static void take_picture(survey_t *survey, const board_t *board, size_t chip, const drive_t *drive,
                         settled_at_t at) {
    const chip_config_t *config = &board->chips[chip];
    chip_survey_t *state = &survey->chips[chip];
    double steady_ma = 0;
    if (state->may_starve || uses_a_sneak_path(part_get(config->part), state, drive)) {
        currents_t currents;
        light_t light;
        currents_init(&currents, config, drive, &survey->sags);
        currents_fill_light(&currents, &light);
        judge_headroom(config, drive, &light, at, &state->headroom);
        steady_ma = find_ghosts(&light, at).ma;
    }
    if (!keep(&survey->kept[chip * kept_per_chip(board)], kept_per_chip(board), drive,
              fmax(steady_ma, estimate_ghost_ma(config, drive)), at)) {
        state->has_left_out = true;
    }
}

static void review_conditions(const chip_config_t *config, const drive_t *drive, uint64_t hash,
                              chip_survey_t *state, sag_memo_t *sags) {
    if (hash != state->conditions_hash) {
        currents_t currents;
        currents_init(&currents, config, drive, sags);
        state->conditions_hash = hash;
        state->may_starve = bounds_may_starve(&currents);
        memcpy(state->crossed, currents.paths.crossed, sizeof state->crossed);
    }
}

void survey_settled(survey_t *survey, const sim_t *sim, size_t chip, settled_at_t at) {
    const chip_config_t *config = &sim->board->chips[chip];
    const size_t leds = part_led_slots(part_get(config->part));
    chip_survey_t *state = &survey->chips[chip];
    picture_t pictures[MAX_PICTURES];
    const unsigned count = physics_is_known(config) ? look_pictures(sim, chip, pictures) : 0;
    for (unsigned index = 0; index < count; index++) {
        drive_t drive;
        look_picture_drive(sim, chip, &pictures[index], &drive);
        const uint64_t conditions = hash_conditions(&drive, leds);
        const uint64_t hash = add_to_hash(conditions, drive.duty, leds);
        if (hash != state->picture_hashes[index]) {
            state->picture_hashes[index] = hash;
            review_conditions(config, &drive, conditions, state, &survey->sags);
            take_picture(survey, sim->board, chip, &drive, at);
        }
    }
}

static bool is_earlier(settled_at_t a, settled_at_t b) {
    return a.time_ns < b.time_ns;
}

// About how much the picture's brightest dark LED carries. Infinite if only the full solution can
// say whether the picture is in the model's range.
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

// Where all of a run's pictures were kept, all are solved, and the answer is exact. Otherwise they
// are solved in the order of their rough solutions, while one promises to beat the worst so far.
worst_light_t survey_worst(const survey_t *survey, const board_t *board, size_t chip) {
    const chip_config_t *config = &board->chips[chip];
    const chip_survey_t *state = &survey->chips[chip];
    const size_t count = kept_per_chip(board);
    const kept_picture_t *kept = &survey->kept[chip * count];
    worst_light_t worst = {.headroom = state->headroom,
                           .ghosts.range =
                               physics_is_known(config) ? GHOSTS_IN_RANGE : GHOSTS_NO_DATASHEET};
    double promised_ma[MOST_KEPT_PER_CHIP] = {0};
    for (size_t i = 0; i < count; i++) {
        if (kept[i].estimate != 0) {
            promised_ma[i] =
                state->has_left_out ? rough_ghost_ma(config, &kept[i].drive) : INFINITY;
        }
    }
    for (;;) {
        size_t next = 0;
        for (size_t i = 1; i < count; i++) {
            next = promised_ma[i] > promised_ma[next] ? i : next;
        }
        if (promised_ma[next] <= fmax(worst.ghosts.ma, PROMISING_GHOST_MA)) {
            return worst;
        }
        solve_picture(config, &kept[next], &worst.ghosts);
        promised_ma[next] = 0;
    }
}
