// Shows what the firmware prints, on standard output.
#ifndef FRONTENDS_FIRMWARE_AVR_SERIAL_H
#define FRONTENDS_FIRMWARE_AVR_SERIAL_H

#include "frontends/firmware/avr/machine.h"

void serial_print(uint8_t byte);

// Has all that the UART sends printed.
void serial_attach(machine_t *machine);

#endif
