#include "frontends/firmware/stm32/peripherals/i2c_master.h"

static void note_step(stm32_mcu_t *mcu) {
    mcu->bus.steps++;
    mcu->bus.last_step_ns = mcu->now_ns;
}

i2c_step_t i2c_begin(stm32_peripheral_t *self, i2c_step_t step, uint64_t period_ns) {
    stm32_mcu_t *mcu = self->mcu;
    const unsigned bits = step == I2C_START || step == I2C_STOP ? 1 : BYTE_BITS;
    const uint64_t pause_ns = mcu->now_ns - mcu->bus.last_step_ns;
    if (i2c_has_bus(self) && pause_ns > mcu->bus.longest_pause_ns) {
        mcu->bus.longest_pause_ns = pause_ns;
    }
    peripheral_wake_at(self, mcu->now_ns + bits * period_ns);
    return step;
}

bool i2c_try_start(stm32_peripheral_t *self) {
    stm32_mcu_t *mcu = self->mcu;
    mcu->clues.uses_i2c = true;
    if (mcu->wiring == NULL || (mcu->bus.owner != NULL && !i2c_has_bus(self))) {
        return false;
    }
    mcu->bus.owner = self;
    mcu->bus.address_was_nacked = false;
    note_step(mcu);
    wiring_start(mcu->wiring, mcu->now_ns);
    return true;
}

bool i2c_send_address(stm32_peripheral_t *self, uint8_t byte) {
    i2c_bus_t *bus = &self->mcu->bus;
    bus->address = byte >> 1;
    bus->address_was_nacked = !i2c_send(self, byte);
    return !bus->address_was_nacked;
}

bool i2c_send(stm32_peripheral_t *self, uint8_t byte) {
    note_step(self->mcu);
    return wiring_write(self->mcu->wiring, self->mcu->now_ns, byte);
}

uint8_t i2c_receive(stm32_peripheral_t *self, bool acknowledge) {
    note_step(self->mcu);
    return wiring_read(self->mcu->wiring, self->mcu->now_ns, acknowledge);
}

void i2c_release_bus(stm32_peripheral_t *self) {
    stm32_mcu_t *mcu = self->mcu;
    if (i2c_has_bus(self)) {
        note_step(mcu);
        wiring_stop(mcu->wiring, mcu->now_ns);
        mcu->bus.owner = NULL;
    }
}
