// A "sheet" is a test's own copy of a datasheet's register table. This header defines its format,
// and the checks that compare a part with it, both in the model's table and through the bus.
#ifndef TESTS_MODEL_REGISTER_SHEET_H
#define TESTS_MODEL_REGISTER_SHEET_H

#include <stdio.h>
#include <stdlib.h>

#include "base/system/memory_stream.h"
#include "tests/model/access.h"
#include "tests/model/named_part.h"

// Special values for a row's page number.
enum { EVERY_PAGE = -1, PAGES_0_TO_7 = -2 };

// Special values for a register's initial value. A RAM register is random at power-on, and a NOISE
// register is random at every read.
enum { RAM = -1, NOISE = -2 };

// One row of the test's copy of a register table. A row whose `access` is null ends a list.
typedef struct {
    int page;
    uint8_t first, last;
    const char *access; // "R", "W" or "R/W".
    int initial;
    const char *purpose; // One of the strings in PURPOSES.
    const char *fields;  // The register's fields, in the format that describe_fields produces.
} sheet_row_t;

typedef struct {
    const char *part;
    const sheet_row_t *lists[2];
    // Bit k is set if the part has no LED at offset k of each row of 16 registers.
    uint16_t missing_columns;
} sheet_t;

static const char *const ACCESSES[] = {[WRITE_ONLY] = "W", [READ_ONLY] = "R", [READ_WRITE] = "R/W"};

static const char *const PURPOSES[ROLE_COUNT] = {
    [ROLE_NONE] = "none", [ROLE_SETTING] = "setting", [ROLE_CLOCK] = "clock",
    [ROLE_PAGE] = "page", [ROLE_LOCK] = "lock",       [ROLE_RESET] = "reset",
    [ROLE_ID] = "id",     [ROLE_STATUS] = "status",   [ROLE_RESERVED] = "reserved",
    [ROLE_TEST] = "test", [ROLE_ON_OFF] = "on/off",   [ROLE_BLINK] = "blink",
    [ROLE_OPEN] = "open", [ROLE_SHORT] = "short",     [ROLE_OPEN_OR_SHORT] = "open/short",
    [ROLE_PWM] = "pwm",   [ROLE_SCALING] = "scaling", [ROLE_EFFECT] = "effect"};

// For each coding of a time field, the multiples of its unit that codes 0, 1, 2 and 3 mean.
static const char *const SERIES[] = {[CODING_DOUBLING] = "1,2,4,8",
                                     [CODING_DOUBLING_FROM_0] = "0,1,2,4",
                                     [CODING_MULTIPLE] = "0,1,2,3",
                                     [CODING_MULTIPLE_OR_MOST] = "most,1,2,3"};

// The pages to test. 81h and FFh would reveal a model that keeps only the low bits of the page
// number.
static const uint8_t PAGES_TRIED[] = {0, 1,  2,  3,  4,  5,  6,  7,    8,
                                      9, 10, 11, 12, 13, 14, 15, 0x81, 0xFF};

// The register address that is being tested, and its page.
typedef struct {
    const sheet_t *sheet;
    uint8_t page, reg;
    const sheet_row_t *row; // The sheet's row for this address, or null if there is no register.
} sheet_place_t;

