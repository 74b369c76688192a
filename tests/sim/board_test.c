// Built-in boards, board files and QMK keyboards.
#include <stdio.h>

#include "sim/board/board.h"
#include "tests/support/replay.h"

#define ONE_CHIP                                                                                   \
    "{\"version\": 1, \"chips\": [{\"part\": \"is31fl3736\", \"address\": \"0x50\"}],\n"

static board_t board;

static void load(const char *name) {
    problem_t problem;
    ck_assert_msg(board_load(&board, name, &problem), "%s", problem.message);
}

// The index of a pixel's first LED, as each vendor's library works it out. -1: not known here.
static int index_on(const char *name, int x, int y) {
    static const int SHIM_RED[] = {118, 117, 116, 115, 114, 113, 112, 134, 133, 132,
                                   131, 130, 129, 128, 127, 121, 122, 123, 124, 125,
                                   126, 15,  8,   9,   10,  11,  12,  13};
    static const int KEYBOW_RED[] = {120, 136, 112, 128};
    const int slot = strstr(name, "3736") ? 2 * x : strstr(name, "3737") && x >= 6 ? x + 2 : x;
    return strstr(name, "16x9")          ? x + 16 * y
           : strstr(name, "charliewing") ? (x <= 7 ? 16 * x + 7 - y : 16 * (15 - x) + 8 + y)
           : strstr(name, "bonnet")      ? (x <= 7 ? 16 * (x + 1) + 7 - y : 16 * (x - 7) + 15 - y)
           : strstr(name, "scroll")      ? (x <= 8 ? 16 * (8 - x) + 6 - y : 16 * (x - 9) + 8 + y)
           : strstr(name, "11x7")        ? (x <= 5 ? 16 * x + 6 - y : 16 * (x - 6) + 14 - y)
           : strstr(name, "shim")        ? SHIM_RED[x]
           : strstr(name, "5x5")         ? SHIM_RED[5 * x + (x % 2 ? 4 - y : y)]
           : strstr(name, "keybow")      ? KEYBOW_RED[x] + y
           : strstr(name, "is31fl")      ? slot + 16 * y * (strstr(name, "rgb") ? 3 : 1)
                                         : -1;
}

// Lights LEDs by their indices, and gives the picture as a # or a . for each pixel.
static const char *drawn(const char *name, const int *leds, size_t count) {
    const bool paged = board.chips[0].part != PART_3731;
    FILE *trace = fopen("t.trace", "w");
    ck_assert_ptr_nonnull(trace);
    fprintf(trace, "board %s\nw0@%d\n%s", name, board.chips[0].address,
            paged ? ALL_LIT PAGE(1) "w193 0 0=\n" : "w2 0xFD 11\nw2 10 1\nw2 0xFD 0\nw19 0 255=\n");
    for (size_t i = 0; i < count; i++) {
        fprintf(trace, "w2 %d 255\n", leds[i] + (paged ? 0 : 0x24));
    }
    fclose(trace);
    return shell("is31sim replay t.trace --power-on zero | sed -En '/^(At|0x|is31|t.trace|$)/d; "
                 "s/^(SW|C)[0-9]+//; s/(FF0000|255)/#/g; s/\\.{6}/./g; s/ //g; p'")
        .out;
}

START_TEST(every_built_in_board_is_the_right_way_up) {
    char name[BOARD_NAME_SIZE];
    size_t count = 0;
    for (size_t index = 0; board_builtin(index, name); index++) {
        load(name);
        if (board.chips[0].part > PART_3731) {
            continue; // the tests of those parts have their boards
        }
        count++;
        if (strcmp(name, "makerdiary-m60") == 0) { // the red of Esc, 1, Tab and left Ctrl
            ck_assert_str_eq(
                drawn(name, (int[]){16, 17, 75, 165}, 4),
                "##............\n#.............\n.............\n............\n#.........\n");
            continue;
        }
        // An F where there is room for one: its top bar, its stem and a dot for its arm.
        char wanted[512] = "";
        int leds[MAX_LEDS];
        size_t lit = 0;
        for (int y = 0; y < (int)board.height; y++) {
            for (int x = 0; x < (int)board.width; x++) {
                ck_assert_int_eq(board_pixel_at(&board, x, y)->channels[0].led,
                                 index_on(name, x, y));
                const bool on = x == 0 || (y == 0 && x < 3) || (y == 2 && x == 1);
                leds[lit] = index_on(name, x, y);
                lit += on;
                wanted[strlen(wanted)] = on ? '#' : '.';
            }
            wanted[strlen(wanted)] = '\n';
        }
        ck_assert_str_eq(drawn(name, leds, lit), wanted);
    }
    ck_assert_uint_eq(count, 2 * 7 + 9);
}
END_TEST

