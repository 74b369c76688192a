// Tests the search for a run's brightest ghost (sim/light/survey.h). The search keeps only a few
// likely pictures, and these runs have more pictures than that. Its result is compared with the
// ghosts that are calculated here for each picture that it kept.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "boards/boards.h"
#include "sim/light/survey.h"
#include "tests/support/suite.h"

enum { ADDRESS = 0x50, LEDS = 192, PICTURES = 20, BYTE_NS = 22500 };

static uint64_t seed = 3733;
static board_t board;
static sim_t sim;
static light_survey_t survey;

static void apply(event_kind_t kind, uint8_t value) {
    sim_apply(
        &sim,
        &(event_t){.kind = kind, .time_ns = sim.now_ns + BYTE_NS, .line = 1, .byte.value = value});
}

static void send(uint8_t reg, const uint8_t *bytes, size_t count) {
    apply(EVENT_ADDRESS, ADDRESS << 1);
    apply(EVENT_WRITE, reg);
    for (size_t i = 0; i < count; i++) {
        apply(EVENT_WRITE, bytes[i]);
    }
    apply(EVENT_STOP, 0);
}

static void write_page(uint8_t page, const uint8_t *bytes, size_t count) {
    send(REG_LOCK, (const uint8_t[]){UNLOCK_KEY}, 1);
    send(REG_COMMAND, &page, 1);
    send(0, bytes, count);
}

// Shows a series of random pictures on a 3733, and passes each to the search for the brightest
// ghost. Each LED has a `percent_lit` chance of being lit.
static void animate(uint8_t current, unsigned percent_lit, unsigned most_duty) {
    problem_t problem;
    uint8_t bytes[LEDS];
    memset(&board, 0, sizeof board);
    memset(&survey, 0, sizeof survey);
    ck_assert(board_add_chip(&board, "is31fl3733@0x50", &problem));
    sim_init(&sim, &board, (sim_options_t){0});
    memset(bytes, 0xFF, sizeof bytes);
    write_page(0, bytes, LEDS / 8);
    write_page(3, (const uint8_t[]){1, current}, 2);
    for (uint32_t picture = 1; picture <= PICTURES; picture++) {
        for (size_t led = 0; led < LEDS; led++) {
            bytes[led] =
                random_below(&seed, 100) < percent_lit ? 1 + random_below(&seed, most_duty) : 0;
        }
        write_page(1, bytes, LEDS);
        survey_add_pictures(&survey, &sim, 0, (settled_at_t){sim.now_ns, picture});
    }
    ck_assert(survey.chips[0].has_left_out);
}

// Returns the highest ghost current among the picture's LEDs that have duty 0, or NAN if the ghost
// model is not valid for this picture.
static double brightest_ma(const kept_picture_t *picture) {
    light_t light;
    physics_currents(&board.chips[0], &picture->drive, &light);
    physics_ghosts(&board.chips[0], &picture->drive, &light);
    double most_ma = 0;
    for (size_t led = 0; led < LEDS; led++) {
        most_ma = light.duty[led] == 0 ? fmax(most_ma, light.ghost_ma[led]) : most_ma;
    }
    return light.ghost_range == GHOSTS_IN_RANGE ? most_ma : NAN;
}

// The ghost that the search reports may be up to 30% dimmer than the brightest in the pictures that
// it kept, because the ghost model itself only has to be within 30% of ngspice.
START_TEST(ghost_is_that_of_a_full_solution_and_close_to_the_brightest) {
    const unsigned percents_lit[] = {3, 10, 50, 90, 99};
    for (size_t round = 0; round < 2 * COUNT_OF(percents_lit); round++) {
        animate(round % 2 ? 255 : 64, percents_lit[round / 2], 255);
        const worst_ghosts_t worst = survey_find_worst(&survey, &board, 0).ghosts;
        double most_ma = 0;
        double named_ma = 0;
        for (const kept_picture_t *one = survey.kept; one < survey.kept + MOST_KEPT_PER_CHIP;
             one++) {
            const double ma = brightest_ma(one);
            most_ma = fmax(most_ma, ma);
            named_ma = one->at.line == worst.at.line ? ma : named_ma;
        }
        ck_assert_double_gt(most_ma, VISIBLE_GHOST_MA);
        ck_assert_double_eq(worst.ma, named_ma);
        ck_assert_double_ge(worst.ma, 0.7 * most_ma);
    }
}
END_TEST

START_TEST(first_picture_out_of_range_is_named) {
    size_t unjudged_runs = 0;
    for (unsigned round = 0; round < 12; round++) {
        animate(1 << round % 4 * 2, 2, 1 << round / 4 * 3);
        uint32_t first = UINT32_MAX;
        for (const kept_picture_t *one = survey.kept; one < survey.kept + MOST_KEPT_PER_CHIP;
             one++) {
            first = isnan(brightest_ma(one)) && one->at.line < first ? one->at.line : first;
        }
        const worst_ghosts_t worst = survey_find_worst(&survey, &board, 0).ghosts;
        ck_assert_uint_eq(worst.range != GHOSTS_IN_RANGE ? worst.unjudged_at.line : UINT32_MAX,
                          first);
        unjudged_runs += first != UINT32_MAX;
    }
    ck_assert(unjudged_runs > 2 && unjudged_runs < 12);
}
END_TEST

int main(void) {
    return RUN_TESTS(ghost_is_that_of_a_full_solution_and_close_to_the_brightest,
                     first_picture_out_of_range_is_named);
}
