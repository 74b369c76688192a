// The interrupts that pins make: INTn and pin change. simavr's own keep no request that comes while
// it is disabled, have flags that cannot be cleared, and take a cycle's work for each low pin.
#ifndef FRONTENDS_FIRMWARE_AVR_PIN_INTERRUPTS_H
#define FRONTENDS_FIRMWARE_AVR_PIN_INTERRUPTS_H

#include <avr_extint.h>
#include <avr_ioport.h>

#include "frontends/firmware/avr/machine.h"

typedef struct {
    avr_int_vector_t *vector;          // null if the processor has no INTn of this number
    avr_int_vector_t low_level_vector; // the same, without the flag
    avr_regbit_t sense[2];
    uint8_t port, bit;
} external_interrupt_t;

typedef struct {
    peripheral_t peripheral;
    external_interrupt_t externals[EXTINT_COUNT];
    struct {
        avr_int_vector_t *vector; // null if the port has none
        avr_io_addr_t mask;
    } pin_changes[MAX_PORTS];
    uint8_t levels[MAX_PORTS];
} pin_interrupts_t;

void pin_interrupts_attach(pin_interrupts_t *interrupts, machine_t *machine);

// Gives the new levels of a port's pins.
void pin_interrupts_sense(pin_interrupts_t *interrupts, unsigned port, uint8_t levels);

#endif
