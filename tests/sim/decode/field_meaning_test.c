// Checks the meanings of the registers' fields against the datasheets' tables and examples.
#include "sim/decode/field_meaning.h"
#include "tests/model/access.h"
#include "tests/model/named_part.h"
#include "tests/support/shell.h"

enum { LONGEST_MEANING = 38 };

static chip_t chip;
static char text[128];

static const field_t *field_at(uint8_t reg, const char *name) {
    const register_spec_t *row = chip_register(&chip, chip_function_page(&chip), reg);
    size_t i = 0;
    while (i < MAX_FIELDS && row->fields[i].name && strcmp(row->fields[i].name, name) != 0) {
        i++;
    }
    ck_assert_msg(i < MAX_FIELDS && row->fields[i].name, "%02Xh has no field %s", reg, name);
    return &row->fields[i];
}

static const char *meaning_of(const field_t *field, uint8_t byte) {
    const chip_config_t config = {.part = chip.part, .rext_ohms = 20000};
    field_meaning(&config, &chip, field, byte, text, sizeof text);
    return text;
}

START_TEST(figures_are_those_of_the_datasheets) {
    const struct {
        const char *part, *field;
        uint8_t reg, byte;
        const char *figure;
    } cases[] = {{"is31fl3733", "GCC", 0x01, 0xFF, "41.8 mA"}, // 840 / 20 x 255 / 256
                 {"is31fl3733", "T1", 0x02, 0x40, "836 ms"},   // 4 x 128 scans of 1.632 ms
                 {"is31fl3733", "T2", 0x02, 8 << 1, "26.8 s"},
                 {"is31fl3733", "T2", 0x02, 9 << 1, "unavailable"},
                 {"is31fl3733", "T4", 0x03, 10 << 1, "107 s"},
                 {"is31fl3733", "T4", 0x03, 11 << 1, "unavailable"},
                 {"is31fl3733", "PUR", 0x0F, 7, "32 kOhm"},
                 {"is31fl3733", "PDR", 0x10, 1, "0.5 kOhm"},
                 {"is31fl3733", "SSD", 0x00, 0xFE, "shutdown"},
                 {"is31fl3733", "IAC", 0xF0, 0x08, "8 ms"},
                 {"is31fl3733", "SW_S", 0xE1, 12, "SW12"},
                 {"is31fl3733", "SW_S", 0xE1, 13, "unavailable"},
                 {"is31fl3733b", "PUR", 0x0F, 3, "3 kOhm*always"},
                 {"is31fl3733b", "PDR", 0x10, 4, "68 kOhm"},
                 {"is31fl3733b", "PFS", 0x00, 2 << 3, "26.7 kHz"},
                 {"is31fl3733b", "PFS", 0x00, 7 << 3, "unavailable"},
                 {"is31fl3731", "FDT", 0x03, 23, "253 ms"},
                 {"is31fl3731", "BPT", 0x05, 5, "1.35 s"},
                 {"is31fl3731", "AAR", 0x0C, 14, "644 us"},
                 {"is31fl3731", "CNS", 0x02, 0x30, "3 loops"},
                 {"is31fl3731", "FNS", 0x02, 0x30, "8 frames"},
                 {"is31fl3731", "MODE", 0x00, 0x18, "audio"},
                 {"is31fl3731", "AGS", 0x0B, 7, "21 dB"},
                 {"is31fl3741a", "GCC", 0x01, 0xFF, "19 mA"}, // 383 / 20 x (255 / 256)^2
                 {"is31fl3741a", "SWS", 0x00, 0x30, "SW1-SW6"},
                 {"is31fl3741a", "SWS", 0x00, 0xF0, "SW1-SW9"},
                 {"is31fl3741a", "PFS", 0x36, 0x0B, "900 Hz"},
                 {"is31fl3741a", "PFS", 0x36, 0x01, "unavailable"},
                 {"is31fl3741a", "PFS", 0x36, 0x0F, "unavailable"},
                 {"is31fl3741a", "PDR", 0x02, 0x57, "8 kOhm"},
                 {"snled27351", "SP", 0x14, 3, "CB1-CB9"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        power_on(&chip, cases[i].part, 0);
        meaning_of(field_at(cases[i].reg, cases[i].field), cases[i].byte);
        assert_contains(text, cases[i].figure);
    }
}
END_TEST

// The example is the datasheet's: LTA = 2 and LTB = 100 give 612 loops.
START_TEST(both_halves_of_a_loop_count_give_the_whole_number) {
    power_on(&chip, "is31fl3733", 0);
    put(&chip, 3, 0x08, 0x52);
    put(&chip, 3, 0x09, 100);
    assert_contains(meaning_of(field_at(0x08, "LTA"), 0x52), "612");
    assert_contains(meaning_of(field_at(0x09, "LTB"), 100), "612");
    assert_contains(meaning_of(field_at(0x09, "LTB"), 0), "512");
    assert_contains(meaning_of(field_at(0x05, "LTB"), 0), "endless");
}
END_TEST

START_TEST(only_a_part_with_several_rates_has_pfs) {
    power_on(&chip, "is31fl3733", 0);
    put(&chip, 3, 0x00, 2 << 3);
    ck_assert(!field_exists(&chip, field_at(0x00, "PFS")));
    ck_assert(field_exists(&chip, field_at(0x00, "SSD")));
    assert_lacks(meaning_of(field_at(0x03, "T4"), 0), "unavailable");
    power_on(&chip, "is31fl3733b", 0);
    put(&chip, 3, 0x00, 2 << 3);
    ck_assert(field_exists(&chip, field_at(0x00, "PFS")));
    assert_contains(meaning_of(field_at(0x03, "T4"), 0), "unavailable");
    power_on(&chip, "is31fl3731", 0); // The 3731's PFS selects a frame.
    ck_assert(field_exists(&chip, field_at(0x01, "PFS")));
}
END_TEST

START_TEST(the_command_register_and_its_lock_have_meanings) {
    power_on(&chip, "is31fl3733", 0);
    put(&chip, 3, 0x01, 0);
    register_meaning(&chip, chip_register(&chip, 0, REG_COMMAND), 0, text, sizeof text);
    assert_contains(text, "3 (function)");
    chip.target.page = 0xFF;
    register_meaning(&chip, chip_register(&chip, 0, REG_COMMAND), 0, text, sizeof text);
    assert_contains(text, "255 (reserved)");
    register_meaning(&chip, chip_register(&chip, 0, REG_LOCK), 0xC5, text, sizeof text);
    assert_contains(text, "unlocked");
    register_meaning(&chip, chip_register(&chip, 0, REG_LOCK), 0x00, text, sizeof text);
    assert_lacks(text, "unlocked");
}
END_TEST

static void check_length(const register_spec_t *row, unsigned byte) {
    if (text[0] == '\0' || strlen(text) > LONGEST_MEANING || strchr(text, '#') != NULL) {
        ck_abort_msg("%s, %s = %02Xh: '%s'", chip_part(&chip)->name, row->name, byte, text);
    }
}

static void check_every_code(const register_spec_t *row) {
    for (; row != NULL && row->name != NULL; row++) {
        for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
            for (size_t i = 0; i < MAX_FIELDS && row->fields[i].name != NULL; i++) {
                meaning_of(&row->fields[i], (uint8_t)byte);
                check_length(row, byte);
            }
            if (row->fields[0].name == NULL && !role_is_for_leds(row->role)) {
                register_meaning(&chip, row, (uint8_t)byte, text, sizeof text);
                check_length(row, byte);
            }
        }
    }
}

START_TEST(every_code_of_every_part_has_a_short_meaning) {
    for (part_id_t part = 0; part < PART_COUNT; part++) {
        power_on(&chip, part_get(part)->name, 0);
        check_every_code(chip_family(&chip)->map->common);
        for (size_t page = 0; page < MAX_PAGES; page++) {
            check_every_code(chip_family(&chip)->map->pages[page].registers);
        }
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(
        figures_are_those_of_the_datasheets, both_halves_of_a_loop_count_give_the_whole_number,
        only_a_part_with_several_rates_has_pfs, the_command_register_and_its_lock_have_meanings,
        every_code_of_every_part_has_a_short_meaning);
}
