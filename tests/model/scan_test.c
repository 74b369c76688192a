// Tests the scan by checking the matrix pins tick by tick.
#include "tests/model/access.h"

START_TEST(rows_scan_in_turn_with_blanking_between) {
    chip_t chip;
    chip_init(&chip, PART_3733, 0x50, 0);
    put(&chip, PAGE_CONTROL, 0x02, 0x04);
    put(&chip, PAGE_PWM, 0x12, 100);
    put(&chip, PAGE_FUNCTION, REG_CONFIGURATION, 1);
    for (unsigned tick = 0; tick < 2 * 3264; tick++) {
        const unsigned row = tick / 272 % 12;
        const pins_t pins = chip_tick(&chip);
        if (pins.rows != (tick % 272 < 256 ? 1U << row : 0) ||
            pins.blanking != (tick % 272 >= 256) ||
            pins.columns != (row == 1 && tick % 272 < 100 ? 4 : 0)) {
            ck_abort_msg("wrong pins at tick %u", tick);
        }
    }
}
END_TEST

START_TEST(loaded_row_ignores_writes_and_waking_starts_at_the_first_row) {
    chip_t chip;
    chip_init(&chip, PART_3733, 0x50, 0);
    put(&chip, PAGE_CONTROL, 0, 1);
    put(&chip, PAGE_CONTROL, 2, 1);
    put(&chip, PAGE_FUNCTION, REG_CONFIGURATION, 1);
    chip_advance(&chip, 10);
    put(&chip, PAGE_PWM, 0x00, 200);
    put(&chip, PAGE_PWM, 0x10, 200);
    chip_advance(&chip, 1000);
    ck_assert_uint_eq(scan_meter(&chip.scan, 0x00).on_ticks, 0);
    ck_assert_uint_eq(scan_meter(&chip.scan, 0x10).on_ticks, 200);
    chip_set_sdb(&chip, false);
    ck_assert_uint_eq(chip_tick(&chip).rows, 0);
    chip_set_sdb(&chip, true);
    ck_assert_uint_eq(chip_tick(&chip).rows, 1);
}
END_TEST

START_TEST(pull_resistors_follow_their_tables) {
    const uint32_t plain[] = {0, 500, 1000, 2000, 4000, 8000, 16000, 32000};
    const uint32_t b_up[] = {0, 500, 500, 3000, 4000, 8000, 16000, 32000};
    const part_id_t b_parts[] = {PART_3733B, PART_3736B, PART_3737B};
    const uint32_t b_down[] = {0, 500, 500, 3000, 68000, 8000, 16000, 32000};
    for (uint8_t code = 0; code < 8; code++) {
        chip_t chip;
        chip_init(&chip, PART_3733, 0x50, 0);
        put(&chip, PAGE_FUNCTION, 0x0F, code);
        put(&chip, PAGE_FUNCTION, 0x10, 7 - code);
        ck_assert_uint_eq(chip_scan_setup(&chip).pull_up.ohms, plain[code]);
        ck_assert_uint_eq(chip_scan_setup(&chip).pull_down.ohms, plain[7 - code]);
        for (size_t part = 0; part < COUNT_OF(b_parts); part++) {
            chip_init(&chip, b_parts[part], 0x50, 0);
            put(&chip, PAGE_FUNCTION, 0x0F, code);
            put(&chip, PAGE_FUNCTION, 0x10, code);
            const scan_setup_t setup = chip_scan_setup(&chip);
            ck_assert_uint_eq(setup.pull_up.ohms, b_up[code]);
            ck_assert_uint_eq(setup.pull_down.ohms, b_down[code]);
            ck_assert_int_eq(setup.pull_up.always, code >= 3 && code <= 6);
            ck_assert_int_eq(setup.pull_down.always, code >= 3 && code <= 6);
        }
    }
}
END_TEST

START_TEST(pfs_sets_t_scan_and_t_nol_on_the_b_parts) {
    // t_SCAN and t_NOL in microseconds, for each PFS code. The 3733B's datasheet gives them only
    // for codes 0, 2 and 3.
    const double times[][2] = {{110, 6.875}, {220, 13.75}, {35, 2.43},   {440, 30},
                               {880, 60},    {110, 6.875}, {110, 6.875}, {110, 6.875}};
    const part_id_t b_parts[] = {PART_3733B, PART_3736B, PART_3737B};
    for (size_t part = 0; part < COUNT_OF(b_parts); part++) {
        for (uint8_t code = 0; code < 8; code++) {
            chip_t chip;
            chip_init(&chip, b_parts[part], 0x50, 0);
            put(&chip, PAGE_FUNCTION, REG_CONFIGURATION, code << 3 | 1);
            const double tick_us = chip_rate(&chip)->t_scan_ns / 256e3;
            unsigned blanking_ticks = 0;
            for (pins_t pins = {0}; pins.rows != 2; blanking_ticks += pins.blanking) {
                pins = chip_tick(&chip);
            }
            ck_assert_double_eq_tol(256 * tick_us, times[code][0], 1e-9);
            ck_assert_double_eq_tol(blanking_ticks * tick_us, times[code][1], tick_us / 2);
        }
    }
}
END_TEST

START_TEST(charlieplexed_pins_source_sink_and_float) {
    // Each entry is an LED's PWM register, matrix, cathode pin and anode pin, from Figure 8 of the
    // datasheet.
    const uint8_t leds[][4] = {{0x24, 0, 1, 2}, {0x2B, 0, 1, 9}, {0x34, 0, 2, 1},
                               {0x35, 0, 2, 3}, {0xAB, 0, 9, 8}, {0x2C, 1, 1, 2},
                               {0x6F, 1, 5, 4}, {0x70, 1, 5, 6}, {0xB3, 1, 9, 8}};
    for (size_t i = 0; i < COUNT_OF(leds); i++) {
        chip_t chip;
        chip_init(&chip, PART_3731, 0x74, 0);
        put(&chip, 0, (leds[i][0] - 0x24) / 8, 0xFF);
        put(&chip, 0, leds[i][0], 1);
        put(&chip, 0x0B, 0xC2, i % 2 * 0x10);
        put(&chip, 0x0B, 0x0A, 1);
        chip_advance(&chip, (leds[i][2] - 1) * 301);
        const pins_t pins = chip_tick(&chip);
        for (unsigned pin = 0; pin < 18; pin++) {
            const bool anode = pin / 9 == leds[i][1] && pin % 9 + 1 == leds[i][3];
            ck_assert_int_eq(chip_pin(&chip, pins, pin), pin % 9 + 1 == leds[i][2] ? DRIVE_SINK
                                                         : anode                   ? DRIVE_SOURCE
                                                                 : DRIVE_FLOATING);
        }
        ck_assert_uint_eq(part_led_pins(chip_part(&chip), leds[i][0] - 0x24).anode % 9 + 1,
                          leds[i][3]);
        chip_advance(&chip, 255);
        ck_assert_int_eq(chip_pin(&chip, chip_tick(&chip), 0),
                         i % 2 ? DRIVE_HALF_VCC : DRIVE_FLOATING);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(rows_scan_in_turn_with_blanking_between,
                     loaded_row_ignores_writes_and_waking_starts_at_the_first_row,
                     pull_resistors_follow_their_tables, pfs_sets_t_scan_and_t_nol_on_the_b_parts,
                     charlieplexed_pins_source_sink_and_float);
}