static inline bool same(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static inline sheet_place_t place_in(const sheet_t *sheet, uint8_t page, uint8_t reg) {
    sheet_place_t place = {sheet, page, reg, NULL};
    for (size_t list = 0; list < COUNT_OF(sheet->lists); list++) {
        for (const sheet_row_t *row = sheet->lists[list]; row && row->access; row++) {
            const bool is_on_page = row->page == page || row->page == EVERY_PAGE ||
                                    (row->page == PAGES_0_TO_7 && page <= 7);
            if (is_on_page && reg >= row->first && reg <= row->last) {
                place.row = row;
            }
        }
    }
    return place;
}

static inline bool is_for(sheet_place_t place, const char *purpose) {
    return place.row != NULL && same(place.row->purpose, purpose);
}

static inline bool allows(sheet_place_t place, char access) {
    return place.row != NULL && strchr(place.row->access, access) != NULL;
}

// This uses an `if` because Check's own assertions make a system call even when they pass, which is
// too slow for so many checks.
static inline void expect_number(sheet_place_t place, const char *what, int got, int wanted) {
    if (got != wanted) {
        ck_abort_msg("%s, page %u, %02Xh: %s is %Xh, not %Xh", place.sheet->part, place.page,
                     place.reg, what, got, wanted);
    }
}

static inline void expect_text(sheet_place_t place, const char *got, const char *wanted) {
    if (!same(got, wanted)) {
        ck_abort_msg("%s, page %u, %02Xh: '%s' should be '%s'", place.sheet->part, place.page,
                     place.reg, got, wanted);
    }
}

// Formats a register's fields, as in "BE 3; BPT 2:0 (0,1,2,3 x 270 ms)". A time without a unit is
// in multiples of the shortest auto breath time.
static inline void describe_fields(const register_spec_t *spec, char *text, size_t size) {
    memory_stream_t stream;
    ck_assert(memory_stream_open(&stream));
    FILE *words = stream.file;
    for (size_t i = 0; i < COUNT_OF(spec->fields) && spec->fields[i].name != NULL; i++) {
        const field_t *field = &spec->fields[i];
        fprintf(words, "%s%s %u", i > 0 ? "; " : "", field->name, field->high_bit);
        if (field->low_bit != field->high_bit) {
            fprintf(words, ":%u", field->low_bit);
        }
        if (field->unit_us != 0) {
            fprintf(words, " (%s x %g ms)", SERIES[field->coding], field->unit_us / 1e3);
        } else if (field->coding != CODING_PLAIN) {
            fprintf(words, " (%s)", SERIES[field->coding]);
        }
    }
    char *written = memory_stream_close(&stream);
    snprintf(text, size, "%s", written);
    free(written);
}

static inline void check_table(const chip_t *chip, sheet_place_t place) {
    const register_spec_t *spec = chip_register(chip, place.page, place.reg);
    expect_number(place, "whether the model's table has the register", spec != NULL,
                  place.row != NULL);
    if (spec == NULL || place.row == NULL) {
        return;
    }
    char fields[128] = "";
    describe_fields(spec, fields, sizeof fields);
    expect_number(place, "the first address", spec->first, place.row->first);
    expect_number(place, "the last address", spec->last, place.row->last);
    expect_text(place, ACCESSES[spec->access], place.row->access);
    expect_text(place, PURPOSES[spec->role], place.row->purpose);
    expect_text(place, fields, place.row->fields);
    if (place.row->page != EVERY_PAGE) {
        expect_number(place, "whether the page is random at power-on",
                      chip_family(chip)->map->pages[place.page].random, place.row->initial == RAM);
    }
}

// Returns the value that a register should have. FDh holds the number of the page that the test has
// just selected.
static inline int initial_value(sheet_place_t place) {
    return is_for(place, "page") ? place.page
           : place.row == NULL   ? 0
                                 : (place.row->initial < 0 ? 0 : place.row->initial);
}

// Returns a register's value through chip_peek, which also works for write-only registers.
static inline int held_value(const chip_t *chip, sheet_place_t place) {
    uint8_t value = 0xEE;
    const bool exists = chip_peek(chip, place.page, place.reg, &value);
    expect_number(place, "whether chip_peek finds the register", exists, place.row != NULL);
    return value;
}

static inline void check_read(const chip_t *original, sheet_place_t place, int held) {
    chip_t chip = *original;
    expect_number(place, "the value held", held_value(&chip, place), held);
    const access_t read = get(&chip, place.reg);
    const outcome_kind_t outcome = place.row == NULL        ? ACCESS_UNMAPPED
                                   : !allows(place, 'R')    ? ACCESS_WRITE_ONLY
                                   : is_for(place, "reset") ? ACCESS_RESET
                                                            : ACCESS_READ;
    expect_number(place, "the outcome of a read", read.outcome, outcome);
    if (place.row == NULL || place.row->initial != NOISE) {
        expect_number(place, "the value read", read.value, allows(place, 'R') ? held : 0);
    }
}

static inline outcome_kind_t outcome_of_write(sheet_place_t place) {
    const bool is_in_gap = (is_for(place, "pwm") || is_for(place, "effect")) &&
                           (place.sheet->missing_columns >> place.reg % 16 & 1);
    return place.row == NULL     ? ACCESS_UNMAPPED
           : !allows(place, 'W') ? ACCESS_READ_ONLY
           : is_in_gap           ? ACCESS_NO_LED
                                 : ACCESS_STORED;
}

static inline int count_changed_registers(const chip_t *before, const chip_t *after) {
    int count = 0;
    for (size_t page = 0; page < COUNT_OF(before->registers); page++) {
        if (memcmp(before->registers[page], after->registers[page], 256) != 0) {
            for (size_t reg = 0; reg < 256; reg++) {
                count += before->registers[page][reg] != after->registers[page][reg];
            }
        }
    }
    return count;
}

// Checks that a written byte is stored in this register if it is writable, and that no other
// register changes.
static inline void check_write(const chip_t *original, sheet_place_t place, uint8_t value) {
    chip_t chip = *original;
    const outcome_kind_t outcome = outcome_of_write(place);
    const bool is_kept = outcome == ACCESS_STORED && !is_for(place, "reset");
    expect_number(place, "the outcome of a write", write_register(&chip, place.reg, value).outcome,
                  outcome);
    expect_number(place, "the number of changed registers",
                  count_changed_registers(original, &chip), is_kept);
    check_read(&chip, place, is_kept ? value : initial_value(place));
}

static inline void check_register(const chip_t *chip, sheet_place_t place) {
    check_table(chip, place);
    check_read(chip, place, initial_value(place));
    if (is_for(place, "page")) {
        return; // Selecting each page has already tested writes to FDh.
    }
    chip_t unprotected = *chip;
    if (is_for(place, "test") && place.reg != 0xE0) {
        expect_number(place, "the outcome of a write without TEST_PT",
                      write_register(&unprotected, place.reg, 0xA5).outcome, ACCESS_LOCKED);
        write_register(&unprotected, 0xE0, 0x01);
    }
    check_write(&unprotected, place, 0xA5);
    check_write(&unprotected, place, 0x5A);
}

// Checks every address of every page, both in the model's table and through the bus. The chip's
// registers must have their initial values.
static inline void check_every_register(chip_t *chip, const sheet_t *sheet) {
    ck_assert(!chip_awake(chip));
    for (size_t i = 0; i < COUNT_OF(PAGES_TRIED); i++) {
        select_page(chip, PAGES_TRIED[i]);
        for (unsigned reg = 0; reg < 256; reg++) {
            check_register(chip, place_in(sheet, PAGES_TRIED[i], reg));
        }
    }
}

static inline void fill_every_register(chip_t *chip, uint8_t value) {
    for (size_t i = 0; i < COUNT_OF(PAGES_TRIED); i++) {
        for (unsigned reg = 0; reg < 256; reg++) {
            put(chip, PAGES_TRIED[i], reg, value);
        }
    }
    ck_assert(chip_awake(chip));
}

// Checks that every byte of RAM depends on the seed of the power-on noise, and that no other
// register does.
static inline void check_ram(const sheet_t *sheet) {
    chip_t chips[4];
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        power_on(&chips[i], sheet->part, i);
    }
    for (size_t page = 0; page < COUNT_OF(PAGES_TRIED); page++) {
        for (unsigned reg = 0; reg < 256; reg++) {
            const sheet_place_t place = place_in(sheet, PAGES_TRIED[page], reg);
            bool varies = false;
            for (size_t i = 1; i < COUNT_OF(chips); i++) {
                varies |= held_value(&chips[i], place) != held_value(&chips[0], place);
            }
            expect_number(place, "whether the value depends on the seed", varies,
                          place.row != NULL && place.row->initial == RAM);
        }
    }
}

// Checks a part against its sheet twice: at power-on, and again after writing every register and
// restoring the initial values. `reset` restores them. If it is null, a power cycle is used
// instead.
static inline void check_sheet(const sheet_t *sheet, void (*reset)(chip_t *chip)) {
    chip_t chip;
    power_on(&chip, sheet->part, 0);
    expect_number(place_in(sheet, 0, 0xFD), "the page at power-on",
                  held_value(&chip, place_in(sheet, 0, 0xFD)), 0);
    check_every_register(&chip, sheet);
    fill_every_register(&chip, 0xFF);
    if (reset != NULL) {
        reset(&chip);
    } else {
        chip_power_cycle(&chip, 0);
    }
    check_every_register(&chip, sheet);
    check_ram(sheet);
}

#endif
