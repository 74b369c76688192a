// What the two I2C blocks share: their turn on the one bus, and the time that a step takes.
#ifndef FRONTENDS_FIRMWARE_STM32_PERIPHERALS_I2C_MASTER_H
#define FRONTENDS_FIRMWARE_STM32_PERIPHERALS_I2C_MASTER_H

#include "frontends/firmware/stm32/mcu.h"

// What is going over the wires. Between steps the master holds SCL low, or the bus is free.
typedef enum { I2C_NO_STEP, I2C_START, I2C_ADDRESS, I2C_WRITE, I2C_READ, I2C_STOP } i2c_step_t;

enum { I2C_EVENT_LINE, I2C_ERROR_LINE };

static inline bool i2c_has_bus(const peripheral_t *self) {
    return self->mcu->bus_owner == self;
}

// Has the block woken when the step is done.
static inline i2c_step_t i2c_begin(peripheral_t *self, i2c_step_t step, uint64_t period_ns) {
    const unsigned bits = step == I2C_START || step == I2C_STOP ? 1 : BYTE_BITS;
    peripheral_wake_at(self, self->mcu->now_ns + bits * period_ns);
    return step;
}

// Sends a START, unless another block is in a transfer or there is no board.
static inline bool i2c_try_start(peripheral_t *self) {
    mcu_t *mcu = self->mcu;
    if (mcu->wiring == NULL || (mcu->bus_owner != NULL && !i2c_has_bus(self))) {
        return false;
    }
    mcu->bus_owner = self;
    wiring_start(mcu->wiring, mcu->now_ns);
    return true;
}

static inline void i2c_release_bus(peripheral_t *self) {
    if (i2c_has_bus(self)) {
        wiring_stop(self->mcu->wiring, self->mcu->now_ns);
        self->mcu->bus_owner = NULL;
    }
}

#endif
