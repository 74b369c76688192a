// The scan of a chip with no effects of its own, whose picture changes only when it is written to.
#ifndef MODEL_STILL_H
#define MODEL_STILL_H

#include "model/chip.h"

// Fills in the duty of each column of a row, from the registers.
typedef void row_duties_t(const chip_t *chip, unsigned row, uint16_t *restrict duty);

// INTB is left for the engine to fill in.
pins_t still_tick(chip_t *chip, row_duties_t *row_duties);
void still_advance(chip_t *chip, uint64_t ticks, row_duties_t *row_duties);

// Rows beyond the scan are dark.
void still_picture(const chip_t *chip, row_duties_t *row_duties, picture_t *picture);

#endif
