// Reads a 3741A's duties and scaling values, and rearranges them from register order into row
// order.
#include <string.h>

#include "model/is31fl3741a/engine.h"
#include "model/still.h"

// Returns a row's bytes for CS1-CS30, in the pair of pages that begins at `page`.
static const uint8_t *low_columns(const chip_t *chip, unsigned page, size_t row) {
    return &chip->registers[page + row / PG_FIRST_PAGE_SW][row % PG_FIRST_PAGE_SW * PG_LOW_CS];
}

// Returns a row's bytes for CS31-CS39, in the pair of pages that begins at `page`.
static const uint8_t *high_columns(const chip_t *chip, unsigned page, size_t row) {
    return &chip->registers[page + 1][PG_FIRST_HIGH_CS + row * PG_HIGH_CS];
}

void is31fl3741a_row_duties(const chip_t *chip, unsigned row, uint16_t *restrict duty) {
    const uint8_t *low = low_columns(chip, PG_PWM_1, row);
    const uint8_t *high = high_columns(chip, PG_PWM_1, row);
    for (unsigned column = 0; column < PG_LOW_CS; column++) {
        duty[column] = low[column];
    }
    for (unsigned column = 0; column < PG_HIGH_CS; column++) {
        duty[PG_LOW_CS + column] = high[column];
    }
}

unsigned is31fl3741a_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]) {
    still_picture(chip, is31fl3741a_row_duties, &pictures[0]);
    return 1;
}

void is31fl3741a_scaling(const chip_t *chip, uint8_t scaling[MAX_LEDS]) {
    memset(scaling, 0, MAX_LEDS);
    for (size_t row = 0; row < IS31FL3741A_SW; row++) {
        uint8_t *first = &scaling[row * IS31FL3741A_CS];
        memcpy(first, low_columns(chip, PG_SCALING_1, row), PG_LOW_CS);
        memcpy(first + PG_LOW_CS, high_columns(chip, PG_SCALING_1, row), PG_HIGH_CS);
    }
}
