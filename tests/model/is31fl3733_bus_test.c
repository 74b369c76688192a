// Tests the I2C interface and the register map of the 3733 family, by replaying traces.
#include <stdio.h>

#include "tests/support/replay.h"

START_TEST(answers_at_its_one_address_of_sixteen) {
    for (int address = 0x50; address <= 0x5F; address++) {
        char trace[256];
        snprintf(trace, sizeof trace,
                 "chip 3733 %d\nw0@%d\nexpect ack\nw0@%d\nexpect nack\nw0@0\nexpect nack\n",
                 address, address, address ^ 1);
        holds(trace);
    }
    is_refused("chip 3733 0x60\n", "", "0x50 to 0x5F");
    is_refused("chip 3737 0x51\n", "", "0x50, 0x55, 0x5A or 0x5F");
}
END_TEST

START_TEST(lock_opens_the_command_register_once) {
    holds("chip 3733 0x50\n"
          "w2@0x50 0xFD 1\n"
          "expect reg 0 0xFD 0\n"
          "w2 0xFE 0xC4\n"
          "w2 0xFD 1\n"
          "expect reg 0 0xFD 0\n"
          "w2 0xFE 0xC5\n"
          "w2 0x00 0x01 # a write to another register leaves FDh unlocked\n"
          "w1 0xFE r1\n"
          "expect read 0xC5\n"
          "w2 0xFD 1\n"
          "w2 0xFD 2\n"
          "expect reg 0 0xFD 1\n"
          "w1 0xFE r1\n"
          "expect read 0\n");
}
END_TEST

START_TEST(pages_are_separate_and_auto_increment) {
    holds("chip 3733 0x50\n" PAGE(0) "w4 2 0x10+\n" PAGE(1) "w4 2 0x20+\n" PAGE(2) "w4 2 1+\n" PAGE(
        3) "w4 2 0x40+\n"
           "expect reg 0 4 0x12\n"
           "expect reg 1 3 0x21\n"
           "expect reg 2 4 3\n"
           "expect reg 3 2 0x40\n"
           "expect reg 1 5 0\n");
}
END_TEST

START_TEST(burst_past_a_page_is_acknowledged_and_dropped) {
    holds("chip 3733 0x50\n" PAGE(1) "w2 0xFE 0xC5\n"
                                     "w100 0xBF 3=\n"
                                     "expect ack\n"
                                     "expect reg 1 0xBF 3\n"
                                     "expect reg 1 0x00 0\n"
                                     "expect reg 1 0xF0 0\n"
                                     "expect reg 1 0xFD 1\n");
}
END_TEST

START_TEST(reserved_page_selects_nothing) {
    holds("chip 3733 0x50\n" PAGE(1) PAGE(4) "w2 0 9\n"
                                             "expect reg 0 0 0\n"
                                             "expect reg 1 0 0\n");
}
END_TEST

START_TEST(write_only_and_unmapped_registers_read_zero) {
    holds(LIT_3733 "w1 0x01 r1\n"
                   "expect read 0\n"
                   "w2 0xF0 4\n"
                   "w1 0xF0 r1\n"
                   "expect read 0\n"
                   "w1 0xFD r1\n"
                   "expect read 0\n"
                   "w1 0xC0 r1\n"
                   "expect read 0\n"
                   "expect ack\n");
}
END_TEST

START_TEST(result_registers_cannot_be_written) {
    holds("chip 3733 0x50\n" PAGE(0) "w73 0 0xFF=\n"
                                     "w2 0xF1 0xFF\n"
                                     "expect reg 0 0x17 0xFF\n"
                                     "expect reg 0 0x18 0\n"
                                     "expect reg 0 0x47 0\n"
                                     "expect intb 1\n");
}
END_TEST

START_TEST(pointer_survives_a_stop) {
    holds("chip 3733 0x50\n"
          "w2@0x50 0xFE 0xC5\n"
          "w1 0xFE\n"
          "r1\n"
          "expect read 0xC5\n");
}
END_TEST

START_TEST(reading_11h_resets_all_but_the_page) {
    holds(LIT_3733 "w2 0xF0 0x0F\n"
                   "w2 0x11 0 # writing 11h does not reset the chip\n" PAGE(
                       0) "w1 0x11 r1 # reading 11h on another page does not reset it either\n"
                          "expect led SW1-CS1 255\n" PAGE(3) "w1 0x11 r1\n"
                                                             "expect read 0\n"
                                                             "expect dark\n"
                                                             "expect reg 0 0 0\n"
                                                             "expect reg 1 0xBF 0\n"
                                                             "expect reg 3 1 0\n"
                                                             "expect reg 3 0xF0 0\n"
                                                             "expect reg 3 0xFD 3\n");
}
END_TEST

