// Finds firmware that waits for what will never come.
//
// Every few milliseconds the processor's state is noted. If it soon comes round to the same state,
// it is in a loop that makes no progress of its own, and what that loop reads tells what it waits
// for. Waiting for a pin, for input or for a running timer is no hang, and nor is doing nothing.
#ifndef FRONTENDS_FIRMWARE_AVR_HANG_H
#define FRONTENDS_FIRMWARE_AVR_HANG_H

#include "frontends/firmware/avr/twi.h"

enum { GENERAL_REGISTERS = 32, MAX_RAM_END = 0x20FF };

typedef struct {
    avr_flashaddr_t pc;
    uint8_t registers[GENERAL_REGISTERS], flags[8], stack_pointer[2];
} processor_state_t;

// What one loop does.
typedef struct {
    processor_state_t start;
    uint8_t depth; // of interrupt handlers
    uint64_t since_ns;
    avr_cycle_count_t since;
    unsigned steps; // of this lap
    bool repeats, decides, reads_ram, allows_interrupts;
    const struct polled_register *polled; // the last that it read, or null
    uint16_t polled_address;
    uint8_t polled_value;
} loop_t;

typedef enum { HANG_NONE, HANG_LIKELY, HANG_CERTAIN } hang_verdict_t;

typedef struct {
    const machine_t *machine;
    const twi_t *twi;
    bool watching; // hang_watch_step must come before each instruction
    avr_cycle_count_t next_look;
    loop_t loop;
    uint8_t ram[MAX_RAM_END + 1]; // when the loop first came round
    hang_verdict_t verdict;
    char words[256]; // of the wait at the last look, if any: "at 0x0100 for a pin (PIND)"
} hang_watch_t;

// Begins to watch, if it is time. It is called now and then.
void hang_watch_look(hang_watch_t *watch);

// A hang is certain if interrupts are off. If they are on, a handler could yet end the wait, so it
// is only likely, after two seconds, and the verdict is withdrawn if the loop is left.
void hang_watch_step(hang_watch_t *watch);

#endif
