// Tests the functions through which the rest of the simulator asks about a chip without running it.
#include "tests/model/access.h"
#include "tests/model/named_part.h"

// The lengths in ticks of a 3733's scan, which is 12 rows of 128 + 8 us, and of its shortest auto
// breath time, which is 128 scans.
enum { SCAN_3733 = 12 * 272, BREATH_UNIT = 128 * SCAN_3733 };

static chip_t chip;
static picture_t pictures[MAX_PICTURES];

static void set_function(uint8_t reg, uint8_t value) {
    put(&chip, chip_function_page(&chip), reg, value);
}

// Returns a mask in which bit f is set if the chip may show frame f.
static unsigned frames_in_pictures(void) {
    unsigned frames = 0;
    for (unsigned i = chip_pictures(&chip, pictures); i > 0; i--) {
        frames |= 1U << pictures[i - 1].page;
    }
    return frames;
}

static void check_signal(unsigned index, unsigned count, const char *name, unsigned value) {
    signal_t signals[MAX_SIGNALS];
    ck_assert_uint_eq(chip_signals(&chip, signals), count);
    ck_assert_str_eq(signals[index].name, name);
    ck_assert_uint_eq(signals[index].bits, 3);
    ck_assert_uint_eq(signals[index].value, value);
}

// Makes SW1-CS1 follow auto breath mode 1, 2 or 3, and starts it. The breath has one loop, in which
// T1 to T4 each take the shortest time, and it ends with the LED on.
static void start_breath(uint8_t abm) {
    power_on(&chip, "is31fl3733", 0);
    put(&chip, 0, 0x00, 0x01);
    put(&chip, 2, 0x00, abm);
    const uint8_t settings[] = {0x02, 0x02, 0x40, 0x01};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        set_function(4 * abm - 2 + i, settings[i]);
    }
    set_function(0x00, 0x03);
    set_function(0x0E, 0x00);
}

START_TEST(picture_of_a_3733_in_test_mode_has_the_held_row_alone) {
    power_on(&chip, "is31fl3733", 0);
    for (uint8_t row = 0; row < 12; row++) {
        put(&chip, 0, 2 * row, 0x01);
        put(&chip, 1, 16 * row, 10 + row);
    }
    set_function(0x01, 77);
    set_function(0xE0, 0x01);
    for (uint8_t code = 0; code < 16; code++) {
        // In test mode, the code in E1h selects the one row that stays on. The datasheet does not
        // define the codes above 12.
        const unsigned sw = code <= 12 ? code : 0;
        set_function(0xE1, code);
        ck_assert(chip_pictures(&chip, pictures) == 1 && pictures[0].gain == 77);
        ck_assert_int_eq(chip_scan_setup(&chip).held_row, (int)sw - 1);
        for (size_t row = 0; row < 12; row++) {
            ck_assert_uint_eq(pictures[0].duty[16 * row], sw == 0 || sw == row + 1 ? 10 + row : 0);
        }
    }
}
END_TEST

START_TEST(parts_with_no_test_mode_hold_no_row) {
    const char *const names[] = {"is31fl3736", "is31fl3731", "is31fl3741a", "snled27351"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        power_on(&chip, names[i], 0);
        ck_assert_int_eq(chip_scan_setup(&chip).held_row, -1);
    }
}
END_TEST

START_TEST(a_3733_is_animated_while_an_led_follows_a_running_breath) {
    for (uint8_t abm = 1; abm <= 3; abm++) {
        start_breath(abm);
        ck_assert(chip_is_animated(&chip));
        ck_assert(chip_pictures(&chip, pictures) == 1 && pictures[0].duty[0] == 255);
        set_function(0x00, 0x01);
        ck_assert(!chip_is_animated(&chip));
        set_function(0x00, 0x03);
        chip_advance(&chip, 5 * BREATH_UNIT - 1);
        ck_assert(chip_is_animated(&chip));
        chip_tick(&chip);
        // The other two auto breath modes are still running, but no LED is assigned to them.
        ck_assert(!chip_is_animated(&chip));
    }
}
END_TEST

START_TEST(breathing_row_fills_exactly_sixteen_duties) {
    start_breath(1);
    for (uint8_t led = 0; led < 32; led++) {
        put(&chip, 0, led / 8, 0xFF);
        put(&chip, 2, led, 1 + led % 3);
    }
    const uint8_t levels[] = {10, 20, 30};
    uint16_t duty[17] = {0};
    is31fl3733_row_duties(&chip, 0, levels, duty);
    for (size_t column = 0; column < COUNT_OF(duty); column++) {
        ck_assert_uint_eq(duty[column], column < 16 ? levels[column % 3] : 0);
    }
}
END_TEST

START_TEST(signals_of_a_3733_are_the_phases_of_its_auto_breath_modes) {
    const char *const names[] = {"ABM1_PHASE", "ABM2_PHASE", "ABM3_PHASE"};
    const unsigned phases[] = {1, 2, 3, 4, 1, 5};
    for (uint8_t abm = 0; abm < 3; abm++) {
        start_breath(abm + 1);
        for (size_t i = 0; i < COUNT_OF(phases); i++) {
            check_signal(abm, 3, names[abm], phases[i]);
            chip_advance(&chip, BREATH_UNIT);
        }
        set_function(0x00, 0x01);
        check_signal(abm, 3, names[abm], 0);
    }
}
END_TEST

