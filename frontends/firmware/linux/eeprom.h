// A simulated 24-series EEPROM for `is31sim run --eeprom`. Memory modules and monitors have one at
// 0x50, which is also an LED driver's address. Use it to test that a program meant for an LED
// driver does not overwrite an EEPROM.
#ifndef FRONTENDS_FIRMWARE_LINUX_EEPROM_H
#define FRONTENDS_FIRMWARE_LINUX_EEPROM_H

#include "sim/bus.h"

// The EEPROM's state. A zeroed struct means that there is no EEPROM on the bus.
typedef struct {
    bool is_fitted, was_addressed;
    uint8_t address;
    size_t size; // in bytes; an EEPROM of more than 256 bytes uses two-byte memory addresses
    size_t pointer;
    uint64_t busy_until_ns;
    size_t bytes_written;
    uint8_t original[UINT16_MAX + 1], bytes[UINT16_MAX + 1];
} eeprom_t;

// Sets up the EEPROM from the value of --eeprom, which is "ADDR[,FILE]". Without a file it is a
// blank 24C02 (256 bytes). The file is never written.
bool eeprom_init(eeprom_t *eeprom, const char *option, problem_t *problem);

// Handles a message that is addressed to the EEPROM. Like a real EEPROM, it stores a write only if
// the message ends with a STOP, and then does not acknowledge its address for 5 ms.
bus_result_t eeprom_answer(eeprom_t *eeprom, const bus_message_t *message, bool stops,
                           uint64_t now_ns);

// Prints on standard error how many bytes the program wrote to the EEPROM, and how many changed.
void eeprom_report_writes(const eeprom_t *eeprom);

#endif
