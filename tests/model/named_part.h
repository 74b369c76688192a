// Helpers that find a part by name and use literal register addresses. They are for the tests that
// must not depend on the model's own constants.
#ifndef TESTS_MODEL_NAMED_PART_H
#define TESTS_MODEL_NAMED_PART_H

#include <string.h>

#include "model/chip.h"
#include "tests/support/suite.h"

static inline part_id_t id_of_part(const char *name) {
    part_id_t id = 0;
    while (id < PART_COUNT && strcmp(part_get(id)->name, name) != 0) {
        id++;
    }
    ck_assert_msg(id < PART_COUNT, "there is no part %s", name);
    return id;
}

// Powers a chip on, at its part's lowest address. With a seed of 0, its RAM is all zeros.
static inline void power_on(chip_t *chip, const char *name, uint32_t seed) {
    const part_id_t id = id_of_part(name);
    chip_init(chip, id, part_get(id)->base_address, seed);
}

static inline access_t write_register(chip_t *chip, uint8_t reg, uint8_t value) {
    chip_start(chip, chip->address << 1);
    chip_write(chip, reg);
    const access_t access = chip_write(chip, value);
    chip_stop(chip);
    return access;
}

// Unlocks FDh, and selects a page. A part that has no lock ignores the unlock.
static inline void select_page(chip_t *chip, uint8_t page) {
    write_register(chip, 0xFE, 0xC5);
    write_register(chip, 0xFD, page);
}

#endif
