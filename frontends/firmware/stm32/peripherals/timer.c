// The general-purpose, basic and advanced timers, as up-counters with an update event and four
// compare flags. They drive no pins and ask for no DMA.
#include "frontends/firmware/stm32/peripherals/behaviours.h"

enum { CR1 = 0, DIER = 3, SR, EGR, CNT = 9, PSC, ARR, CCR1 = 13 };
enum { CEN = 1 << 0, UDIS = 1 << 1, URS = 1 << 2, OPM = 1 << 3 };
enum { UPDATE = 1 << 0, COMPARE_1 = 1 << 1, COMPARES = 0x1E, CHANNELS = 4 }; // in DIER, SR and EGR
enum { UPDATE_LINE, COMPARE_LINE };

typedef struct {
    uint64_t ticks;     // of its clock, up to which CNT has counted
    uint32_t prescaler; // PSC, as it was at the last update
} timer_state_t;

static uint32_t top_of(const peripheral_t *self) {
    return *(const uint32_t *)self->behaviour->variant;
}

static const counted_clock_t *clock_of(const peripheral_t *self) {
    return &self->mcu->clocks.timers[apb_of(self)];
}

static bool is_counting(const peripheral_t *self) {
    return has_any(self->regs[CR1], CEN) && self->regs[ARR] != 0;
}

// A count above ARR runs on to the top.
static uint64_t counts_to_update(const peripheral_t *self) {
    const uint32_t *regs = self->regs;
    return (uint64_t)(regs[CNT] <= regs[ARR] ? regs[ARR] : top_of(self)) - regs[CNT] + 1;
}

static uint64_t counts_to_compare(const peripheral_t *self, unsigned channel) {
    const uint32_t target = self->regs[CCR1 + channel];
    const uint64_t to_update = counts_to_update(self);
    if (target > self->regs[CNT] && target - self->regs[CNT] < to_update) {
        return target - self->regs[CNT];
    }
    return target <= self->regs[ARR] ? to_update + target : NEVER;
}

static void count_up(peripheral_t *self) {
    timer_state_t *timer = self->state;
    uint32_t *regs = self->regs;
    const uint64_t ticks = clock_ticks_at(clock_of(self), self->mcu->now_ns);
    if (!is_counting(self)) {
        timer->ticks = ticks;
        return;
    }
    const uint64_t ticks_a_count = timer->prescaler + 1ULL;
    const uint64_t to_update = counts_to_update(self);
    uint64_t counts = (ticks - timer->ticks) / ticks_a_count;
    timer->ticks += counts * ticks_a_count;
    counts = has_any(regs[CR1], OPM) ? sooner(counts, to_update) : counts;
    for (unsigned channel = 0; counts > 0 && channel < CHANNELS; channel++) {
        regs[SR] |= counts >= counts_to_compare(self, channel) ? (uint32_t)COMPARE_1 << channel : 0;
    }
    if (counts < to_update) {
        regs[CNT] += (uint32_t)counts;
        return;
    }
    regs[CNT] = (uint32_t)((counts - to_update) % (regs[ARR] + 1ULL));
    regs[SR] |= has_any(regs[CR1], UDIS) ? 0 : UPDATE;
    put_bits(&regs[CR1], has_any(regs[CR1], OPM) ? CEN : 0, false);
    timer->prescaler = regs[PSC];
}

static void plan_interrupt(peripheral_t *self) {
    const timer_state_t *timer = self->state;
    const uint32_t *regs = self->regs;
    peripheral_set_line(self, UPDATE_LINE, has_any(regs[SR] & regs[DIER], UPDATE));
    peripheral_set_line(self, COMPARE_LINE, has_any(regs[SR] & regs[DIER], COMPARES));
    const uint32_t awaited = is_counting(self) ? regs[DIER] & ~regs[SR] : 0;
    uint64_t counts = has_any(awaited, UPDATE) || (awaited != 0 && timer->prescaler != regs[PSC])
                          ? counts_to_update(self)
                          : NEVER;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        if (has_any(awaited, (uint32_t)COMPARE_1 << channel)) {
            counts = sooner(counts, counts_to_compare(self, channel));
        }
    }
    peripheral_wake_at(
        self, counts == NEVER ? NEVER
                              : clock_time_of(clock_of(self),
                                              timer->ticks + counts * (timer->prescaler + 1ULL)));
}

static void generate_events(peripheral_t *self, uint32_t events) {
    timer_state_t *timer = self->state;
    uint32_t *regs = self->regs;
    regs[SR] |= events & COMPARES;
    if (has_any(events, UPDATE)) {
        *timer = (timer_state_t){clock_ticks_at(clock_of(self), self->mcu->now_ns), regs[PSC]};
        regs[CNT] = 0;
        regs[SR] |= has_any(regs[CR1], URS | UDIS) ? 0 : UPDATE;
    }
}

static void reset(peripheral_t *self) {
    self->regs[ARR] = top_of(self);
}

static uint32_t read_register(peripheral_t *self, unsigned reg) {
    count_up(self);
    return self->regs[reg];
}

static void write_register(peripheral_t *self, unsigned reg, uint32_t value) {
    count_up(self);
    if (reg == SR) {
        self->regs[SR] &= value;
    } else if (reg == EGR) {
        generate_events(self, value);
    } else {
        const bool is_count = reg == CNT || reg == ARR || (reg >= CCR1 && reg < CCR1 + CHANNELS);
        self->regs[reg] = value & (is_count ? top_of(self) : reg == PSC ? UINT16_MAX : UINT32_MAX);
    }
    plan_interrupt(self);
}

static void wake(peripheral_t *self) {
    count_up(self);
    plan_interrupt(self);
}

#define TIMER_UP_TO(top)                                                                           \
    {                                                                                              \
        .purpose = PURPOSE_BACKGROUND, .state_size = sizeof(timer_state_t),                        \
        .variant = &(const uint32_t){top}, .reset = reset, .read = read_register,                  \
        .write = write_register, .wake = wake                                                      \
    }

const behaviour_t TIMER = TIMER_UP_TO(UINT16_MAX);
const behaviour_t TIMER_32_BIT = TIMER_UP_TO(UINT32_MAX);
