// Tests how `is31sim avr` finds an image's keyboard in a QMK tree, and how it detects a folder that
// does not match the image.
#include <stdio.h>

#include "tests/support/replay.h"

// Describes a test keyboard that has four LEDs in a row, on CS1 to CS4 of one SW pin.
typedef struct {
    const char *name;
    unsigned vendor, product, version;
    unsigned row, pitch; // the SW pin, counting from 0, and the distance between the LEDs
} test_keyboard_t;

static const test_keyboard_t PAD = {"Pad", 0x1234, 0x0001, 0x0100, 0, 10};

// Builds k.hex, which drives a chip at 0x50. The image contains the keyboard's USB descriptors, LED
// table and LED positions in the same form as a QMK image does.
static void build(test_keyboard_t k) {
    FILE *file = fopen("identity.c", "w");
    fprintf(file,
            "#include <stdint.h>\n"
            "const uint16_t DEVICE[] = {0x0112, 0x0200, 0, 0x4000, %u, %u, %u, 0x0201, 0x0100};\n"
            "const struct { uint8_t size, type; uint16_t text[40]; } NAME = {%zu, 3, u\"%s\"};\n"
            "enum { N = %u, P = %u };\n"
            "const uint8_t TABLE[] = {0, N, 0, N + 1, 0, N + 2, 0, N + 3};\n"
            "const uint8_t POSITIONS[] = {P, 77, 2 * P, 77, 3 * P, 77, 4 * P, 77};\n",
            k.vendor, k.product, k.version, 2 + 2 * strlen(k.name), k.name, 16 * k.row, k.pitch);
    fclose(file);
    shell(SUITE_DIR "/scripts/build_keyboard.sh atmega32u4 -std=gnu11 identity.c");
}

static FILE *create_in_keyboard(const char *path, const char *name) {
    char whole[256];
    snprintf(whole, sizeof whole, "qmk/keyboards/%s/%s", path, name);
    FILE *file = fopen(whole, "w");
    ck_assert_ptr_nonnull(file);
    return file;
}

static void add_folder(const char *path, test_keyboard_t k) {
    shell("mkdir -p qmk/keyboards/%s", path);
    FILE *json = create_in_keyboard(path, "keyboard.json");
    fprintf(json,
            "{keyboard_name: \"%s\", usb: {vid: \"0x%04X\", pid: \"0x%04X\", device_version: "
            "\"%X.0.0\"}}\n",
            k.name, k.vendor, k.product, k.version >> 8);
    fclose(json);
    FILE *config = create_in_keyboard(path, "config.h");
    fputs("#define IS31FL3733_I2C_ADDRESS_1 0x50\n", config);
    fclose(config);
    FILE *leds = create_in_keyboard(path, "leds.c");
    fprintf(leds,
            "#define LED(n) {0, SW%u_CS##n}\n#define AT(n) {n * %u, 77}\n"
            "led_t g_is31fl3733_leds[] = {LED(1), LED(2), LED(3), LED(4)};\n"
            "led_config_t g_led_config = {{{0}}, {AT(1), AT(2), AT(3), AT(4)}};\n",
            k.row + 1, k.pitch);
    fclose(leds);
}

static outcome_t run(int status, const char *options) {
    return shell_exits(
        status, "is31sim avr k.hex --at 10ms --disable unfitted-on,wrong-map --board %s", options);
}

static void assert_chooses(const char *tree, const char *keyboard) {
    char words[128];
    snprintf(words, sizeof words, "chose*qmk/keyboards/%s ", keyboard);
    const outcome_t outcome = run(0, tree);
    assert_contains(outcome.err, words);
    assert_lacks(outcome.err, "wrong-board");
}

START_TEST(any_folder_above_the_keyboard_finds_it) {
    build(PAD);
    add_folder("maker/pad/ansi", PAD);
    add_folder("maker/pad/iso", (test_keyboard_t){"Pad", 0x1234, 0x0002, 0x0100, 1, 11});
    add_folder("other", (test_keyboard_t){"Other", 0x4321, 0x0001, 0x0100, 2, 12});
    shell("mkdir qmk/keyboards/broken; echo '{[' >qmk/keyboards/broken/keyboard.json");
    const char *const trees[] = {"qmk", "qmk/keyboards/", "qmk/keyboards/maker/pad"};
    for (size_t i = 0; i < COUNT_OF(trees); i++) {
        assert_chooses(trees[i], "maker/pad/ansi");
    }
    run(0, "qmk --record t.trace");
    assert_contains(shell("cat t.trace").out, "qmk/keyboards/maker/pad/ansi");
    assert_lacks(run(0, "qmk/keyboards/maker/pad/ansi").err, "USB");
}
END_TEST

START_TEST(keyboards_with_the_same_ids_differ_by_name_leds_or_version) {
    const test_keyboard_t pad = {"Pad", 0xFEED, 0x6060, 0x0200, 0, 10};
    build(pad);
    add_folder("a", (test_keyboard_t){"Pad 2", 0xFEED, 0x6060, 0x0200, 1, 11});
    add_folder("b", (test_keyboard_t){"Pad", 0xFEED, 0x6060, 0x0100, 2, 12});
    assert_chooses("qmk", "b");
    add_folder("c", (test_keyboard_t){"Pad", 0xFEED, 0x6060, 0x0100, 0, 10});
    assert_chooses("qmk", "c");
    assert_contains(run(0, "qmk/keyboards/b").err, "table*of c,*of b.*[wrong-board]");
    add_folder("d", pad);
    assert_chooses("qmk", "d");

    add_folder("e", pad);
    const outcome_t outcome = run(2, "qmk");
    assert_contains(
        outcome.err,
        "2 keyboards*FEED:6060 (\"Pad\")*--board:\n  qmk/keyboards/d\n  qmk/keyboards/e\n");
}
END_TEST

