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

// A program may define any of the rest itself. One that declares them otherwise leaves them out.
#ifndef IS31SIM_OWN_NAMES
i2c_status_t i2c_transmit_P(uint8_t address, const uint8_t *data, uint16_t length,
                            uint16_t timeout);

// The register's number goes out with its high byte first.
i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t *data,
                                  uint16_t length, uint16_t timeout);
i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t *data, uint16_t length,
                                 uint16_t timeout);

// ---- Older versions.

#define i2c_writeReg16 i2c_write_register16
#define i2c_readReg16 i2c_read_register16

// A byte at a time, as on an AVR. The address has one of these bits, and the reads give the byte.
#define I2C_WRITE 0x00
#define I2C_READ 0x01
i2c_status_t i2c_start(uint8_t address, uint16_t timeout);
i2c_status_t i2c_write(uint8_t data, uint16_t timeout);
int16_t i2c_read_ack(uint16_t timeout);
int16_t i2c_read_nack(uint16_t timeout);
void i2c_stop(void);

// On ChibiOS, i2c_start took no timeout, and only switched the controller on.
i2c_status_t is31sim_qmk_start_controller(uint8_t address);
#define IS31SIM_QMK_THIRD(first, second, third, ...) third
#define i2c_start(...)                                                                             \
    IS31SIM_QMK_THIRD(__VA_ARGS__, i2c_start, is31sim_qmk_start_controller, 0)(__VA_ARGS__)
#endif

#ifdef __cplusplus
}
#endif

#endif
