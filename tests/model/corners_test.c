// Tests of edge cases, and of every entry in the datasheets' smaller tables. They call the chip's
// functions directly, without a sim.
#include <string.h>

#include "model/ramp.h"
#include "tests/model/access.h"

static chip_t chip;

static void make(part_id_t part) {
    chip_init(&chip, part, part_get(part)->base_address, 0);
}

static void set_function(uint8_t reg, uint8_t value) {
    put(&chip, chip_function_page(&chip), reg, value);
}

// Checks that a time is a whole number of the 3731's slots, and within half a slot of the wanted
// time. A slot is 135 us, which is 301 ticks of 115/256 us.
static void assert_whole_slots(uint32_t ticks, double milliseconds) {
    ck_assert_uint_eq(ticks % 301, 0);
    ck_assert_double_eq_tol(ticks * 0.115 / 256, milliseconds, 0.135 / 2 + 1e-3);
}

START_TEST(ramp_is_table_22_with_a_step_between_each_two) {
    // The gamma table (Table 22 of the 3733's datasheet), run-length encoded. For example, {8, 1}
    // means 8 entries, each of which is followed by a value that is 1 higher.
    const int runs[][2] = {{8, 1}, {9, 2}, {9, 3}, {9, 4}, {9, 5}, {9, 6}, {9, 7}, {1, 4}};
    int entry = 0;
    unsigned step = 0;
    for (size_t run = 0; run < COUNT_OF(runs); run++) {
        for (int i = 0; i < runs[run][0]; i++, entry += runs[run][1]) {
            ck_assert_int_eq(ramp_level(step++), entry);
            ck_assert_int_eq(ramp_level(step++), entry + (runs[run][1] + 1) / 2);
        }
    }
    ck_assert(step == 126 && ramp_level(126) == 255 && ramp_level(127) == 255);
}
END_TEST

START_TEST(every_time_of_the_3731_is_the_nearest_whole_slot) {
    make(PART_3731);
    set_function(0x09, 0x10);
    ck_assert_uint_eq(is31fl3731_stage_ticks(&chip, STAGE_STEADY), 0);
    for (uint8_t code = 0; code < 8; code++) {
        set_function(0x03, 1 + 8 * code);
        set_function(0x08, code << 4 | (7 - code));
        set_function(0x09, 0x10 | code);
        assert_whole_slots(is31fl3731_stage_ticks(&chip, STAGE_FDT), 11 * (1 + 8 * code));
        assert_whole_slots(is31fl3731_stage_ticks(&chip, STAGE_FOT), 26 << code);
        assert_whole_slots(is31fl3731_stage_ticks(&chip, STAGE_FIT), 26 << (7 - code));
        assert_whole_slots(is31fl3731_stage_ticks(&chip, STAGE_ET), 3.5 * (1 << code));
    }
    set_function(0x05, 0x09);
    assert_whole_slots(is31fl3731_blink_ticks(&chip), 270);
}
END_TEST

START_TEST(audio_meets_every_point_of_figures_10_and_11) {
    // Each pair is the voltage at IN in mV, and the total current of all LEDs in mA. IN's bias is
    // 1576 mV, and the current without modulation is 461 mA.
    const int currents[][2] = {{1576, 0},  {1350, 0},  {1300, 25},  {1100, 75},
                               {900, 130}, {700, 200}, {500, 270},  {300, 345},
                               {100, 420}, {0, 460},   {-400, 630}, {-900, 630}};
    const int thresholds[] = {1390, 1340, 1270, 1190, 1070, 800, 400};
    make(PART_3731);
    set_function(0x06, 1);
    for (size_t i = 0; i < COUNT_OF(currents); i++) {
        chip_set_audio(&chip, currents[i][0] - 1576);
        ck_assert_double_eq_tol(is31fl3731_audio_gain(&chip, chip.audio_mv),
                                currents[i][1] * 256.0 / 461, 0.501);
    }
    for (size_t frame = 0; frame < COUNT_OF(thresholds); frame++) {
        chip_set_audio(&chip, thresholds[frame] + 1 - 1576);
        ck_assert_uint_eq(is31fl3731_audio_frame(&chip), frame);
        chip_set_audio(&chip, thresholds[frame] - 1576);
        ck_assert_uint_eq(is31fl3731_audio_frame(&chip), frame + 1);
    }
    // Each step of the audio gain field, AGS, adds 3 dB, so the input voltage that gives 200 mA
    // falls by 3 dB.
    double millivolts = 876;
    for (uint8_t ags = 0; ags < 8; ags++) {
        set_function(0x0B, ags);
        chip_set_audio(&chip, (int16_t) - (millivolts + 0.5));
        ck_assert_double_eq_tol(is31fl3731_audio_gain(&chip, chip.audio_mv), 200 * 256.0 / 461,
                                1.6);
        millivolts /= 1.41254;
    }
}
END_TEST

START_TEST(pins_that_a_part_lacks_do_nothing) {
    chip_t before;
    make(PART_3733);
    memcpy(&before, &chip, sizeof chip);
    chip_set_audio(&chip, -900);
    ck_assert_mem_eq(&chip, &before, sizeof chip);
    make(PART_3731);
    chip_set_iicrst(&chip, true);
    ck_assert(chip_start(&chip, 0x74 << 1) && !chip_start(&chip, 0x75 << 1));
    ck_assert(chip_read(&chip).value == 0xFF && chip_write(&chip, 0).outcome == ACCESS_NONE);
}
END_TEST

START_TEST(iicrst_ends_the_message_under_way) {
    make(PART_3733);
    ck_assert(chip_start(&chip, 0x50 << 1));
    chip_set_iicrst(&chip, false);
    ck_assert_int_eq(chip_write(&chip, 0).outcome, ACCESS_POINTER);
    chip_set_iicrst(&chip, true);
    chip_set_iicrst(&chip, false);
    ck_assert_int_eq(chip_write(&chip, 1).outcome, ACCESS_NONE);
}
END_TEST

