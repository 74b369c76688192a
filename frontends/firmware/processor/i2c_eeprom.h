// A 24-series EEPROM on the LED drivers' bus, where some keyboards keep their settings and keymap.
// It has no pages, and is never busy. It starts with zeros, because VIA would otherwise spend 5 ms
// on clearing each byte, and keep a Moonlander dark for over a minute.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_I2C_EEPROM_H
#define FRONTENDS_FIRMWARE_PROCESSOR_I2C_EEPROM_H

#include "sim/board/keyboard.h"

typedef struct {
    bool fitted, was_used;
    uint8_t address, address_bytes;
    uint8_t address_bytes_to_come;
    uint16_t pointer;
    uint8_t bytes[UINT16_MAX + 1];
} i2c_eeprom_t;

// If the board has none, it answers at no address.
void i2c_eeprom_init(i2c_eeprom_t *eeprom, const board_eeprom_t *fitted);

// Begins a message, if the 7-bit address is its own.
bool i2c_eeprom_select(i2c_eeprom_t *eeprom, uint8_t address);

void i2c_eeprom_write(i2c_eeprom_t *eeprom, uint8_t value);
uint8_t i2c_eeprom_read(i2c_eeprom_t *eeprom);

#endif
