// Speeds up the simulation by skipping iterations of a loop in which the firmware only waits. Apart
// from this, the core runs every instruction.
//
// We watch one iteration as it runs. If it leaves the core's registers and the RAM unchanged, and
// writes to no peripheral, then every later iteration must do the same until an event occurs or a
// register that the loop reads changes. We skip the iterations up to that moment, and advance the
// time by exactly what they would have taken. So the firmware cannot tell that they were skipped.
#ifndef FRONTENDS_FIRMWARE_STM32_IDLE_LOOP_H
#define FRONTENDS_FIRMWARE_STM32_IDLE_LOOP_H

#include <unicorn/unicorn.h>

#include "frontends/firmware/stm32/accesses.h"

enum { CORE_REGISTER_COUNT = 22, FLOAT_REGISTER_PAIRS = 16, MAX_CHANGED_WORDS = 64 };

// A copy of all the state in the core that an instruction can change.
typedef struct {
    uint32_t registers[CORE_REGISTER_COUNT];
    uint32_t has_event, fpscr;
    uint64_t float_pairs[FLOAT_REGISTER_PAIRS];
} core_snapshot_t;

typedef struct {
    const uint8_t *bytes;
    uint32_t first_value;
} changed_word_t;

// The state of the idle-loop detector. Initialise it to zero.
typedef struct {
    // From this time on, the core calls idle_loop_check before each basic block.
    uint64_t next_check_ns;
    // The pause before we watch for a loop again. It grows each time that no idle loop is found.
    uint32_t pause_cycles;
    bool is_watching;

    // The remaining fields describe the iteration that is being watched.
    uint32_t first_address;
    uint64_t first_ns, first_fraction;
    // Until this time, no event occurs and no register that the iteration has read changes.
    uint64_t steady_until_ns;
    // How many basic blocks have run, and how many times execution has come back to the first one.
    unsigned blocks, returns;
    core_snapshot_t first_state;
    accesses_t first_accesses;
    size_t changed_count;
    changed_word_t changed[MAX_CHANGED_WORDS];
} idle_loop_t;

// Call this before the basic block at `address` runs. If an idle loop has been found, it advances
// the time, but never as far as `next_event_ns`.
void idle_loop_check(idle_loop_t *loop, uc_engine *uc, stm32_mcu_t *mcu, accesses_t *accesses,
                     uint32_t address, uint64_t next_event_ns);

// While `is_watching` is set, call these before each peripheral read and each store to memory.
void idle_loop_note_read(idle_loop_t *loop, stm32_mcu_t *mcu, uint32_t address);
void idle_loop_note_store(idle_loop_t *loop, const memory_t *memory, uint32_t address,
                          unsigned size);

// Records that the current iteration of the loop had a side effect, such as a write to a
// peripheral, so the loop is not idle and must not be skipped.
static inline void idle_loop_rule_out(idle_loop_t *loop) {
    loop->steady_until_ns = 0;
}

// Skips the iterations of a single instruction that branches to itself, up to `next_event_ns`. Such
// a loop is obviously idle, so it does not need to be watched first.
void idle_loop_skip_branch_to_self(stm32_mcu_t *mcu, uint64_t next_event_ns);

#endif