START_TEST(reads_outside_the_map_give_zero_and_do_not_wrap) {
    make(PART_3731);
    put(&chip, 0, 0, 0x55);
    ck_assert_int_eq(get(&chip, 0xFD).outcome, ACCESS_READ);
    ck_assert_int_eq(get(&chip, 0xB3).outcome, ACCESS_READ);
    for (int i = 0; i < 256; i++) {
        const access_t access = chip_read(&chip);
        ck_assert(access.outcome == ACCESS_UNMAPPED && access.value == 0);
    }
}
END_TEST

START_TEST(pins_float_in_shutdown_even_with_gen) {
    make(PART_3731);
    set_function(0xC2, 0x10);
    ck_assert_int_eq(chip_pin(&chip, chip_tick(&chip), 0), DRIVE_FLOATING);
}
END_TEST

START_TEST(auto_clear_enabled_late_clears_at_the_next_tick) {
    make(PART_3733);
    set_function(0x05, 1);
    set_function(0xF0, 0x04);
    set_function(0x00, 0x03);
    set_function(0x0E, 0);
    chip_advance(&chip, 2000000);
    set_function(0xF0, 0x0C);
    ck_assert(!chip_intb(&chip) && chip_ticks_to_event(&chip) == 1);
    ck_assert(chip_tick(&chip).intb);
}
END_TEST

START_TEST(each_part_has_its_rows_columns_and_addresses) {
    const struct {
        part_id_t part;
        unsigned rows, columns, first, step, last;
    } parts[] = {{PART_3733, 12, 16, 0x50, 1, 0x5F}, {PART_3733B, 12, 16, 0x50, 1, 0x5F},
                 {PART_3736, 12, 8, 0x50, 1, 0x5F},  {PART_3736B, 12, 8, 0x50, 1, 0x5F},
                 {PART_3737, 12, 12, 0x50, 5, 0x5F}, {PART_3737B, 12, 12, 0x50, 5, 0x5F},
                 {PART_3731, 9, 16, 0x74, 1, 0x77}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const part_t *part = part_get(parts[i].part);
        ck_assert(part_led_at(part, 1, 1) == 0 &&
                  part_led_at(part, parts[i].rows, parts[i].columns) > 0);
        ck_assert(part_led_at(part, 0, 1) < 0 && part_led_at(part, parts[i].rows + 1, 1) < 0);
        // Multiplying this row number by 16 would overflow.
        ck_assert_int_lt(part_led_at(part, (1U << 28) + 1, 1), 0);
        ck_assert(part_led_at(part, 1, 0) < 0 && part_led_at(part, 1, parts[i].columns + 1) < 0);
        for (unsigned address = 0; address < 128; address++) {
            ck_assert_int_eq(part_answers_at(part, address),
                             address >= parts[i].first && address <= parts[i].last &&
                                 (address - parts[i].first) % parts[i].step == 0);
        }
    }
}
END_TEST

START_TEST(each_pwm_frequency_of_the_3733b_has_its_times) {
    // For each PFS code: t_SCAN and t_NOL in microseconds, and the shortest breath time in seconds.
    const double times[][3] = {
        {110, 6.875, 0.21}, {220, 13.75, 0.42}, {35, 2.43, 0.07}, {440, 30, 0.84}, {880, 60, 1.68}};
    for (size_t code = 0; code < COUNT_OF(times); code++) {
        make(PART_3733B);
        set_function(0x00, code << 3);
        const rate_t *rate = chip_rate(&chip);
        const double tick_us = times[code][0] / 256;
        const double scan_s = scan_length(&chip.scan) * tick_us / 1e6;
        ck_assert_double_eq(rate->t_scan_ns, times[code][0] * 1000);
        ck_assert_double_eq_tol(rate->blanking_ticks * tick_us, times[code][1], tick_us / 2);
        ck_assert_double_eq_tol(rate->breath_unit_scans * scan_s, times[code][2], scan_s / 2);
    }
}
END_TEST

START_TEST(test_mode_can_hold_each_row) {
    for (uint8_t row = 0; row < 12; row++) {
        make(PART_3733);
        set_function(0x00, 1);
        set_function(0xE0, 1);
        set_function(0xE1, row + 1);
        for (int slot = 0; slot < 12; slot++) {
            ck_assert_uint_eq(chip_tick(&chip).rows, 1U << row);
            chip_advance(&chip, 271);
        }
    }
}
END_TEST

START_TEST(movie_loop_is_the_sum_of_its_stages) {
    make(PART_3731);
    set_function(0x02, 3);
    set_function(0x03, 2);
    set_function(0x08, 0x10);
    set_function(0x09, 0x13);
    ck_assert_double_eq_tol(player_loop_ticks(&chip) * 0.115 / 256, 3 * (26 + 22 + 52 + 28),
                            3 * 4 * 0.135 / 2);
}
END_TEST

int main(void) {
    return RUN_TESTS(
        each_pwm_frequency_of_the_3733b_has_its_times, test_mode_can_hold_each_row,
        movie_loop_is_the_sum_of_its_stages, ramp_is_table_22_with_a_step_between_each_two,
        every_time_of_the_3731_is_the_nearest_whole_slot,
        audio_meets_every_point_of_figures_10_and_11, pins_that_a_part_lacks_do_nothing,
        iicrst_ends_the_message_under_way, reads_outside_the_map_give_zero_and_do_not_wrap,
        pins_float_in_shutdown_even_with_gen, auto_clear_enabled_late_clears_at_the_next_tick,
        each_part_has_its_rows_columns_and_addresses);
}
