#include "frontends/firmware/stm32/idle_loop.h"

#include <string.h>

#include "frontends/firmware/stm32/exceptions.h"

// These limits trade the cost of looking against the loops that are missed. No result depends on
// them.
enum { LEAST_PAUSE_CYCLES = 32, MOST_PAUSE_CYCLES = 16384 };
enum { MOST_BLOCKS = 128, MOST_RETURNS = 4, WORTHWHILE_ROUNDS = 16 };

static void take_snapshot(core_snapshot_t *snapshot, uc_engine *uc, const mcu_t *mcu) {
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

static void start_watching(idle_loop_t *loop, uc_engine *uc, const mcu_t *mcu,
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

static void stop_watching(idle_loop_t *loop, const mcu_t *mcu, bool was_worthwhile) {
    const uint64_t longer_pause = 2ULL * loop->pause_cycles + LEAST_PAUSE_CYCLES;
    const uint64_t pause_from_ns = was_worthwhile ? loop->steady_until_ns : mcu->now_ns;
    loop->is_watching = false;
    loop->pause_cycles =
        was_worthwhile ? LEAST_PAUSE_CYCLES : (uint32_t)min_u64(longer_pause, MOST_PAUSE_CYCLES);
    loop->next_look_ns = pause_from_ns + (loop->pause_cycles * mcu->cycle_time >> FRACTION_BITS);
}

static bool is_as_it_began(const idle_loop_t *loop, uc_engine *uc, const mcu_t *mcu) {
    for (size_t i = 0; i < loop->changed_count; i++) {
        if (load_little_endian(loop->changed[i].bytes, 4) != loop->changed[i].first_value) {
            return false;
        }
    }
    core_snapshot_t state;
    take_snapshot(&state, uc, mcu);
    return memcmp(&state, &loop->first_state, sizeof state) == 0;
}

// In fixed point. The time must lie ahead, by less than a day.
static uint64_t time_until(const mcu_t *mcu, uint64_t time_ns) {
    return ((time_ns - mcu->now_ns) << FRACTION_BITS) - mcu->ns_fraction;
}

// Returns how many rounds it has skipped. The last whole round is left to run, so that the notes on
// the latest accesses are made in the usual way.
static uint64_t skip_rounds(const idle_loop_t *loop, mcu_t *mcu, accesses_t *accesses) {
    const uint64_t round_time =
        ((mcu->now_ns - loop->first_ns) << FRACTION_BITS) + mcu->ns_fraction - loop->first_fraction;
    const uint64_t whole_rounds = (time_until(mcu, loop->steady_until_ns) - 1) / round_time;
    if (whole_rounds < 2) {
        return 0;
    }
    const uint64_t rounds = whole_rounds - 1;
    const uint64_t before_ns = mcu->now_ns;
    mcu_pass_time(mcu, rounds * round_time);
    accesses_repeat(accesses, &loop->first_accesses, rounds, mcu->now_ns - before_ns);
    return rounds;
}

void idle_loop_look(idle_loop_t *loop, uc_engine *uc, mcu_t *mcu, accesses_t *accesses,
                    uint32_t address, uint64_t next_event_ns) {
    if (!loop->is_watching) {
        start_watching(loop, uc, mcu, accesses, address, next_event_ns);
    } else if (mcu->now_ns >= loop->steady_until_ns || ++loop->blocks > MOST_BLOCKS) {
        stop_watching(loop, mcu, false);
    } else if (address == loop->first_address) {
        if (accesses_can_repeat(accesses, &loop->first_accesses) && is_as_it_began(loop, uc, mcu)) {
            stop_watching(loop, mcu, skip_rounds(loop, mcu, accesses) >= WORTHWHILE_ROUNDS);
        } else if (++loop->returns == MOST_RETURNS) {
            stop_watching(loop, mcu, false);
        }
    }
}

void idle_loop_note_read(idle_loop_t *loop, mcu_t *mcu, uint32_t address) {
    loop->steady_until_ns = min_u64(loop->steady_until_ns, access_steady_until(mcu, address));
}

// A round may change a word and change it back, as the calls in it do to the stack.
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

void idle_loop_skip_branch_to_self(mcu_t *mcu, uint64_t next_event_ns) {
    const uint64_t round_time = 2 * mcu->cycle_time;
    if (next_event_ns > mcu->now_ns) {
        const uint64_t rounds = (time_until(mcu, next_event_ns) + round_time - 1) / round_time;
        mcu_pass_time(mcu, rounds * round_time);
    }
}
