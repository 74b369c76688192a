// The private state and functions of the core, shared by core.c, core_blocks.c and core_memory.c.
#ifndef FRONTENDS_FIRMWARE_STM32_CORE_PARTS_H
#define FRONTENDS_FIRMWARE_STM32_CORE_PARTS_H

#include "frontends/firmware/stm32/core.h"
#include "frontends/firmware/stm32/idle_loop.h"

enum { WINDOW_COUNT = 3, PLAIN_BLOCK_SLOTS = 16384 };

// A range of memory-mapped I/O addresses, whose accesses go to the peripherals.
typedef struct {
    core_t *core;
    uint32_t base;
} mmio_window_t;

typedef enum { AWAKE, WAITING_FOR_INTERRUPT, WAITING_FOR_EVENT } sleep_t;

struct core {
    uc_engine *uc;
    uc_context *at_reset;
    stm32_mcu_t *mcu;
    core_pace_t pace;
    uint64_t until_ns;
    // The next time at which a peripheral or the board acts, or else the end of this run.
    uint64_t event_ns;
    bool is_stopping;
    sleep_t sleep;
    uint32_t block_size; // The size in bytes of the basic block that ran last.
    // The address of a floating-point instruction in the last basic block, if the FPU is off.
    // Otherwise 0.
    uint32_t float_address;
    mmio_window_t windows[WINDOW_COUNT];
    core_status_t status;
    idle_loop_t idle_loop;

    // A cache of the basic blocks that have been inspected and need no special handling. Each entry
    // is a block's address plus 1, so that 0 means an empty slot.
    uint32_t plain_blocks[PLAIN_BLOCK_SLOTS];
};

// A callback for Unicorn. Unicorn takes callbacks of several types as a void pointer, and ISO C
// does not allow that cast, so this union converts them.
typedef union {
    uc_cb_hookcode_t block;
    uc_cb_hookintr_t exception;
    uc_cb_hookinsn_invalid_t undefined;
    uc_cb_eventmem_t memory;
    void *plain;
} unicorn_hook_t;

// ---- core.c

bool core_add_hook(core_t *core, int type, unicorn_hook_t hook);

// Makes Unicorn return before it runs the next basic block.
void core_stop(core_t *core);

// These two functions end the run and record why, unless it has already ended. core_crash_if does
// nothing if `cause` is null.
void core_end_with(core_t *core, core_state_t state, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void core_crash_if(core_t *core, const char *cause);

void core_note_incident(core_t *core, stm32_incident_t *incident, uint32_t data_address);

// Ends the run with a crash if the last basic block used the FPU while it was off.
void core_check_floats(core_t *core);

// Brings the board and the peripherals up to the current time. Returns the number of the pending
// exception that could preempt the running code, or 0 if there is none.
unsigned core_catch_up(core_t *core);

// ---- core_blocks.c

bool core_hook_blocks(core_t *core);

// Forgets which basic blocks were found to need no special handling (`plain_blocks`), so that every
// block is inspected again before it runs.
void core_forget_plain_blocks(core_t *core);

// ---- core_memory.c

bool core_connect_memory(core_t *core);

#endif
