// Checks the time that `decode` shows for each code of a time field, against the datasheets' tables
// and examples.
#include "sim/decode/register_words.h"
#include "tests/model/access.h"
#include "tests/model/named_part.h"

static chip_t chip;

static double milliseconds(uint8_t reg, const char *name, uint8_t byte) {
    const register_spec_t *spec = chip_register(&chip, chip_function_page(&chip), reg);
    size_t i = 0;
    while (i < MAX_FIELDS && spec->fields[i].name && strcmp(spec->fields[i].name, name) != 0) {
        i++;
    }
    ck_assert_msg(i < MAX_FIELDS && spec->fields[i].name, "%02Xh has no field %s", reg, name);
    return field_value(&chip, &spec->fields[i], byte);
}

// The tolerance is 1%, because the model rounds the shortest breath time to a whole number of
// scans.
static void check_breath_time(uint8_t reg, const char *name, uint8_t byte, double seconds) {
    ck_assert_double_eq_tol(milliseconds(reg, name, byte) / 1e3, seconds, seconds / 100 + 1e-9);
}

START_TEST(breath_times_are_those_of_tables_15_and_16) {
    const double ramps[] = {0.21, 0.42, 0.84, 1.68, 3.36, 6.72, 13.44, 26.88};
    const double holds[] = {0, 0.21, 0.42, 0.84, 1.68, 3.36, 6.72, 13.44, 26.88, 53.76, 107.52};
    power_on(&chip, "is31fl3733", 0);
    for (uint8_t reg = 0x02; reg <= 0x0A; reg += 4) {
        for (uint8_t code = 0; code <= 7; code++) {
            check_breath_time(reg, "T1", code << 5 | 0x1F, ramps[code]);
            check_breath_time(reg + 1, "T3", code << 5 | 0x1F, ramps[code]);
        }
        for (uint8_t code = 0; code <= 8; code++) {
            check_breath_time(reg, "T2", code << 1 | 0xE1, holds[code]);
        }
        for (uint8_t code = 0; code <= 10; code++) {
            check_breath_time(reg + 1, "T4", code << 1 | 0xE1, holds[code]);
        }
    }
}
END_TEST

START_TEST(breath_times_of_the_3733b_follow_pfs) {
    const double longest_rise[] = {26.88, 53.76, 8.96, 107.52, 215.04};
    power_on(&chip, "is31fl3733b", 0);
    for (uint8_t pfs = 0; pfs <= 4; pfs++) {
        put(&chip, 3, 0x00, pfs << 3);
        check_breath_time(0x02, "T1", 0xE0, longest_rise[pfs]);
    }
}
END_TEST

START_TEST(times_of_the_3731_are_those_of_its_examples) {
    const struct {
        const char *name;
        uint8_t reg, byte;
        double ms;
    } examples[] = {{"FDT", 0x03, 23, 253},   {"FDT", 0x03, 0, 64 * 11},    {"BPT", 0x05, 5, 1350},
                    {"FOT", 0x08, 0x40, 416}, {"FIT", 0x08, 0x04, 416},     {"ET", 0x09, 4, 56},
                    {"AAR", 0x0C, 14, 0.644}, {"AAR", 0x0C, 0, 256 * 0.046}};
    power_on(&chip, "is31fl3731", 0);
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        ck_assert_double_eq_tol(milliseconds(examples[i].reg, examples[i].name, examples[i].byte),
                                examples[i].ms, 1e-9);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(breath_times_are_those_of_tables_15_and_16,
                     breath_times_of_the_3733b_follow_pfs,
                     times_of_the_3731_are_those_of_its_examples);
}
