// Helpers that write and read registers through a chip's bus interface, for tests that use a chip
// without a sim.
#ifndef TESTS_MODEL_ACCESS_H
#define TESTS_MODEL_ACCESS_H

#include "model/interrupts.h"
#include "model/is31fl3731/engine.h"
#include "model/is31fl3733/engine.h"
#include "model/is31fl3741a/engine.h"
#include "model/matrix.h"
#include "model/snled27351/engine.h"
#include "tests/support/suite.h"

static inline void put(chip_t *chip, uint8_t page, uint8_t reg, uint8_t value) {
    const uint8_t messages[][2] = {{REG_LOCK, UNLOCK_KEY}, {REG_COMMAND, page}, {reg, value}};
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        chip_start(chip, chip->address << 1);
        chip_write(chip, messages[i][0]);
        chip_write(chip, messages[i][1]);
    }
}

static inline access_t get(chip_t *chip, uint8_t reg) {
    chip_start(chip, chip->address << 1);
    chip_write(chip, reg);
    chip_start(chip, chip->address << 1 | 1);
    return chip_read(chip);
}

#endif