START_TEST(fitted_places_are_the_on_off_bytes_of_the_vendors_libraries) {
    const char *cases[][2] = {{"adafruit-charliewing", "FE00FE7FFE7FFE7FFE7FFE7FFE7FFE7F0000"},
                              {"pimoroni-led-shim", "00BF3E3E3FBE078630303FBE3FBE7FFE7F00"},
                              {"pimoroni-5x5-rgb", "00873E3E3FBE078630003F8E3F8E7FFE7F00"},
                              {"pimoroni-keybow-2040", "00000606030300000F0F0F0F0F0F0F0F0F0F"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        load(cases[i][0]);
        uint8_t bytes[18] = {0};
        char text[37];
        for (unsigned led = 0; led < 144; led++) {
            set_led_bit(bytes, led, board.chips[0].fitted[led]);
            snprintf(text + led / 8 * 2, 3, "%02X", bytes[led / 8]);
        }
        ck_assert_str_eq(text, cases[i][1]);
    }
}
END_TEST

START_TEST(version_1_file_opens_whole) {
    write_file("b.json", "{\"version\": 1, \"name\": \"badge\", \"title\": \"A badge\", \"unit\": "
                         "2, \"supply_budget_ma\": 500,\n"
                         "\"chips\": [{\"part\": \"is31fl3737\", \"address\": \"0x55\", \"rext\": "
                         "\"4k7\", \"vcc\": 3.3, \"vf\": 2, \"clock\": \"-1.5%\",\n"
                         "\"cs_pf\": 10, \"sw_pf\": 20, \"ambient\": 40, \"package\": \"qfn\", "
                         "\"sync\": false, \"led\": \"amber\"},\n"
                         "{\"part\": \"is31fl3731\", \"address\": 116, \"parallel\": true}],\n"
                         "\"pixels\": [{\"at\": [0, 0], \"count\": [3, 2], \"pitch\": [2, 4], "
                         "\"led\": \"SW1-CS5\", \"led_step\": [1, 24]},\n"
                         "{\"at\": [9, 0], \"led\": \"0x55:SW12-CS1\", \"colour\": \"green\", "
                         "\"shape\": \"underglow\"},\n"
                         "{\"at\": [9, 4], \"rgb\": [\"C1-1\", \"C2-1\", \"C3-1\"], \"shape\": "
                         "\"key\", \"size\": [2, 1]}]}\n");
    load("b.json");
    const chip_config_t *chip = &board.chips[0];
    ck_assert(chip->rext_ohms == 4700 && chip->vcc == 3.3 && chip->vf == 2 &&
              chip->clock_ppm == -15000);
    ck_assert(chip->cs_pf == 10 && chip->sw_pf == 20 && chip->ambient_c == 40 && !chip->sync_wired);
    ck_assert(board.pixel_count == 8 && board.supply_budget_ma == 500 && board.width == 6);
    ck_assert_int_eq(board_pixel_at(&board, 4, 4)->channels[0].led, 0x28); // SW3-CS7
    ck_assert(chip->colour[0x28] == COLOUR_AMBER && chip->colour[0xB0] == COLOUR_GREEN &&
              !chip->fitted[0]);
    ck_assert(board.chips[1].fitted[8] && board.chips[1].colour[8] == COLOUR_RED);
    ck_assert_int_eq(shell("iconv -t UTF-16 b.json >c.json; mkdir d; echo 'board ../c.json' >d/t; "
                           "is31sim replay d/t")
                         .status,
                     0);
}
END_TEST

START_TEST(bad_files_are_refused_with_the_place) {
    const char *cases[][2] = {
        {ONE_CHIP " \"pixel\": []}", "b.json:2:2: unknown key 'pixel'"},
        {ONE_CHIP "\"pixels\": [{\"at\": [0, 0], \"led\": \"SW1-CS9\"}]}",
         "b.json:2:27: there is no LED 'SW1-CS9'"},
        {ONE_CHIP "\"pixels\": [{\"at\": [0, 0], \"led\": 1}]}", "b.json:2:27: led must be"},
        {ONE_CHIP "\"pixels\": [{\"at\": [0, 0], \"rgb\": [0, 2, 0]}]}",
         "b.json:2:12: SW1-CS1 is used twice"},
        {ONE_CHIP "\"pixels\": [{\"at\": [0, 0], \"led\": 0, \"count\": [8, 13]}]}",
         "pixel 0,12 lies past"},
        {ONE_CHIP "\"pixels\": [{\"at\": [0, -1], \"led\": 0}]}",
         "b.json:2:23: this must be a whole number"},
        {"{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80},\n{\"part\": "
         "\"3736\", \"address\": 80}]}",
         "b.json:2:18: two chips are at 0x50"},
        {"{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80,\n\"vcc\": 9}]}",
         "b.json:2:1: vcc must be"},
        {"{\"version\": 2}", "needs a newer is31sim"},
        {"{}", "\"version\": 1"},
        {"{\n\"version\" 1}", "b.json:2:11: this is not JSON"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("b.json", cases[i][0]);
        is_refused("wait 1s\n", "--board b.json", cases[i][1]);
    }
    is_refused("wait 1s\n", "--board nope", "is31sim boards");
    is_refused("wait 1s\n", "--chip 3733@0x50,rext=0", "rext must be");
    is_refused("wait 1s\n", "--chip 3733@0x50 --chip 3736@0x50", "two chips");
}
END_TEST

START_TEST(current_qmk_keyboard_inherits_from_its_parents) {
    shell("mkdir -p keyboards/pad/v2");
    write_file("keyboards/pad/info.json",
               "{\"features\": {\"rgb_matrix\": true}, // a comment\n"
               "\"layouts\": {\"L\": {\"layout\": [{\"matrix\": [0, 0], \"x\": 0, \"y\": 0}, "
               "{\"matrix\": [0, 1], \"x\": 1, \"y\": 0, \"w\": 2},]}}}\n");
    write_file("keyboards/pad/v2/keyboard.json",
               "{\"rgb_matrix\": {\"driver\": \"is31fl3733\", \"layout\": [\n"
               "{\"matrix\": [0, 0], \"x\": 0, \"y\": 0}, {\"matrix\": [0, 1], \"x\": 224, \"y\": "
               "0}, {\"x\": 112, \"y\": 64, \"flags\": 2}]}}\n");
    write_file("keyboards/pad/config.h",
               "#define IS31FL3733_I2C_ADDRESS_1 IS31FL3733_I2C_ADDRESS_GND_VCC\n"
               "#if defined(KEYBOARD_pad_v1) || 2 * 3 < 5\n"
               "#  define IS31FL3733_I2C_ADDRESS_2 0x51\n"
               "#else\n"
               "#  define IS31FL3733_I2C_ADDRESS_2 IS31FL3733_I2C_ADDRESS_SDA_GND\n"
               "#endif\n");
    write_file(
        "keyboards/pad/v2/v2.c",
        "#ifdef RGB_MATRIX_ENABLE\n"
        "const is31fl3733_led_t PROGMEM g_is31fl3733_leds[IS31FL3733_LED_COUNT] = {\n"
        "{0, SW1_CS1, SW2_CS1, SW3_CS1}, /* {0, SW9_CS9}, */ {0, SW1_CS2, SW2_CS2, SW3_CS2},\n"
        "{1, SW4_CS16, SW6_CS16, SW5_CS16} };\n"
        "#endif\n");
    load("keyboards/pad/v2");
    ck_assert(board.chip_count == 2 && board.chips[0].address == 0x53 &&
              board.chips[1].address == 0x58);
    ck_assert(board.pixels[1].shape == SHAPE_KEY && board.pixels[1].width == 2 &&
              board.pixels[1].centre_x == 2);
    const pixel_t *under = board_pixel_at(&board, 112, 64);
    ck_assert(under->shape == SHAPE_UNDERGLOW && under->channels[1].chip == 1 &&
              under->channels[1].led == 0x5F);
    is_refused("wait 1s\n", "--board keyboards/pad",
               "give the folder of one\nTo describe it by hand");
}
END_TEST

START_TEST(older_qmk_keyboard_has_its_tables_in_c) {
    shell("mkdir old");
    write_file("old/rules.mk", "LED_MATRIX_ENABLE = yes\nLED_MATRIX_DRIVER = IS31FL3736\n");
    write_file("old/config.h", "#define DRIVER_ADDR_1 0b1010001\n#define STEP (224 / 2)\n");
    write_file("old/old.c",
               "const is31_led g_is31_leds[DRIVER_LED_TOTAL] = {{0, A_1}, {0, L_8},};\n"
               "led_config_t g_led_config = {{{1, NO_LED}}, {{0, 0}, {STEP + 1, 64}}, {4, 4}};\n");
    load("old");
    ck_assert(board.chips[0].part == PART_3736 && board.chips[0].address == 0x51);
    ck_assert_int_eq(board_pixel_at(&board, 113, 64)->channels[0].led, 0xBE);
}
END_TEST

int main(void) {
    return RUN_TESTS(every_built_in_board_is_the_right_way_up,
                     fitted_places_are_the_on_off_bytes_of_the_vendors_libraries,
                     version_1_file_opens_whole, bad_files_are_refused_with_the_place,
                     current_qmk_keyboard_inherits_from_its_parents,
                     older_qmk_keyboard_has_its_tables_in_c);
}
