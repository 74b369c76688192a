#include <is31sim_shim.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/firmware/shims/qmk/i2c_master.h"

static i2c_status_t transfer(uint8_t address, const uint8_t *out, size_t out_length, uint8_t *in,
                             size_t in_length) {
    is31sim_shim_wait(0);
    return is31sim_transfer(is31sim_shim_board(), address >> 1, out, out_length, in, in_length) ==
                   IS31SIM_OK
               ? I2C_STATUS_SUCCESS
               : I2C_STATUS_ERROR;
}

// The board's bus is always ready.
void i2c_init(void) {
}

i2c_status_t i2c_transmit(uint8_t address, const uint8_t *data, uint16_t length, uint16_t timeout) {
    (void)timeout;
    return transfer(address, data, length, NULL, 0);
}

i2c_status_t i2c_receive(uint8_t address, uint8_t *data, uint16_t length, uint16_t timeout) {
    (void)timeout;
    return transfer(address, NULL, 0, data, length);
}

i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *data, uint16_t length,
                                uint16_t timeout) {
    (void)timeout;
    uint8_t *message = data != NULL || length == 0 ? malloc(length + 1U) : NULL;
    if (message == NULL) {
        return I2C_STATUS_ERROR;
    }
    message[0] = reg;
    if (length > 0) {
        memcpy(message + 1, data, length);
    }
    const i2c_status_t status = transfer(address, message, length + 1U, NULL, 0);
    free(message);
    return status;
}

i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *data, uint16_t length,
                               uint16_t timeout) {
    (void)timeout;
    return transfer(address, &reg, 1, data, length);
}

i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout) {
    return i2c_transmit(address, NULL, 0, timeout);
}
