// The code that both designs of I2C peripheral share: taking turns on the single bus, sending and
// receiving bytes, and timing each step of a transfer.
#ifndef FRONTENDS_FIRMWARE_STM32_PERIPHERALS_I2C_MASTER_H
#define FRONTENDS_FIRMWARE_STM32_PERIPHERALS_I2C_MASTER_H

#include "frontends/firmware/stm32/mcu.h"

// The step that is in progress on the bus. Between steps, either the master holds SCL low or the
// bus is free.
typedef enum { I2C_NO_STEP, I2C_START, I2C_ADDRESS, I2C_WRITE, I2C_READ, I2C_STOP } i2c_step_t;

enum { I2C_EVENT_IRQ, I2C_ERROR_IRQ };

static inline bool i2c_has_bus(const stm32_peripheral_t *self) {
    return self->mcu->bus.owner == self;
}

// Starts timing a step, and schedules the peripheral to be woken when the step ends. `period_ns` is
// the period of SCL. Returns `step`.
i2c_step_t i2c_begin(stm32_peripheral_t *self, i2c_step_t step, uint64_t period_ns);

// Sends a START and returns true. Returns false if another I2C peripheral has the bus, or if this
// is a trial run with no board.
bool i2c_try_start(stm32_peripheral_t *self);

// Send an address byte or a data byte. Both functions return true if it is acknowledged.
bool i2c_send_address(stm32_peripheral_t *self, uint8_t byte);
bool i2c_send(stm32_peripheral_t *self, uint8_t byte);

uint8_t i2c_receive(stm32_peripheral_t *self, bool acknowledge);

// Sends a STOP if this peripheral has a transfer open.
void i2c_release_bus(stm32_peripheral_t *self);

#endif
