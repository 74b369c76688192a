// Prints the firmware's serial output on standard output.
#ifndef FRONTENDS_FIRMWARE_AVR_SERIAL_H
#define FRONTENDS_FIRMWARE_AVR_SERIAL_H

#include "frontends/firmware/avr/machine.h"

void serial_print(uint8_t byte);

// Connects the UART, so that every byte that it sends is printed.
void serial_attach(machine_t *machine);

#endif
