// Tests keyboard firmware under `is31sim avr`: the image formats, the switch matrix and the
// stand-in USB host.
#include <stdio.h>

#include "tests/support/replay.h"

#define MATRIX "\"matrix_pins\": {\"rows\": [\"B0\", \"B1\"], \"cols\": [\"F4\", \"F5\", \"F6\"]}"

static void build(const char *mcu, const char *flags) {
    shell(SUITE_DIR "/scripts/build_keyboard.sh %s -Wall -Werror %s", mcu, flags);
}

static void write_board(const char *processor, const char *more) {
    char text[512];
    snprintf(text, sizeof text,
             "{\"version\": 1, \"chips\": [{\"part\": \"is31fl3733\", \"address\": \"0x50\"}],\n"
             "\"processor\": \"%s\", %s}\n",
             processor, more);
    write_file("b.json", text);
}

static char letter_for_duty(double duty) {
    if (duty == 200) {
        return '#';
    }
    return duty == 1 ? '.' : ' ';
}

// Runs the firmware, and returns one character for each of its LEDs: '#' for bright, '.' for dim
// and ' ' for dark. The keys' LEDs come first, row by row, followed by Num Lock and Caps Lock.
static const char *picture(const char *arguments) {
    static const char *const LEDS[] = {"SW1-CS1", "SW1-CS2", "SW1-CS3",  "SW2-CS1",
                                       "SW2-CS2", "SW2-CS3", "SW12-CS1", "SW12-CS2"};
    static char letters[COUNT_OF(LEDS) + 1];

    shell("timeout 100 is31sim avr %s --board b.json --report r.json", arguments);
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    for (size_t i = 0; i < COUNT_OF(LEDS); i++) {
        char path[64];
        snprintf(path, sizeof path, "chips/0/leds/%s/duty", LEDS[i]);
        const double duty = number_at(report, path);
        letters[i] = letter_for_duty(duty);
    }
    cJSON_Delete(report);
    return letters;
}

START_TEST(keys_join_rows_and_columns_through_their_diodes) {
    build("atmega32u4", "");
    write_board("atmega32u4", MATRIX ", \"diode_direction\": \"COL2ROW\"");
    ck_assert_str_eq(picture("k.hex --at 30ms --press 0,1@10ms"), ".#......");
    ck_assert_str_eq(picture("k.hex --at 30ms --press 0,1@10ms+10ms"), "........");
    // Without diodes, pressing three corners of a rectangle would make the fourth look pressed too.
    ck_assert_str_eq(picture("k.hex --at 30ms --press 0,0@0s --press 0,1@0s --press 1,0@0s"),
                     "##.#....");
    write_board("atmega32u4", MATRIX ", \"diode_direction\": \"ROW2COL\"");
    ck_assert_str_eq(picture("k.hex --at 30ms --press 1,1@10ms"), "........");
    build("atmega32u4", "-DROW2COL");
    ck_assert_str_eq(picture("k.hex --at 30ms --press 1,1@10ms"), "....#...");
}
END_TEST

START_TEST(host_answers_caps_lock_on_both_processors) {
    const char *const mcus[] = {"atmega32u4", "at90usb1286"};
    for (size_t i = 0; i < COUNT_OF(mcus); i++) {
        build(mcus[i], "");
        write_board(mcus[i], MATRIX ", \"diode_direction\": \"COL2ROW\"");
        ck_assert_str_eq(picture("k.hex --at 50ms --press 1,2@30ms+1s"), ".....#.#");
        ck_assert_str_eq(picture("k.hex --at 70ms --press 1,2@30ms+10ms"), ".......#");
        ck_assert_str_eq(picture("k.hex --at 70ms --press 1,2@30ms+10ms --press 1,2@50ms+10ms"),
                         "........");
    }
}
END_TEST

START_TEST(every_form_of_an_image_gives_the_same_traffic) {
    build("at90usb1286", "");
    shell("avr-objcopy -O binary k.elf k.bin");
    const char *const images[] = {"k.elf", "k.hex", "k.bin"};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        const outcome_t outcome =
            shell("is31sim avr %s --chip is31fl3733@0x50 --at 20ms --record %s.trace", images[i],
                  images[i]);
        assert_lacks(outcome.err, "processor");
        shell("cmp k.elf.trace %s.trace", images[i]);
    }
    ck_assert_double_gt(duty_from_why("k.hex.trace SW1-CS1"), 0);
}
END_TEST

START_TEST(board_sets_the_clock_and_sdb_unless_options_override_them) {
    build("atmega32u4", "");
    write_board("atmega32u4", "\"clock_hz\": 8000000, \"sdb_pin\": \"D7\"");
    ck_assert_str_eq(picture("k.hex --at 20ms --record t.trace"), "........");
    // the I2C clock is 8 MHz / (16 + 2 * 12)
    assert_contains(shell("cat t.trace").out, "period=5000ns");
    ck_assert_str_eq(picture("k.hex --at 20ms --freq 16M --sdb PD6 --record t.trace"), "        ");
    assert_contains(shell("cat t.trace").out, "period=2500ns");
    write_board("atmega32u4", "\"sdb_pin\": \"D6\"");
    ck_assert_str_eq(picture("k.hex --at 20ms"), "        ");
    ck_assert_str_eq(picture("k.hex --at 20ms --sdb none"), "........");
}
END_TEST

START_TEST(image_for_another_version_of_the_keyboard_is_refused) {
    build("atmega32u4", "");
    write_board("STM32F303", MATRIX ", \"diode_direction\": \"COL2ROW\"");
    const outcome_t outcome = shell_exits(2, "is31sim avr k.hex --board b.json --record t.trace");
    assert_contains(outcome.err, "atmega32u4*board*STM32F303");
    shell_exits(1, "test -e t.trace");
    ck_assert_str_eq(picture("k.hex --at 20ms --mcu atmega32u4"), "........");
}
END_TEST

int main(void) {
    return RUN_TESTS(keys_join_rows_and_columns_through_their_diodes,
                     host_answers_caps_lock_on_both_processors,
                     every_form_of_an_image_gives_the_same_traffic,
                     board_sets_the_clock_and_sdb_unless_options_override_them,
                     image_for_another_version_of_the_keyboard_is_refused);
}
