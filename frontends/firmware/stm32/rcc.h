// The functions of the RCC (reset and clock control) that are used to guess and set the crystal's
// frequency.
#ifndef FRONTENDS_FIRMWARE_STM32_RCC_H
#define FRONTENDS_FIRMWARE_STM32_RCC_H

#include "frontends/firmware/stm32/mcu.h"

enum { MHZ = 1000000, USB_HZ = 48 * MHZ, DEFAULT_CRYSTAL_HZ = 8 * MHZ };

// The clock rates that the RCC's current settings would produce from a given crystal.
typedef struct {
    uint64_t core_hz, apb1_hz;
    uint64_t usb_hz; // The USB clock, or 0 if it is not derived from the crystal.
    // True if USB has its own PLL divider. A crystal that gives USB exactly 48 MHz is then a strong
    // guess, because the firmware set that divider on purpose.
    bool usb_has_own_divider;
    bool is_overclocked;
    bool pll_input_is_out_of_range;
} clock_rates_t;

clock_rates_t rcc_rates_with(const stm32_mcu_t *mcu, uint32_t crystal_hz);

bool rcc_runs_from_crystal(const stm32_mcu_t *mcu);

// Sets the crystal's frequency once it has been guessed, and recomputes the clocks.
void rcc_set_crystal(stm32_mcu_t *mcu, uint32_t crystal_hz);

#endif
