// Runs the firmware, and says what went wrong with it: crashes, hangs and restarts.
#ifndef FRONTENDS_FIRMWARE_AVR_EXECUTION_H
#define FRONTENDS_FIRMWARE_AVR_EXECUTION_H

#include "frontends/firmware/avr/twi.h"

// Returns the exit status.
int execute(machine_t *machine, const twi_t *twi, const options_t *options);

// Keeps simavr from printing, and makes its complaints the machine's `crash`.
void take_over_log(machine_t *machine);

#endif
