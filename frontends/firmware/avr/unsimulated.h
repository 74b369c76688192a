// Detects the use of AVR features that simavr lacks: Timer 4 and the clock prescaler. simavr would
// treat their registers as plain memory, without any warning.
#ifndef FRONTENDS_FIRMWARE_AVR_UNSIMULATED_H
#define FRONTENDS_FIRMWARE_AVR_UNSIMULATED_H

#include "frontends/firmware/avr/machine.h"

typedef struct {
    avr_peripheral_t peripheral;
    bool reported_prescaler;
} unsimulated_t;

// Watches those registers. Firmware that depends on Timer 4 is stopped, and the machine's
// `missing_feature` names the register. Firmware that divides its clock only gets a message.
void unsimulated_attach(unsimulated_t *unsimulated, machine_t *machine);

#endif
