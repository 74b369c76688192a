// Simulates the AVR's I/O ports, and what is wired to them: SDB, INTB, the pull-up resistors of the
// I2C bus, and the keys.
#ifndef FRONTENDS_FIRMWARE_AVR_PORTS_H
#define FRONTENDS_FIRMWARE_AVR_PORTS_H

#include "frontends/firmware/avr/choice.h"
#include "frontends/firmware/avr/pin_interrupts.h"
#include "frontends/firmware/processor/key_matrix.h"

typedef struct {
    avr_peripheral_t peripheral;
    pin_interrupts_t interrupts;
    listener_t listener;
    mcu_pin_t sdb, intb;
    bool sdb_level;
    pin_set_t pulled_up; // the pins that have a pull-up resistor on the board
    key_matrix_t matrix;
    key_set_t keys_down;
    uint8_t levels[MAX_PORTS];
    avr_irq_t *simavr_pins[MAX_PORTS]; // simavr's pin signals, which its timers use as inputs
} ports_t;

void ports_attach(ports_t *ports, machine_t *machine, const mcu_choice_t *choice);

#endif
