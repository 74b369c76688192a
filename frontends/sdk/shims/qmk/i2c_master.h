// QMK's I2C functions, which talk to the board that is attached to the shims. As in QMK, `address`
// is the 7-bit address shifted left by one. `timeout` is ignored.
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

// The names that older versions of QMK use.
#define i2c_writeReg i2c_write_register
#define i2c_readReg i2c_read_register

// The functions below are weak symbols, so a program may define its own versions. If it declares
// them with different signatures, it must define IS31SIM_OWN_NAMES to leave these out.
#ifndef IS31SIM_OWN_NAMES
i2c_status_t i2c_transmit_P(uint8_t address, const uint8_t *data, uint16_t length,
                            uint16_t timeout);

// These two functions send a 16-bit register address, high byte first.
i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t *data,
                                  uint16_t length, uint16_t timeout);
i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t *data, uint16_t length,
                                 uint16_t timeout);

// ---- Functions from older versions of QMK

#define i2c_writeReg16 i2c_write_register16
#define i2c_readReg16 i2c_read_register16

// The byte-at-a-time functions of QMK's AVR driver. Combine the address for i2c_start with
// I2C_WRITE or I2C_READ. The read functions return the byte that was read.
#define I2C_WRITE 0x00
#define I2C_READ 0x01
i2c_status_t i2c_start(uint8_t address, uint16_t timeout);
i2c_status_t i2c_write(uint8_t data, uint16_t timeout);
int16_t i2c_read_ack(uint16_t timeout);
int16_t i2c_read_nack(uint16_t timeout);
void i2c_stop(void);

// On ChibiOS, i2c_start had no timeout parameter, and only turned the I2C controller on. The macro
// selects that version when i2c_start is called with one argument.
i2c_status_t is31sim_qmk_start_controller(uint8_t address);
#define IS31SIM_QMK_THIRD(first, second, third, ...) third
#define i2c_start(...)                                                                             \
    IS31SIM_QMK_THIRD(__VA_ARGS__, i2c_start, is31sim_qmk_start_controller, 0)(__VA_ARGS__)
#endif

#ifdef __cplusplus
}
#endif

#endif
