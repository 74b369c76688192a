// The core's accesses to peripherals, and what they show of what the firmware is doing.
#ifndef FRONTENDS_FIRMWARE_STM32_ACCESSES_H
#define FRONTENDS_FIRMWARE_STM32_ACCESSES_H

#include "frontends/firmware/stm32/mcu.h"

// Accesses to one register, or to one peripheral that is not simulated, with no others in between.
typedef struct {
    uint32_t address;      // 0: there has been none
    uint32_t code_address; // of the block of code that made the last
    uint64_t first_ns, last_ns, reads;
} access_run_t;

// It starts zeroed.
typedef struct {
    access_run_t polling;    // reads that follow each other closely
    access_run_t foreground; // the last, leaving out those that go on while firmware is stuck
    uint32_t first_reserved; // an address at which the model has nothing, or 0
    bool used_gpio, gpio_had_clock; // at the first use
} accesses_t;

// Addresses at which there is nothing read as zero. Both take the bit-band aliases too.
uint32_t access_read(accesses_t *accesses, mcu_t *mcu, uint32_t code_address, uint32_t address,
                     unsigned size);
void access_write(accesses_t *accesses, mcu_t *mcu, uint32_t code_address, uint32_t address,
                  unsigned size, uint32_t value);

#endif
