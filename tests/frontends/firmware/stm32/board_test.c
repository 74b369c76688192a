// Tests the parts that a keyboard may have besides its STM32 and LED drivers: a shift register in
// the key matrix, and an I2C EEPROM.
#include <stdio.h>

#include "tests/support/replay.h"

#define BOARD                                                                                      \
    "{\"version\": 1, \"chips\": [{\"part\": \"is31fl3733\", \"address\": \"0x53\"}], "            \
    "\"eeprom\": {},"                                                                              \
    "\"matrix_pins\": {\"rows\": [\"A0\"], \"cols\": [\"B3\", null, null]},"
#define ROW2COL "\"diode_direction\": \"ROW2COL\", "
#define SHIFTER "\"shift_register\": {\"data\": \"B4\", \"clock\": \"B5\", \"latch\": \"B6\""

static void build(const char *flags) {
    shell("bash " SUITE_DIR "/scripts/build.sh F0 0 i2c_v2.c shifted_columns.c %s", flags);
}

static outcome_t run(int status, const char *options) {
    return shell_exits(status, "is31sim stm32 f.elf --mcu f072 --at 20ms --report r.json %s",
                       options);
}

// Runs the firmware, and returns one character for each key's LED: '#' for bright, '.' for dim or '
// ' for dark.
static const char *picture(const char *options) {
    static char letters[4];
    run(0, options);
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    for (unsigned column = 0; column < 3; column++) {
        char path[64];
        snprintf(path, sizeof path, "chips/0/leds/SW1-CS%u/duty", column + 1);
        const double duty = number_at(report, path);
        letters[column] = duty == 200 ? '#' : duty == 1 ? '.' : ' ';
    }
    cJSON_Delete(report);
    return letters;
}

START_TEST(keys_behind_a_shift_register_can_be_pressed) {
    build("");
    write_file("b.json", BOARD ROW2COL SHIFTER "}}");
    ck_assert_str_eq(picture("--board b.json --press 0,0@10ms"), "#..");
    ck_assert_str_eq(picture("--board b.json --press 0,1@10ms"), ".#.");
    ck_assert_str_eq(picture("--board b.json --press 0,2@10ms"), "..#");
    write_file("b.json", BOARD ROW2COL SHIFTER ", \"first_output\": 1}}");
    ck_assert_str_eq(picture("--board b.json --press 0,1@10ms"), "..#");

    write_file("b.json", BOARD SHIFTER "}}");
    assert_contains(run(2, "--board b.json").err, "\"diode_direction\": \"ROW2COL\"");
    write_file("b.json", BOARD ROW2COL "\"shift_register\": {\"data\": \"B4\"}}");
    assert_contains(run(2, "--board b.json").err, "\"clock\" and \"latch\"");
}
END_TEST

START_TEST(an_spi_can_feed_the_shift_register) {
    build("-DBY_SPI");
    write_file("b.json", BOARD ROW2COL SHIFTER "}}");
    ck_assert_str_eq(picture("--board b.json --press 0,1@10ms"), ".#.");
    ck_assert_str_eq(picture("--board b.json --press 0,2@10ms"), "..#");
}
END_TEST

START_TEST(shift_register_is_read_from_a_qmk_tree) {
    build("");
    shell("mkdir -p qmk/keyboards/pad");
    write_file("qmk/keyboards/pad/keyboard.json",
               "usb: {vid: '0x1234', pid: '0x5678'}, eeprom: {driver: 'i2c'}\n"
               "diode_direction: ROW2COL\nmatrix_pins: {rows: ['A0'], cols: ['B3', null, null]}\n");
    write_file("qmk/keyboards/pad/pad.c",
               "#define DATA_PIN B4\n#define CLOCK_PIN B5\n#define LATCH_PIN B6\n"
               "#define DRIVER_ADDR_1 0x53\nled_t g_is31fl3733_leds[] = {{0, SW1_CS1}};\n");
    ck_assert_str_eq(picture("--board qmk --press 0,2@10ms"), "..#");
}
END_TEST

START_TEST(an_eeprom_and_a_port_expander_need_no_board) {
    build("");
    const outcome_t outcome = run(0, "--strict");
    assert_contains(outcome.err, "0x50*EEPROM");
    assert_lacks(outcome.err, "0x20");
    ck_assert_str_eq(picture(""), "...");
}
END_TEST

int main(void) {
    return RUN_TESTS(keys_behind_a_shift_register_can_be_pressed,
                     an_spi_can_feed_the_shift_register, shift_register_is_read_from_a_qmk_tree,
                     an_eeprom_and_a_port_expander_need_no_board);
}
