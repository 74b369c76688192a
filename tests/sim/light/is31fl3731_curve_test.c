// Checks the 3731's breath curve against the times in its datasheet. The tolerances allow for the
// model's rounding of each time to whole row slots.
#include "sim/light/effects.h"
#include "tests/model/access.h"
#include "tests/model/named_part.h"
#include "tests/support/shell.h"

enum { FUNCTION = 0x0B, FIT_MS = 416, FDT_MS = 253, FOT_MS = 208, ET_MS = 56 };
enum { FRAME_MS = FIT_MS + FDT_MS + FOT_MS + ET_MS };

static chip_t chip;

// Wakes a 3731 with those times, and with two LEDs lit in frame 0. A third has a duty but is off.
static void set_up(bool breathes) {
    power_on(&chip, "is31fl3731", 0);
    put(&chip, 0, 0x00, 0x0B);
    for (uint8_t led = 0; led < 3; led++) {
        put(&chip, 0, 0x24 + led, 100);
    }
    put(&chip, FUNCTION, 0x03, 23);
    put(&chip, FUNCTION, 0x08, 0x34);
    put(&chip, FUNCTION, 0x09, breathes ? 0x14 : 0x04);
    put(&chip, FUNCTION, 0x0A, 1);
}

// A tick lasts 115/256 us.
static const curve_t *curve_after(unsigned ms) {
    static effects_t effects;
    chip_advance(&chip, UINT64_C(1000) * ms * 256 / 115);
    effects_of_chip(&chip, &effects);
    ck_assert_uint_eq(effects.curve_count, 1);
    return &effects.curves[0];
}

static uint8_t level_at(const curve_t *curve, unsigned ms) {
    return curve->levels[ms * CURVE_POINTS / FRAME_MS];
}

START_TEST(the_curve_has_the_times_that_are_set_even_while_breath_is_off) {
    for (int breathes = 0; breathes <= 1; breathes++) {
        set_up(breathes);
        put(&chip, FUNCTION, 0x00, 0x08);
        const curve_t *curve = curve_after(0);
        ck_assert_int_eq(curve->enabled, breathes);
        ck_assert_uint_eq(curve->led_count, 2);
        assert_contains(curve->loops, "endless");
        ck_assert_uint_eq(level_at(curve, 0), 0);
        ck_assert_uint_lt(level_at(curve, FIT_MS - 12), 255);
        ck_assert_uint_eq(level_at(curve, FIT_MS + 4), 255);
        ck_assert_uint_eq(level_at(curve, FIT_MS + FDT_MS - 4), 255);
        ck_assert_uint_lt(level_at(curve, FIT_MS + FDT_MS + 12), 255);
        ck_assert_uint_gt(level_at(curve, FRAME_MS - ET_MS - 12), 0);
        ck_assert_uint_eq(level_at(curve, FRAME_MS - ET_MS + 4), 0);
    }
}
END_TEST

START_TEST(the_position_follows_a_movie_to_its_end) {
    const unsigned middles[] = {FIT_MS / 2, FIT_MS + FDT_MS / 2, FIT_MS + FDT_MS + FOT_MS / 2,
                                FRAME_MS - ET_MS / 2};
    set_up(true);
    put(&chip, FUNCTION, 0x02, 0x31); // three loops of one frame
    put(&chip, FUNCTION, 0x00, 0x08);
    for (unsigned phase = 0; phase < COUNT_OF(middles); phase++) {
        const curve_t *curve = curve_after(middles[phase] - (phase > 0 ? middles[phase - 1] : 0));
        ck_assert_uint_eq(curve->phase, phase);
        ck_assert_double_eq_tol(curve->position, middles[phase] / (double)FRAME_MS, 0.002);
        ck_assert_double_eq_tol(curve->level, level_at(curve, middles[phase]), 5);
        ck_assert(!curve->ended);
    }
    const curve_t *curve = curve_after(ET_MS);
    assert_contains(curve->loops, "1 of 3");
    curve = curve_after(3 * FRAME_MS);
    assert_contains(curve->loops, "3 of 3");
    ck_assert(curve->ended);
    ck_assert_uint_eq(curve->level, 255);
    ck_assert_uint_eq(curve->led_count, 0); // The movie rests on frame 1, which is empty.
}
END_TEST

START_TEST(a_still_picture_holds_until_the_frame_changes) {
    set_up(true);
    const curve_t *curve = curve_after(1000);
    ck_assert_uint_eq(curve->phase, 1);
    ck_assert_uint_eq(curve->levels[(size_t)(curve->position * CURVE_POINTS)], 255);
    ck_assert(!curve->ended);
    put(&chip, FUNCTION, 0x01, 1);
    ck_assert_uint_eq(curve_after(FOT_MS - 2)->phase, 2);
    ck_assert_uint_eq(curve_after(ET_MS)->phase, 3);
    ck_assert_uint_eq(curve_after(FIT_MS)->phase, 0);
    ck_assert_uint_eq(curve_after(4)->phase, 1);
}
END_TEST

int main(void) {
    return RUN_TESTS(the_curve_has_the_times_that_are_set_even_while_breath_is_off,
                     the_position_follows_a_movie_to_its_end,
                     a_still_picture_holds_until_the_frame_changes);
}
