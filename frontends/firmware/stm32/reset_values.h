// The reset values of each STM32 series' registers, for those that do not reset to zero.
#ifndef FRONTENDS_FIRMWARE_STM32_RESET_VALUES_H
#define FRONTENDS_FIRMWARE_STM32_RESET_VALUES_H

#include "frontends/firmware/stm32/model.h"

extern const reset_value_t F0_RESET_VALUES[], F1_RESET_VALUES[], F3_RESET_VALUES[],
    F4_RESET_VALUES[], L4_RESET_VALUES[];

#endif