START_TEST(pictures_of_a_movie_are_its_frames_and_the_one_that_it_rests_on) {
    for (uint8_t fs = 0; fs < 8; fs++) {
        for (uint8_t fns = 0; fns < 8; fns++) {
            for (uint8_t cns = 0; cns < 8; cns++) {
                power_on(&chip, "is31fl3731", 0);
                set_function(0x02, cns << 4 | fns);
                set_function(0x00, 0x08 | fs);
                unsigned wanted = cns == 0 ? 0 : 1U << (fs + fns) % 8;
                for (unsigned played = 0; played < (fns == 0 ? 8U : fns); played++) {
                    wanted |= 1U << (fs + played) % 8;
                }
                ck_assert_uint_eq(frames_in_pictures(), wanted);
            }
        }
    }
}
END_TEST

START_TEST(only_a_movie_that_ends_has_an_interrupt_due) {
    power_on(&chip, "is31fl3731", 0);
    set_function(0x0A, 0x01);
    set_function(0x00, 0x08);
    ck_assert(chip_ticks_to_event(&chip) == NEVER);
    set_function(0x02, 0x10);
    ck_assert(chip_ticks_to_event(&chip) != NEVER);
    set_function(0x00, 0x00);
    ck_assert(chip_ticks_to_event(&chip) == NEVER);
}
END_TEST

START_TEST(a_3731_that_fades_between_frames_has_both_as_pictures) {
    power_on(&chip, "is31fl3731", 0);
    set_function(0x0A, 0x01);
    set_function(0x01, 2);
    set_function(0x09, 0x10);
    ck_assert(frames_in_pictures() == 1U << 2 && !chip_is_animated(&chip));
    set_function(0x01, 5);
    ck_assert(frames_in_pictures() == (1U << 2 | 1U << 5) && chip_is_animated(&chip));
    check_signal(0, 1, "FRAME", 2);
    // This is 58 ms, which covers two 26 ms fades and the 3.5 ms between them.
    chip_advance(&chip, 130000);
    ck_assert(frames_in_pictures() == 1U << 5 && !chip_is_animated(&chip));
    check_signal(0, 1, "FRAME", 5);
    set_function(0x05, 0x09);
    ck_assert(chip_is_animated(&chip));
}
END_TEST

START_TEST(a_3731_listens_in_audio_frame_play_and_with_ae) {
    power_on(&chip, "is31fl3731", 0);
    ck_assert(!chip_listens(&chip));
    ck_assert(chip_pictures(&chip, pictures) == 1 && pictures[0].gain == 256);
    set_function(0x06, 0x01);
    ck_assert(chip_listens(&chip));
    // With IN at 0 V, Figure 10 of the application note shows 460 mA. That is almost the 461 mA
    // without modulation, so the gain is about 1.
    ck_assert_uint_eq(chip_pictures(&chip, pictures), 1);
    ck_assert_double_eq_tol(pictures[0].gain, 256, 0.03 * 256);
    set_function(0x06, 0x00);
    for (uint8_t mode = 0; mode < 4; mode++) {
        set_function(0x00, mode << 3);
        ck_assert_int_eq(chip_listens(&chip), mode >= 2);
        ck_assert_uint_eq(frames_in_pictures(), mode == 0 ? 0x01 : 0xFF);
    }
}
END_TEST

// In Figure 10 of the application note, the current with AGC on falls to 0 when IN is at its bias.
START_TEST(silence_is_dark_with_agc_at_any_gain) {
    power_on(&chip, "is31fl3731", 0);
    set_function(0x06, 0x01);
    for (uint8_t ags = 0; ags < 8; ags++) {
        set_function(0x0B, 0x08 | ags);
        ck_assert_uint_eq(is31fl3731_audio_gain(&chip, 0), 0);
        ck_assert_uint_eq(is31fl3731_audio_gain(&chip, 500), 0);
    }
}
END_TEST

START_TEST(only_on_off_bits_duties_and_scaling_can_keep_an_led_dark) {
    const register_role_t others[] = {ROLE_SETTING, ROLE_BLINK,         ROLE_OPEN,
                                      ROLE_SHORT,   ROLE_OPEN_OR_SHORT, ROLE_EFFECT};
    ck_assert(role_sets_brightness(ROLE_ON_OFF) && role_sets_brightness(ROLE_PWM) &&
              role_sets_brightness(ROLE_SCALING));
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        ck_assert(!role_sets_brightness(others[i]));
    }
}
END_TEST

START_TEST(intensity_control_moves_only_the_duties_to_frame_0) {
    power_on(&chip, "is31fl3731", 0);
    set_function(0x01, 6);
    set_function(0x05, 0x20);
    ck_assert_uint_eq(chip_led_bits(&chip, 0, ROLE_PWM).page, 0);
    ck_assert_uint_eq(chip_led_bits(&chip, 0, ROLE_ON_OFF).page, 6);
}
END_TEST

