// Guesses the frequency of the STM32's crystal. A firmware image does not state it, but the clock
// settings make sense for only a few frequencies. Each whole number of MHz from 4 to 32 is scored,
// for example on whether it gives USB 48 MHz, and the best one wins.
#ifndef FRONTENDS_FIRMWARE_STM32_CRYSTAL_H
#define FRONTENDS_FIRMWARE_STM32_CRYSTAL_H

#include "frontends/firmware/stm32/mcu.h"

// Guesses the crystal's frequency, sets it in `mcu`, and tells the user what was guessed and why.
void crystal_guess(stm32_mcu_t *mcu, const image_t *image);

#endif
