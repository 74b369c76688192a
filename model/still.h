// Runs the scan for a chip that has no effects, and whose picture therefore changes only when a
// register is written. The 3741A and the SNLED27351 use it.
#ifndef MODEL_STILL_H
#define MODEL_STILL_H

#include "model/chip.h"

// The family's callback that reads the duty of each column of a row from the registers.
typedef void row_duties_t(const chip_t *chip, unsigned row, uint16_t *restrict duty);

// Runs one tick, and returns the state of the pins. The caller must fill in INTB.
pins_t still_tick(chip_t *chip, row_duties_t *row_duties);
void still_advance(chip_t *chip, uint64_t ticks, row_duties_t *row_duties);

// Fills in the picture that the chip shows. Rows that the scan leaves out are dark.
void still_picture(const chip_t *chip, row_duties_t *row_duties, picture_t *picture);

#endif
