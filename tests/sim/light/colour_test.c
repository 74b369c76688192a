// Tests the on-screen white balance of a board whose rows are set to different currents.
#include "sim/light/colour.h"

#include "boards/boards.h"
#include "sim/board.h"
#include "tests/support/suite.h"

// Returns the colour of the first pixel, at full duty, on a board that has red, green and blue LEDs
// in successive rows. The first red row's current is `first_red`, the other red rows' is `red`, and
// the green and blue rows' is `others`.
static rgb_t white_with(uint8_t first_red, uint8_t red, uint8_t others) {
    static board_t board;
    problem_t problem;
    ck_assert(board_load(&board, "snled27351-rgb", &problem));
    drive_t drive = {
        .power = POWER_RUNNING, .held_row = -1, .t_scan_s = 1e-5, .slots = 12, .scaled = true};
    for (unsigned led = 0; led < 12 * 16; led++) {
        const unsigned row = led / 16;
        drive.set_ma[row] = 40;
        drive.duty[led] = UINT8_MAX;
        drive.scaling[led] = row == 0 ? first_red : row % 3 == 0 ? red : others;
    }
    light_t light;
    physics_currents(&board.chips[0], &drive, &light);
    ck_assert_double_eq_tol(light.current_ma[0] / light.current_ma[16], (double)first_red / others,
                            1e-6);
    return pixel_light(&board, &light, &board.pixels[0], 0);
}

START_TEST(currents_that_balance_the_colours_leave_white_white) {
    const rgb_t even = white_with(200, 200, 200);
    const rgb_t balanced = white_with(80, 80, 200);
    ck_assert_float_gt(even.r, 0.5F);
    ck_assert_float_eq_tol(balanced.r, even.r, 1e-4F);
    ck_assert_float_eq_tol(balanced.g, even.g, 1e-4F);
    ck_assert_float_eq_tol(balanced.b, even.b, 1e-4F);
}
END_TEST

START_TEST(other_current_differences_tint_the_colour) {
    const rgb_t one_row_low = white_with(80, 200, 200);
    const rgb_t all_but_off = white_with(20, 20, 200);
    ck_assert_float_eq_tol(one_row_low.r / one_row_low.g, 0.4F, 0.02F);
    ck_assert_float_eq_tol(all_but_off.r / all_but_off.g, 0.1F, 0.02F);
}
END_TEST

int main(void) {
    return RUN_TESTS(currents_that_balance_the_colours_leave_white_white,
                     other_current_differences_tint_the_colour);
}
