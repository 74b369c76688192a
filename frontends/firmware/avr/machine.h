// simavr's processor beside the board: what the peripherals of our own are built on.
#ifndef FRONTENDS_FIRMWARE_AVR_MACHINE_H
#define FRONTENDS_FIRMWARE_AVR_MACHINE_H

#include "frontends/firmware/avr/mcu.h"
#include "frontends/firmware/harness.h"

enum { MAX_VECTORS = 64 };

typedef struct {
    const mcu_t *mcu;
    avr_t *avr;
    harness_t *harness;
    const char *crash;   // null, or what the firmware did: "it read outside its RAM"
    const char *lacking; // null, or what it needs that is not simulated: "Timer 4"
    uint64_t held;       // a bit for each vector that machine_hold_interrupt holds
    avr_int_vector_t *held_vectors[MAX_VECTORS];
} machine_t;

// A peripheral's struct begins with this.
typedef struct {
    avr_io_t io;
    machine_t *machine;
} peripheral_t;

// `reset` is called now and at each reset, which also clears the registers and simavr's timers.
void machine_attach(machine_t *machine, peripheral_t *peripheral, void (*reset)(avr_io_t *));

// Takes a register away from simavr. Either function may be null, for a plain byte. They are given
// the peripheral.
void machine_claim(peripheral_t *peripheral, avr_io_addr_t address, avr_io_read_t read,
                   avr_io_write_t write);

uint64_t machine_now(const machine_t *machine);

// The first cycle that is not before that time.
avr_cycle_count_t machine_cycle_at(const machine_t *machine, uint64_t time_ns);

// Lets the board catch up with the processor, and has that done again in time for INTB to change.
// It follows whatever is done to the chips.
void machine_follow_board(machine_t *machine);

// simavr forgets a request once its handler is entered. One that follows a level must come again
// for as long as it is held, so machine_repeat_interrupts goes between any two instructions.
void machine_hold_interrupt(machine_t *machine, avr_int_vector_t *vector, bool held);
void machine_repeat_interrupts(machine_t *machine);

#endif
