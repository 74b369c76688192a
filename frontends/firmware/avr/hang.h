// Detects AVR firmware that has hung, which means that it is waiting for something that will never
// happen.
//
// Every few milliseconds, the processor's state is sampled. If the processor soon returns to
// exactly that state, it is in a loop that makes no progress by itself, and the addresses that the
// loop reads show what it is waiting for. Waiting for a pin, for input or for a running timer is
// not a hang. Nor is an idle loop that tests nothing.
#ifndef FRONTENDS_FIRMWARE_AVR_HANG_H
#define FRONTENDS_FIRMWARE_AVR_HANG_H

#include "frontends/firmware/avr/twi.h"

enum { GENERAL_REGISTERS = 32, MAX_RAM_END = 0x20FF };

typedef struct {
    avr_flashaddr_t pc;
    uint8_t registers[GENERAL_REGISTERS], flags[8], stack_pointer[2];
} processor_state_t;

// What has been observed about the loop that is being watched.
typedef struct {
    processor_state_t start;
    uint8_t depth; // how many interrupt handlers were running when the watch began
    uint64_t since_ns;
    avr_cycle_count_t since;
    unsigned steps; // the number of instructions so far in this iteration
    bool repeats, has_branch, reads_ram, allows_interrupts;
    // The peripheral register that the loop reads, or null. If it reads several, one that may still
    // change is preferred.
    const struct polled_register *polled;
    uint16_t polled_address;
    uint8_t polled_value;
} loop_t;

typedef enum { HANG_NONE, HANG_LIKELY, HANG_CERTAIN } hang_verdict_t;

typedef struct {
    const machine_t *machine;
    const twi_t *twi;
    bool watching; // while this is set, call hang_watch_step before each instruction
    avr_cycle_count_t next_sample;
    loop_t loop;
    uint8_t ram[MAX_RAM_END + 1]; // a copy of the RAM after the loop's first iteration
    hang_verdict_t verdict;
    // Describes the wait that the last sample found, such as "at address 0x0100 for a pin". It is
    // empty if there was no wait.
    char description[256];
} hang_watch_t;

// Takes a sample and starts to watch for a loop, if a sample is due. Call it regularly.
void hang_watch_sample(hang_watch_t *watch);

// Follows one instruction of the watched loop, and updates the verdict. With interrupts off, a hang
// is certain. With interrupts on, a handler could still end the wait, so the verdict is only
// HANG_LIKELY. That verdict needs a wait of two seconds, and is withdrawn if the firmware leaves
// the loop.
void hang_watch_step(hang_watch_t *watch);

#endif
