// The parts of the processors that simavr lacks, and would take for plain memory.
#ifndef FRONTENDS_FIRMWARE_AVR_UNSIMULATED_H
#define FRONTENDS_FIRMWARE_AVR_UNSIMULATED_H

#include "frontends/firmware/avr/machine.h"

typedef struct {
    peripheral_t peripheral;
    bool told_of_prescaler;
} unsimulated_t;

// Firmware that comes to depend on one is stopped, with its name in the machine's `lacking`.
void unsimulated_attach(unsimulated_t *unsimulated, machine_t *machine);

#endif
