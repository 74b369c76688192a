// QMK's I2C master, on the shims' board. Addresses come shifted left by one. Nothing times out.
#ifndef IS31SIM_QMK_I2C_MASTER_H
#define IS31SIM_QMK_I2C_MASTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int16_t i2c_status_t;

#define I2C_STATUS_SUCCESS 0
#define I2C_STATUS_ERROR (-1)
#define I2C_STATUS_TIMEOUT (-2)
#define I2C_TIMEOUT_IMMEDIATE 0
#define I2C_TIMEOUT_INFINITE 0xFFFF

void i2c_init(void);
i2c_status_t i2c_transmit(uint8_t address, const uint8_t *data, uint16_t length, uint16_t timeout);
i2c_status_t i2c_receive(uint8_t address, uint8_t *data, uint16_t length, uint16_t timeout);
i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *data, uint16_t length,
                                uint16_t timeout);
i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *data, uint16_t length,
                               uint16_t timeout);
i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout);

// The names in older versions.
#define i2c_writeReg i2c_write_register
#define i2c_readReg i2c_read_register

#ifdef __cplusplus
}
#endif

#endif
