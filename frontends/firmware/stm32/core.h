// The Cortex-M core, on Unicorn.
//
// Time is estimated: a block of code takes a clock cycle for each of its bytes. Interrupts are
// taken between blocks. While the core sleeps, or branches to itself, time jumps to the next event.
#ifndef FRONTENDS_FIRMWARE_STM32_CORE_H
#define FRONTENDS_FIRMWARE_STM32_CORE_H

#include "frontends/firmware/stm32/accesses.h"

typedef enum {
    CORE_RUNNING,
    CORE_HALTED,        // in a branch to itself, with interrupts off
    CORE_IN_BOOTLOADER, // it jumped to ST's, as a keyboard does to be flashed
    CORE_UNDEFINED,     // it met an instruction that this core lacks, and another may have
    CORE_CRASHED
} core_state_t;

typedef struct {
    core_state_t state;
    uint32_t address; // of the block of code that ran last
    char cause[160];  // of a crash or an undefined instruction, as a clause
    accesses_t accesses;
} core_status_t;

typedef struct core core_t;

// Null if Unicorn fails. The mcu must outlive it.
core_t *core_open(mcu_t *mcu);
void core_close(core_t *core);

// Runs until about that time, or until it stops for good.
const core_status_t *core_run(core_t *core, uint64_t until_ns);

#endif