START_TEST(power_cycle_resets_the_page_too) {
    holds(LIT_3733 "power cycle\n"
                   "expect dark\n"
                   "expect reg 3 0xFD 0\n");
}
END_TEST

START_TEST(iicrst_silences_the_bus_and_keeps_the_registers) {
    holds(LIT_3733 "pin iicrst 1\n"
                   "w2 0x01 0\n"
                   "expect nack\n"
                   "expect led SW1-CS1 255\n"
                   "pin iicrst 0\n"
                   "w2 0x01 0\n"
                   "expect dark\n");
}
END_TEST

START_TEST(both_shutdowns_are_dark_and_take_writes) {
    holds(LIT_3733 "w2 0 0\n"
                   "expect dark\n" PAGE(1) "w2 0 7\n"
                                           "pin sdb 0\n"
                                           "w2 1 8\n" PAGE(3) "w2 0 1\n"
                                                              "expect dark\n"
                                                              "pin sdb 1\n"
                                                              "expect led SW1-CS1 7\n"
                                                              "expect led SW1-CS2 8\n"
                                                              "expect led SW12-CS16 255\n");
}
END_TEST

START_TEST(on_off_bit_masks_one_led) {
    holds(LIT_3733 PAGE(0) "w2 0x03 0xFD\n"
                           "expect led SW2-CS9 255\n"
                           "expect led SW2-CS10 0\n"
                           "expect led SW2-CS11 255\n");
}
END_TEST

START_TEST(the_3736_uses_every_other_register_and_bit) {
    holds("chip 3736 0x50\n" ALL_LIT PAGE(1) "w193 0 0+\n"
                                             "expect led SW1-CS2 2\n"
                                             "expect led SW2-CS5 0x18\n"
                                             "expect led SW12-CS8 0xBE\n" PAGE(
                                                 0) "w3 0 0xAA 0x01\n"
                                                    "expect led SW1-CS2 0\n"
                                                    "expect led SW1-CS5 8\n"
                                                    "expect led SW1-CS6 0\n");
}
END_TEST

START_TEST(the_3737_skips_two_columns_of_eight) {
    holds("chip 3737 0x50\n" ALL_LIT PAGE(1) "w193 0 0+\n"
                                             "expect led SW1-CS6 5\n"
                                             "expect led SW1-CS7 8\n"
                                             "expect led SW12-CS12 0xBD\n");
}
END_TEST

START_TEST(current_follows_formulas_1_to_3) {
    const char *path = "chips/0/leds/SW1-CS1/current_ma";
    ck_assert_double_eq_tol(number_at(replay_json(LIT_3733 PAGE(1) "w2 0 0xB5\n", ""), path),
                            181.0 / 256 * 42 * 255 / 256 / 12.75, 1e-5);
    ck_assert_double_eq_tol(
        number_at(replay_json(ALL_LIT "w2 1 0x12\n", "--chip 3733@0x50,rext=40k"), path),
        255.0 / 256 * 21 * 0x12 / 256 / 12.75, 1e-6);
}
END_TEST

START_TEST(test_mode_holds_the_scan_on_one_row) {
    const cJSON *json = replay_json(LIT_3733 "w2 0xE1 3 # ignored, because TEST_PT is clear\n"
                                             "expect led SW1-CS1 255\n"
                                             "w3 0xE0 1 3\n"
                                             "w2 0xE0 0\n"
                                             "expect led SW1-CS1 0\n"
                                             "expect led SW3-CS1 255\n",
                                    "");
    ck_assert_double_eq_tol(number_at(json, "chips/0/leds/SW3-CS1/current_ma"),
                            42.0 * 255 / 256 * 255 / 272, 1e-3);
    holds(LIT_3733 "w3 0xE0 1 12\nexpect led SW11-CS1 0\nw2 0xE1 13\nexpect led SW11-CS1 255\n");
    holds("chip 3736 0x50\n" ALL_LIT "w3 0xE0 1 3\nexpect led SW1-CS1 255\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        answers_at_its_one_address_of_sixteen, lock_opens_the_command_register_once,
        pages_are_separate_and_auto_increment, burst_past_a_page_is_acknowledged_and_dropped,
        reserved_page_selects_nothing, write_only_and_unmapped_registers_read_zero,
        result_registers_cannot_be_written, pointer_survives_a_stop,
        reading_11h_resets_all_but_the_page, power_cycle_resets_the_page_too,
        iicrst_silences_the_bus_and_keeps_the_registers, both_shutdowns_are_dark_and_take_writes,
        on_off_bit_masks_one_led, the_3736_uses_every_other_register_and_bit,
        the_3737_skips_two_columns_of_eight, current_follows_formulas_1_to_3,
        test_mode_holds_the_scan_on_one_row);
}
