// Simulates a 24-series EEPROM on the same I2C bus as the LED drivers. Some keyboards keep their
// settings and keymap in one.
//
// The simulated EEPROM has no write pages, and is never busy. It starts filled with zeros, not FFh.
// Otherwise VIA's firmware would spend 5 ms on clearing each byte, and a Moonlander would stay dark
// for over a minute.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_I2C_EEPROM_H
#define FRONTENDS_FIRMWARE_PROCESSOR_I2C_EEPROM_H

#include "frontends/firmware/harness.h"

// Tracks the first message to each of the eight EEPROM addresses, 0x50 to 0x57. It is used to
// detect an EEPROM on a board that the user has not described.
typedef struct {
    uint8_t addresses_used; // one bit for each of the eight addresses that has had a message
    // The current message is the first to its address, and has had no more than two bytes so far.
    bool is_first_message;
    uint8_t address_byte;
    uint8_t length, bytes[2];
} eeprom_watch_t;

typedef struct {
    const sim_t *sim;
    bool board_is_described;
    eeprom_watch_t watch;
    bool fitted, was_used, is_addressed;
    uint8_t address, address_bytes;
    uint8_t address_bytes_to_come;
    uint16_t pointer;
    uint8_t bytes[UINT16_MAX + 1];
} i2c_eeprom_t;

// Sets up the board's EEPROM, if it has one. If the user has not described the board, an EEPROM is
// added later, as soon as the firmware is seen to use one.
void i2c_eeprom_init(i2c_eeprom_t *eeprom, harness_t *harness);

// Call this with each byte that the processor writes to the bus. It returns true if the byte is for
// the EEPROM. The caller must not pass such a byte on to the chips, because it would be reported as
// traffic for a chip at the wrong address.
bool i2c_eeprom_takes(i2c_eeprom_t *eeprom, bool is_address, uint8_t value);

// Reads the next byte from the EEPROM. Call it only while `is_addressed` is set.
uint8_t i2c_eeprom_read(i2c_eeprom_t *eeprom);

#endif
