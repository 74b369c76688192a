// The function through which the core passes the firmware's stores to the flash controller.
#ifndef FRONTENDS_FIRMWARE_STM32_FLASH_H
#define FRONTENDS_FIRMWARE_STM32_FLASH_H

#include "frontends/firmware/stm32/mcu.h"

// Programs the flash, which can only clear bits. Returns false, and changes nothing, if programming
// is not enabled or the address is not in the flash.
bool flash_program(stm32_mcu_t *mcu, uint32_t address, unsigned size, uint64_t value);

#endif
