#include "frontends/firmware/stm32/idle_loop.h"

#include <string.h>

#include "frontends/firmware/stm32/exceptions.h"

// These limits balance the cost of watching for idle loops against the risk of missing one. They
// affect only the simulator's speed, never its results.
enum { MIN_PAUSE_CYCLES = 32, MAX_PAUSE_CYCLES = 16384 };
enum { MAX_BLOCKS = 128, MAX_RETURNS = 4, WORTHWHILE_ITERATIONS = 16 };

static void take_snapshot(core_snapshot_t *snapshot, uc_engine *uc, const stm32_mcu_t *mcu) {
    static const int IDS[CORE_REGISTER_COUNT] = {
        UC_ARM_REG_R0,        UC_ARM_REG_R1,     UC_ARM_REG_R2,      UC_ARM_REG_R3,
        UC_ARM_REG_R4,        UC_ARM_REG_R5,     UC_ARM_REG_R6,      UC_ARM_REG_R7,
        UC_ARM_REG_R8,        UC_ARM_REG_R9,     UC_ARM_REG_R10,     UC_ARM_REG_R11,
        UC_ARM_REG_R12,       UC_ARM_REG_SP,     UC_ARM_REG_LR,      UC_ARM_REG_XPSR,
        UC_ARM_REG_MSP,       UC_ARM_REG_PSP,    UC_ARM_REG_PRIMASK, UC_ARM_REG_BASEPRI,
        UC_ARM_REG_FAULTMASK, UC_ARM_REG_CONTROL};
    *snapshot = (core_snapshot_t){.has_event = mcu->nvic.has_event};
    read_registers(uc, IDS, snapshot->registers, CORE_REGISTER_COUNT);
    if (has_used_floats(uc)) {
        snapshot->fpscr = register_of(uc, UC_ARM_REG_FPSCR);
        for (int i = 0; i < FLOAT_REGISTER_PAIRS; i++) {
            uc_reg_read(uc, UC_ARM_REG_D0 + i, &snapshot->float_pairs[i]);
        }
    }
}

static void start_watching(idle_loop_t *loop, uc_engine *uc, const stm32_mcu_t *mcu,
                           const accesses_t *accesses, uint32_t address, uint64_t next_event_ns) {
    loop->is_watching = true;
    loop->first_address = address;
    loop->first_ns = mcu->now_ns;
    loop->first_fraction = mcu->ns_fraction;
    loop->steady_until_ns = next_event_ns;
    loop->blocks = 0;
    loop->returns = 0;
    loop->changed_count = 0;
    loop->first_accesses = *accesses;
    take_snapshot(&loop->first_state, uc, mcu);
}

static void stop_watching(idle_loop_t *loop, const stm32_mcu_t *mcu, bool was_worthwhile) {
    const uint64_t longer_pause = 2ULL * loop->pause_cycles + MIN_PAUSE_CYCLES;
    const uint64_t pause_from_ns = was_worthwhile ? loop->steady_until_ns : mcu->now_ns;
    loop->is_watching = false;
    loop->pause_cycles =
        was_worthwhile ? MIN_PAUSE_CYCLES : (uint32_t)min_u64(longer_pause, MAX_PAUSE_CYCLES);
    loop->next_check_ns = pause_from_ns + (loop->pause_cycles * mcu->cycle_time >> FRACTION_BITS);
}

static bool is_state_unchanged(const idle_loop_t *loop, uc_engine *uc, const stm32_mcu_t *mcu) {
    for (size_t i = 0; i < loop->changed_count; i++) {
        if (load_little_endian(loop->changed[i].bytes, 4) != loop->changed[i].first_value) {
            return false;
        }
    }
    core_snapshot_t state;
    take_snapshot(&state, uc, mcu);
    return memcmp(&state, &loop->first_state, sizeof state) == 0;
}

// Returns the time from now until `time_ns`, in fixed point (see FRACTION_BITS). `time_ns` must be
// in the future, by less than a day.
static uint64_t time_until(const stm32_mcu_t *mcu, uint64_t time_ns) {
    return ((time_ns - mcu->now_ns) << FRACTION_BITS) - mcu->ns_fraction;
}

// Advances the time over the iterations that can be skipped, and returns their number. The last
// whole iteration is left to run normally, so that its accesses are recorded in the usual way.
static uint64_t skip_iterations(const idle_loop_t *loop, stm32_mcu_t *mcu, accesses_t *accesses) {
    const uint64_t iteration_time =
        ((mcu->now_ns - loop->first_ns) << FRACTION_BITS) + mcu->ns_fraction - loop->first_fraction;
    const uint64_t whole_iterations = (time_until(mcu, loop->steady_until_ns) - 1) / iteration_time;
    if (whole_iterations < 2) {
        return 0;
    }
    const uint64_t iterations = whole_iterations - 1;
    const uint64_t before_ns = mcu->now_ns;
    mcu_pass_time(mcu, iterations * iteration_time);
    accesses_repeat(accesses, &loop->first_accesses, iterations, mcu->now_ns - before_ns);
    return iterations;
}

void idle_loop_check(idle_loop_t *loop, uc_engine *uc, stm32_mcu_t *mcu, accesses_t *accesses,
                     uint32_t address, uint64_t next_event_ns) {
    if (!loop->is_watching) {
        start_watching(loop, uc, mcu, accesses, address, next_event_ns);
    } else if (mcu->now_ns >= loop->steady_until_ns || ++loop->blocks > MAX_BLOCKS) {
        stop_watching(loop, mcu, false);
    } else if (address == loop->first_address) {
        if (accesses_can_repeat(accesses, &loop->first_accesses) &&
            is_state_unchanged(loop, uc, mcu)) {
            stop_watching(loop, mcu, skip_iterations(loop, mcu, accesses) >= WORTHWHILE_ITERATIONS);
        } else if (++loop->returns == MAX_RETURNS) {
            stop_watching(loop, mcu, false);
        }
    }
}

void idle_loop_note_read(idle_loop_t *loop, stm32_mcu_t *mcu, uint32_t address) {
    loop->steady_until_ns = min_u64(loop->steady_until_ns, access_steady_until(mcu, address));
}

// Records a word's value before the watched iteration first writes to it. A write does not rule out
// an idle loop, because the iteration may restore the value, as function calls do on the stack.
static void remember_word(idle_loop_t *loop, const uint8_t *bytes) {
    for (size_t i = 0; i < loop->changed_count; i++) {
        if (loop->changed[i].bytes == bytes) {
            return;
        }
    }
    if (bytes == NULL || loop->changed_count == MAX_CHANGED_WORDS) {
        idle_loop_rule_out(loop);
    } else {
        loop->changed[loop->changed_count++] =
            (changed_word_t){bytes, load_little_endian(bytes, 4)};
    }
}

void idle_loop_note_store(idle_loop_t *loop, const memory_t *memory, uint32_t address,
                          unsigned size) {
    for (uint32_t word = address & ~UINT32_C(3); word < address + size; word += 4) {
        remember_word(loop, memory_to_write(memory, word, 4));
    }
}

void idle_loop_skip_branch_to_self(stm32_mcu_t *mcu, uint64_t next_event_ns) {
    const uint64_t iteration_time = 2 * mcu->cycle_time;
    if (next_event_ns > mcu->now_ns) {
        const uint64_t iterations =
            (time_until(mcu, next_event_ns) + iteration_time - 1) / iteration_time;
        mcu_pass_time(mcu, iterations * iteration_time);
    }
}
