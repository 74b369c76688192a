// The Cortex-M core, which runs the firmware's machine code on the Unicorn emulator.
//
// Unicorn runs code one basic block (a straight run of instructions) at a time, and does not count
// cycles. So time is estimated: a basic block takes one clock cycle per byte of code, plus two for
// each access to a peripheral. Interrupts are taken between basic blocks. While the core sleeps,
// time jumps to the next event.
#ifndef FRONTENDS_FIRMWARE_STM32_CORE_H
#define FRONTENDS_FIRMWARE_STM32_CORE_H

#include "frontends/firmware/stm32/accesses.h"

typedef enum {
    CORE_RUNNING,
    CORE_HALTED, // The firmware is in a branch to itself, with interrupts off.
    // The firmware jumped to ST's bootloader, as a keyboard does in order to be flashed.
    CORE_IN_BOOTLOADER,
    // The firmware used an instruction that this core lacks, but another Cortex-M may have.
    CORE_UNDEFINED,
    CORE_CRASHED
} core_state_t;

// Something that the firmware did which deserves a message but does not end the run. Only the first
// occurrence is recorded.
typedef struct {
    bool has_happened;
    uint64_t time_ns;
    uint32_t code_address;
    uint32_t data_address; // The address written, if the incident is a write.
} stm32_incident_t;

typedef struct {
    core_state_t state;
    uint64_t end_ns;  // The time at which the core halted or crashed.
    uint32_t address; // The start of the basic block that ran last.
    char cause[256];  // Why the core stopped, as a clause such as "it halted with interrupts off".
    accesses_t accesses;
    uint64_t asleep_since_ns; // When the core went to sleep, or NEVER while it is awake.
    stm32_incident_t deep_sleep;
    // A write to the low addresses where the flash is aliased, as a null pointer causes.
    stm32_incident_t null_write;
    stm32_incident_t flash_write; // A write to flash while flash programming was off.
} core_status_t;

typedef struct core core_t;

typedef enum { SKIP_IDLE_LOOPS, RUN_EVERY_INSTRUCTION } core_pace_t;

// Creates a core for `mcu`, which must outlive it. Returns null if Unicorn cannot be started.
// `pace` affects only how fast the simulation runs, never its results.
core_t *core_open(stm32_mcu_t *mcu, core_pace_t pace);
void core_close(core_t *core);

// Runs the firmware until about `until_ns`. Returns earlier if the firmware halts or crashes, or if
// the crystal's frequency has to be guessed (see `needs_crystal_guess` in mcu.h).
const core_status_t *core_run(core_t *core, uint64_t until_ns);

#endif