START_TEST(parts_with_no_effects_answer_that_they_have_none) {
    const char *const names[] = {"is31fl3741a", "snled27351"};
    signal_t signals[MAX_SIGNALS];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        power_on(&chip, names[i], 0);
        set_function(0x00, 0x01);
        ck_assert(!chip_is_animated(&chip) && !chip_listens(&chip));
        ck_assert(chip_signals(&chip, signals) == 0 && chip_sync_role(&chip) == SYNC_OFF);
        ck_assert(chip_ticks_to_event(&chip) == NEVER && chip_tick(&chip).intb);
    }
}
END_TEST

START_TEST(sync_bits_give_the_roles_of_table_13) {
    const sync_role_t roles[] = {SYNC_OFF, SYNC_MASTER, SYNC_SLAVE, SYNC_OFF};
    power_on(&chip, "is31fl3733", 0);
    for (uint8_t code = 0; code < 4; code++) {
        set_function(0x00, code << 6);
        ck_assert_int_eq(chip_sync_role(&chip), roles[code]);
    }
}
END_TEST

START_TEST(detection_runs_for_two_scans_and_then_reports_its_gcc) {
    const struct {
        const char *part, *field;
        uint8_t start;
        unsigned scan_ticks;
    } parts[] = {{"is31fl3733", "OSD", 0x05, SCAN_3733}, {"is31fl3741a", "OSDE", 0x03, 9 * 288}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        power_on(&chip, parts[i].part, 0);
        detection_t (*detection)(const chip_t *) = chip_family(&chip)->detection;
        ck_assert_str_eq(detection(&chip).field, parts[i].field);
        ck_assert(!detection(&chip).is_running && detection(&chip).gcc == 0);
        set_function(0x01, 9);
        set_function(0x00, parts[i].start);
        chip_advance(&chip, 2 * parts[i].scan_ticks - 1);
        ck_assert(detection(&chip).is_running && chip_ticks_to_event(&chip) == 1);
        chip_advance(&chip, 1);
        ck_assert(!detection(&chip).is_running && detection(&chip).gcc == 9);
    }
}
END_TEST

START_TEST(the_3741a_defines_the_four_pfs_codes_of_table_15) {
    for (unsigned value = 0; value < 256; value++) {
        const unsigned pfs = value % 16;
        ck_assert_int_eq(is31fl3741a_pfs_is_defined(value),
                         pfs == 0x0 || pfs == 0x3 || pfs == 0x7 || pfs == 0xB);
    }
}
END_TEST

START_TEST(rest_of_a_slot_is_0_until_its_row_is_loaded) {
    power_on(&chip, "is31fl3733", 0);
    set_function(0x00, 0x01);
    for (unsigned tick = 0; tick < 2 * 272; tick++) {
        ck_assert_uint_eq(scan_rest_of_slot(&chip.scan), (2 * 272 - tick) % 272);
        chip_tick(&chip);
    }
}
END_TEST

// Writes to the function page and to the interrupt registers do not wait, because they can change
// the light or INTB at once.
START_TEST(only_leds_paging_and_pointers_wait_for_the_next_row) {
    const struct {
        uint8_t page, reg;
        bool waits;
    } writes[] = {{1, 0x00, true},  {0, 0xEF, true}, {3, 0x00, false}, {1, 0xF0, false},
                  {1, 0xFC, false}, {3, 0xFD, true}, {3, 0xFE, true}};
    power_on(&chip, "is31fl3733", 0);
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        select_page(&chip, writes[i].page);
        chip_start(&chip, 0x50 << 1);
        ck_assert(chip_write_waits_for_row(&chip));
        chip_write(&chip, writes[i].reg);
        ck_assert_int_eq(chip_write_waits_for_row(&chip), writes[i].waits);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(
        picture_of_a_3733_in_test_mode_has_the_held_row_alone, parts_with_no_test_mode_hold_no_row,
        a_3733_is_animated_while_an_led_follows_a_running_breath,
        breathing_row_fills_exactly_sixteen_duties,
        signals_of_a_3733_are_the_phases_of_its_auto_breath_modes,
        pictures_of_a_movie_are_its_frames_and_the_one_that_it_rests_on,
        only_a_movie_that_ends_has_an_interrupt_due,
        a_3731_that_fades_between_frames_has_both_as_pictures,
        a_3731_listens_in_audio_frame_play_and_with_ae, silence_is_dark_with_agc_at_any_gain,
        only_on_off_bits_duties_and_scaling_can_keep_an_led_dark,
        intensity_control_moves_only_the_duties_to_frame_0,
        parts_with_no_effects_answer_that_they_have_none, sync_bits_give_the_roles_of_table_13,
        detection_runs_for_two_scans_and_then_reports_its_gcc,
        the_3741a_defines_the_four_pfs_codes_of_table_15,
        rest_of_a_slot_is_0_until_its_row_is_loaded,
        only_leds_paging_and_pointers_wait_for_the_next_row);
}
