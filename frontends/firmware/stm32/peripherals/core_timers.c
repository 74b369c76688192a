// The timers inside the Cortex-M core: SysTick, and the cycle counter of the DWT (the data
// watchpoint and trace unit).
#include "frontends/firmware/stm32/behaviours.h"

static uint64_t cycles_now(const stm32_peripheral_t *self) {
    return clock_ticks_at(&self->mcu->clocks.core, self->mcu->now_ns);
}

// ---- SysTick

enum { CTRL, LOAD, VAL };
enum { ENABLE = 1 << 0, TICKINT = 1 << 1, CLKSOURCE = 1 << 2, COUNTFLAG = 1 << 16 };
enum { COUNT_MASK = 0xFFFFFF };

typedef struct {
    uint64_t cycles; // The core cycle count up to which VAL has been brought up to date.
} systick_t;

static unsigned cycles_per_count(const stm32_peripheral_t *self) {
    return has_any(self->regs[CTRL], CLKSOURCE) ? 1 : 8;
}

// Returns the number of counts until VAL next reaches zero, or 0 if it never will.
static uint64_t counts_to_zero(const stm32_peripheral_t *self) {
    const uint32_t *regs = self->regs;
    return regs[VAL] != 0 ? regs[VAL] : regs[LOAD] != 0 ? regs[LOAD] + 1ULL : 0;
}

static void count_down(stm32_peripheral_t *self) {
    systick_t *systick = self->state;
    uint32_t *regs = self->regs;
    const uint64_t counts = (cycles_now(self) - systick->cycles) / cycles_per_count(self);
    const uint64_t to_zero = counts_to_zero(self);
    systick->cycles += counts * cycles_per_count(self);
    if (!has_any(regs[CTRL], ENABLE) || to_zero == 0 || counts == 0) {
        return;
    }
    if (counts < to_zero) {
        regs[VAL] = (uint32_t)(to_zero - counts);
        return;
    }
    const uint64_t period = regs[LOAD] + 1ULL;
    regs[VAL] = (uint32_t)((period - (counts - to_zero) % period) % period);
    regs[CTRL] |= COUNTFLAG;
    if (has_any(regs[CTRL], TICKINT)) {
        nvic_set_pending(&self->mcu->nvic, SYS_TICK);
        mcu_request_attention(self->mcu);
    }
}

static uint64_t next_zero_ns(const stm32_peripheral_t *self) {
    const systick_t *systick = self->state;
    const uint64_t to_zero = counts_to_zero(self);
    if (!has_any(self->regs[CTRL], ENABLE) || to_zero == 0) {
        return NEVER;
    }
    return clock_time_of(&self->mcu->clocks.core,
                         systick->cycles + to_zero * cycles_per_count(self));
}

static void plan_interrupt(stm32_peripheral_t *self) {
    peripheral_wake_at(self, has_any(self->regs[CTRL], TICKINT) ? next_zero_ns(self) : NEVER);
}

static void wake_systick(stm32_peripheral_t *self) {
    count_down(self);
    plan_interrupt(self);
}

static uint32_t read_systick(stm32_peripheral_t *self, unsigned reg) {
    count_down(self);
    const uint32_t value = self->regs[reg];
    put_bits(&self->regs[CTRL], reg == CTRL ? COUNTFLAG : 0, false);
    return value;
}

// Returns the time until which a loop that polls this register may be skipped, or 0 if it may not.
// CTRL allows that only while COUNTFLAG is clear, because reading it clears that flag. VAL does not
// allow it while SysTick runs, because it changes with every count.
static uint64_t systick_steady_until(stm32_peripheral_t *self, unsigned reg) {
    count_down(self);
    if (reg == CTRL) {
        return has_any(self->regs[CTRL], COUNTFLAG) ? 0 : next_zero_ns(self);
    }
    return reg == VAL && has_any(self->regs[CTRL], ENABLE) ? 0 : NEVER;
}

static void write_systick(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    uint32_t *regs = self->regs;
    count_down(self);
    if (reg == CTRL) {
        regs[CTRL] = (regs[CTRL] & COUNTFLAG) | (value & (ENABLE | TICKINT | CLKSOURCE));
    } else if (reg == LOAD) {
        regs[LOAD] = value & COUNT_MASK;
    } else if (reg == VAL) {
        regs[VAL] = 0;
        put_bits(&regs[CTRL], COUNTFLAG, false);
    }
    if (regs[LOAD] != 0 && has_any(regs[CTRL], ENABLE)) {
        self->mcu->clues.systick_cycles = (regs[LOAD] + 1ULL) * cycles_per_count(self);
    }
    plan_interrupt(self);
}

const behaviour_t SYSTICK = {.purpose = PURPOSE_BACKGROUND,
                             .state_size = sizeof(systick_t),
                             .counts_clock_ticks = true,
                             .read = read_systick,
                             .write = write_systick,
                             .wake = wake_systick,
                             .steady_until = systick_steady_until};

// ---- The DWT

// While the cycle counter runs, regs[CYCCNT] holds the offset of the counter from the core's cycle
// count, not the counter's value.

enum { DWT_CTRL, CYCCNT };
enum { CYCCNTENA = 1 << 0 };

static uint32_t cycles_if_counting(const stm32_peripheral_t *self) {
    return has_any(self->regs[DWT_CTRL], CYCCNTENA) ? (uint32_t)cycles_now(self) : 0;
}

static uint32_t read_dwt(stm32_peripheral_t *self, unsigned reg) {
    return self->regs[reg] + (reg == CYCCNT ? cycles_if_counting(self) : 0);
}

static void write_dwt(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    self->regs[CYCCNT] += cycles_if_counting(self);
    self->regs[reg] = value;
    self->regs[CYCCNT] -= cycles_if_counting(self);
}

const behaviour_t DWT = {.purpose = PURPOSE_BACKGROUND, .read = read_dwt, .write = write_dwt};
