// The parts of SMBus that go beyond plain I2C: the limit on a block's size, and packet error
// checking. They are needed to read i2c-tools commands and ftrace logs.
#ifndef TRACES_SMBUS_H
#define TRACES_SMBUS_H

#include <stddef.h>
#include <stdint.h>

enum { SMBUS_MAX_BLOCK = 32 };

// Returns the packet error code (PEC) of a write, which is a CRC-8 over the address byte and the
// data.
static inline uint8_t smbus_error_code(uint8_t address, const uint8_t *bytes, size_t count) {
    unsigned crc = 0;
    for (size_t i = 0; i <= count; i++) {
        crc ^= i == 0 ? (unsigned)address << 1 : bytes[i - 1];
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc << 1 ^ (crc & 0x80 ? 0x07 : 0)) & 0xFF;
        }
    }
    return (uint8_t)crc;
}

#endif
