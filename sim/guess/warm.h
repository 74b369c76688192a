// For a capture that missed the initialisation: the writes by which a family sets a chip up as a
// driver would have. They do not count as the firmware's.
#ifndef SIM_GUESS_WARM_H
#define SIM_GUESS_WARM_H

#include "model/chip.h"

void warm_select(chip_t *chip, uint8_t page);

// Writes one value to so many registers of the selected page.
void warm_fill(chip_t *chip, uint8_t reg, uint8_t value, unsigned count);

#endif