START_TEST(an_unrelated_keyboard_is_never_chosen) {
    build((test_keyboard_t){"Pad", 0xFEED, 0x6060, 0x0100, 0, 10});
    add_folder("a", (test_keyboard_t){"Other", 0x4321, 0x6060, 0x0100, 0, 10});
    assert_contains(run(2, "qmk").err, "no keyboard*FEED:6060");
    add_folder("b", (test_keyboard_t){"Stranger", 0xFEED, 0x6060, 0x0100, 1, 11});
    assert_contains(run(2, "qmk").err, "only*ids:\n  qmk/keyboards/b\n");
    assert_contains(run(0, "qmk/keyboards/b").err, "[wrong-board]");
}
END_TEST

START_TEST(a_keyboard_whose_ids_have_changed_is_known_by_its_name_and_leds) {
    build(PAD);
    add_folder("pad", (test_keyboard_t){"Pad", 0x9999, 0x0007, 0x0100, 0, 10});
    assert_chooses("qmk", "pad");
    assert_contains(run(0, "qmk").err, "folder has 9999:0007");
    assert_lacks(run(0, "qmk/keyboards/pad").err, "wrong-board");

    // If another keyboard in the tree does have the image's ids, then `pad` is the wrong folder.
    add_folder("sibling", PAD);
    assert_contains(run(0, "qmk/keyboards/pad").err, "sibling matches. [wrong-board]");
}
END_TEST

START_TEST(an_unreadable_keyboard_and_the_use_of_a_parent_folder_are_reported) {
    build(PAD);
    add_folder("pad", PAD);
    shell("echo '}' >>qmk/keyboards/pad/keyboard.json");
    assert_contains(run(2, "qmk").err, "pad/keyboard.json:2:1:*bracket");

    shell("cd qmk/keyboards/pad && rm keyboard.json && mkdir a b && touch a/rules.mk b/rules.mk");
    const outcome_t outcome = run(0, "qmk/keyboards/pad");
    assert_contains(outcome.err, "files*share");
}
END_TEST

START_TEST(old_trees_have_their_ids_in_config_h_and_in_keymaps) {
    build((test_keyboard_t){"Old Pad", 0x1234, 0x0001, 0x0100, 5, 50});
    add_folder("old/rev1", PAD);
    shell("cd qmk/keyboards/old && rm rev1/keyboard.json && touch rev1/rules.mk");
    write_file("qmk/keyboards/old/config.h",
               "#define VENDOR_ID 0x1234\n#define PRODUCT Old  Pad // a\n"
               "#define PRODUCT_ID (2 - 1)\n");
    assert_chooses("qmk", "old/rev1");

    write_file("qmk/keyboards/old/config.h", "#define VENDOR_ID 0xFEED\n#define PRODUCT_ID 0\n");
    assert_contains(run(0, "qmk/keyboards/old/rev1").err, "[wrong-board]");
    shell("mkdir -p qmk/keyboards/old/keymaps/via");
    write_file(
        "qmk/keyboards/old/keymaps/via/config.h",
        "#undef VENDOR_ID\n#undef PRODUCT_ID\n#define VENDOR_ID 0x1234\n#define PRODUCT_ID 1\n");
    assert_chooses("qmk", "old/rev1");
    assert_lacks(run(0, "qmk/keyboards/old/rev1").err, "wrong-board");
}
END_TEST

START_TEST(a_wrong_folder_is_reported_as_the_cause_of_other_findings) {
    build(PAD);
    add_folder("pad/v1", PAD);
    add_folder("pad/v2", (test_keyboard_t){"Pad Two", 0x1234, 0x0002, 0x0100, 1, 11});
    outcome_t outcome = run(1, "qmk/keyboards/pad/v2 --strict");
    assert_contains(outcome.err,
                    "1234:0001 (\"Pad\")*pad/v2*1234:0002 (\"Pad Two\")*pad/v1*[wrong-board]");

    write_file("qmk/keyboards/pad/v2/config.h", "#define IS31FL3733_I2C_ADDRESS_1 0x53\n");
    outcome = run(0, "qmk/keyboards/pad/v2 --report r.json");
    assert_contains(outcome.err, "only because*folder*[no-");
    assert_lacks(outcome.err, "error:");
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    ck_assert_str_eq(cJSON_GetStringValue(json_at(report, "findings/0/rule")), "wrong-board");
    cJSON_Delete(report);
}
END_TEST

START_TEST(a_keyboard_with_an_spi_driver_is_rejected_for_that_reason) {
    build(PAD);
    add_folder("pad", PAD);
    write_file("qmk/keyboards/pad/rules.mk", "RGB_MATRIX_DRIVER = snled27351_spi\n");
    const outcome_t outcome = run(2, "qmk");
    assert_contains(outcome.err, "qmk/keyboards/pad:*SNLED27351_SPI*on SPI");
}
END_TEST

int main(void) {
    return RUN_TESTS(any_folder_above_the_keyboard_finds_it,
                     keyboards_with_the_same_ids_differ_by_name_leds_or_version,
                     an_unrelated_keyboard_is_never_chosen,
                     an_unreadable_keyboard_and_the_use_of_a_parent_folder_are_reported,
                     a_keyboard_whose_ids_have_changed_is_known_by_its_name_and_leds,
                     old_trees_have_their_ids_in_config_h_and_in_keymaps,
                     a_wrong_folder_is_reported_as_the_cause_of_other_findings,
                     a_keyboard_with_an_spi_driver_is_rejected_for_that_reason);
}
