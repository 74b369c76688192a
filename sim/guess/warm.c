#include "sim/guess/warm.h"

void warm_fill(chip_t *chip, uint8_t reg, uint8_t value, unsigned count) {
    chip_start(chip, (uint8_t)(chip->address << 1));
    chip_write(chip, reg);
    for (unsigned done = 0; done < count; done++) {
        chip_write(chip, value);
    }
    chip_stop(chip);
}

void warm_select(chip_t *chip, uint8_t page) {
    warm_fill(chip, REG_LOCK, UNLOCK_KEY, 1); // nothing to a part that has no lock
    warm_fill(chip, REG_COMMAND, page, 1);
}
