// Works out what stalled firmware is waiting for, from its latest accesses to peripherals, and
// describes that for the user.
#ifndef FRONTENDS_FIRMWARE_STM32_STALL_H
#define FRONTENDS_FIRMWARE_STM32_STALL_H

#include "frontends/firmware/stm32/accesses.h"

typedef struct {
    uint64_t length_ns;  // How long the stall has lasted, or 0 if the firmware has not stalled.
    bool is_polling;     // The firmware keeps reading a register, as opposed to having gone quiet.
    bool on_unsimulated; // The firmware is waiting for a peripheral that is not simulated.
    // The firmware is waiting for the I2C bus, or holding it, and the bus is making no progress.
    bool on_bus;
    // What the firmware is waiting for, such as "CAN, which is not simulated". Empty for a stall on
    // the I2C bus.
    char subject[64];
    // The description for the user, such as "it has been waiting since 0.010000 s for CAN ...".
    char clause[384];
} stall_t;

stall_t stall_find(const accesses_t *accesses, stm32_mcu_t *mcu);

#endif
