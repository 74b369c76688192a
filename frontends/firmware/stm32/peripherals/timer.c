// The general-purpose, basic and advanced timers, each with an update event and four compare flags.
// They count their internal clock up, down or centre-aligned. They drive no pins and make no DMA
// requests.
//
// A timer does not tick continuously. It is brought up to date only when it is accessed or woken,
// by stepping from one turn to the next. A "turn" is an overflow or an underflow of the counter.
#include <stdlib.h>

#include "frontends/firmware/stm32/behaviours.h"

enum { CR1 = 0, DIER = 3, SR, EGR, CNT = 9, PSC, ARR, RCR, CCR1 };
enum { CEN = 1 << 0, UDIS = 1 << 1, URS = 1 << 2, OPM = 1 << 3, DIR = 1 << 4, ARPE = 1 << 7 };
enum { COMPARES_GOING_DOWN = 1 << 5, COMPARES_GOING_UP = 1 << 6, CMS = 3 << 5 };
// The flags and events, which have the same bit positions in DIER, SR and EGR.
enum { UPDATE = 1 << 0, COMPARE_1 = 1 << 1, COMPARES = 0x1E, CHANNELS = 4 };
enum { UPDATE_IRQ, COMPARE_IRQ };

typedef struct {
    uint64_t ticks; // The clock's tick count up to which CNT has been brought up to date.
    // The prescaler in effect, which is loaded from PSC at each update event.
    uint64_t ticks_per_count;
    // The auto-reload value in effect: ARR, or with ARPE set, ARR as it was at the last update
    // event.
    uint32_t top;
    // The repetition counter: how many more overflows or underflows pass without an update event.
    uint32_t repetitions;
    bool has_direction, has_repetitions;
} timer_state_t;

static uint32_t largest_count(const stm32_peripheral_t *self) {
    return *(const uint32_t *)self->behaviour->variant;
}

static const counted_clock_t *clock_of(const stm32_peripheral_t *self) {
    return &self->mcu->clocks.timers[apb_of(self)];
}

static bool is_counting(const stm32_peripheral_t *self) {
    const timer_state_t *timer = self->state;
    return has_any(self->regs[CR1], CEN) && timer->top != 0;
}

static bool is_centred(const stm32_peripheral_t *self) {
    return has_any(self->regs[CR1], CMS);
}

static bool goes_down(const stm32_peripheral_t *self) {
    return has_any(self->regs[CR1], DIR);
}

// Returns the number of counts until the next overflow or underflow. For a centre-aligned counter
// that is on reaching the auto-reload value or 0, and for an edge-aligned counter one count later.
// A counter that is already above the auto-reload value runs on to its maximum value.
static uint64_t counts_to_turn(const stm32_peripheral_t *self) {
    const timer_state_t *timer = self->state;
    const uint64_t count = self->regs[CNT];
    const uint64_t end = count <= timer->top ? timer->top : largest_count(self);
    const uint64_t to_end = goes_down(self) ? count : end - count;
    return is_centred(self) && to_end > 0 ? to_end : to_end + 1;
}

static bool compares_now(const stm32_peripheral_t *self) {
    return !is_centred(self) ||
           has_any(self->regs[CR1], goes_down(self) ? COMPARES_GOING_DOWN : COMPARES_GOING_UP);
}

// Returns the number of counts until CNT matches the channel's compare value, or NEVER if that
// value is not ahead in the current counting direction.
static uint64_t counts_to_compare(const stm32_peripheral_t *self, unsigned channel) {
    const int64_t above = (int64_t)self->regs[CCR1 + channel] - self->regs[CNT];
    const int64_t ahead = goes_down(self) ? -above : above;
    return ahead > 0 && compares_now(self) ? (uint64_t)ahead : NEVER;
}

static void update(stm32_peripheral_t *self, bool sets_flag) {
    timer_state_t *timer = self->state;
    uint32_t *regs = self->regs;
    timer->repetitions = regs[RCR];
    if (!has_any(regs[CR1], UDIS)) {
        timer->ticks_per_count = regs[PSC] + 1ULL;
        timer->top = regs[ARR];
        regs[SR] |= sets_flag ? UPDATE : 0;
    }
}

// Performs the count at which the counter overflows or underflows. A channel whose compare value is
// above the top has its flag set at this point.
static void turn(stm32_peripheral_t *self) {
    timer_state_t *timer = self->state;
    uint32_t *regs = self->regs;
    const uint32_t old_top = timer->top;
    if (timer->repetitions > 0) {
        timer->repetitions--;
    } else {
        update(self, true);
        put_bits(&regs[CR1], has_any(regs[CR1], OPM) ? CEN : 0, false);
    }
    const bool goes_on_from_top = is_centred(self) != goes_down(self);
    regs[CNT] = goes_on_from_top ? timer->top : 0;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        const uint32_t value = regs[CCR1 + channel];
        if ((value == regs[CNT] && compares_now(self)) ||
            (value > old_top && (!is_centred(self) || goes_on_from_top))) {
            regs[SR] |= (uint32_t)COMPARE_1 << channel;
        }
    }
    regs[CR1] ^= is_centred(self) ? DIR : 0;
}

// Advances the counter, and sets the compare flags that it passes. `counts` must stop short of the
// next overflow or underflow.
static void count_before_turn(stm32_peripheral_t *self, uint64_t counts) {
    uint32_t *regs = self->regs;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        regs[SR] |= counts_to_compare(self, channel) <= counts ? (uint32_t)COMPARE_1 << channel : 0;
    }
    regs[CNT] = (uint32_t)(goes_down(self) ? regs[CNT] - counts : regs[CNT] + counts);
}

// Returns the timer's full period in clock ticks. Once its preloaded settings have taken effect,
// the timer returns to the same state after each such period.
static uint64_t ticks_per_cycle(const stm32_peripheral_t *self) {
    const timer_state_t *timer = self->state;
    const uint64_t counts = is_centred(self) ? 2ULL * timer->top : timer->top + 1ULL;
    return counts * (self->regs[RCR] + 1ULL) * timer->ticks_per_count;
}

static void catch_up(stm32_peripheral_t *self) {
    // After this many update events, the preloaded settings are in effect and every flag that can
    // be set is set. From then on, whole periods can be skipped.
    enum { SETTLED_AFTER_UPDATES = 3 };
    timer_state_t *timer = self->state;
    const uint64_t now = clock_ticks_at(clock_of(self), self->mcu->now_ns);
    unsigned updates = 0;
    while (is_counting(self)) {
        if (updates >= SETTLED_AFTER_UPDATES) {
            timer->ticks = now - (now - timer->ticks) % ticks_per_cycle(self);
        }
        const uint64_t to_turn = counts_to_turn(self);
        const uint64_t counts = min_u64((now - timer->ticks) / timer->ticks_per_count, to_turn);
        timer->ticks += counts * timer->ticks_per_count;
        if (counts < to_turn) {
            count_before_turn(self, counts);
            return;
        }
        count_before_turn(self, to_turn - 1);
        updates += timer->repetitions == 0;
        turn(self);
    }
    timer->ticks = now;
}

static uint64_t time_after(const stm32_peripheral_t *self, uint64_t counts) {
    const timer_state_t *timer = self->state;
    return clock_time_of(clock_of(self), timer->ticks + counts * timer->ticks_per_count);
}

// Returns the time of the next overflow or underflow, or of an earlier compare match that would set
// one of `flags`.
static uint64_t next_change_ns(const stm32_peripheral_t *self, uint32_t flags) {
    uint64_t counts = counts_to_turn(self);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        if (has_any(flags, (uint32_t)COMPARE_1 << channel)) {
            counts = min_u64(counts, counts_to_compare(self, channel));
        }
    }
    return time_after(self, counts);
}

static void plan_interrupt(stm32_peripheral_t *self) {
    const uint32_t *regs = self->regs;
    const uint32_t awaited = regs[DIER] & ~regs[SR] & (UPDATE | COMPARES);
    peripheral_set_irq(self, UPDATE_IRQ, has_any(regs[SR] & regs[DIER], UPDATE));
    peripheral_set_irq(self, COMPARE_IRQ, has_any(regs[SR] & regs[DIER], COMPARES));
    peripheral_wake_at(self,
                       is_counting(self) && awaited != 0 ? next_change_ns(self, awaited) : NEVER);
}

static void generate_events(stm32_peripheral_t *self, uint32_t events) {
    timer_state_t *timer = self->state;
    uint32_t *regs = self->regs;
    regs[SR] |= events & COMPARES;
    if (has_any(events, UPDATE)) {
        update(self, !has_any(regs[CR1], URS));
        timer->ticks = clock_ticks_at(clock_of(self), self->mcu->now_ns);
        put_bits(&regs[CR1], is_centred(self) ? DIR : 0, false);
        regs[CNT] = goes_down(self) ? timer->top : 0;
    }
}

static void reset(stm32_peripheral_t *self) {
    const unsigned long number = strtoul(self->spec->name + sizeof "TIM" - 1, NULL, 10);
    self->regs[ARR] = largest_count(self);
    *(timer_state_t *)self->state =
        (timer_state_t){.ticks_per_count = 1,
                        .top = largest_count(self),
                        .has_direction = number <= 5 || number == 8,
                        .has_repetitions = number == 1 || number == 8 || number >= 15};
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    catch_up(self);
    return self->regs[reg];
}

static uint64_t steady_until(stm32_peripheral_t *self, unsigned reg) {
    catch_up(self);
    if (!is_counting(self)) {
        return NEVER;
    }
    return reg == CNT ? time_after(self, 1) : next_change_ns(self, ~self->regs[SR]);
}

// Returns the mask of the bits that a write to this register can change. For example, DIR is
// read-only while the counter is centre-aligned.
static uint32_t writable_bits(const stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    const timer_state_t *timer = self->state;
    if (reg == CR1 && !timer->has_direction) {
        return ~(uint32_t)(DIR | CMS);
    }
    if (reg == CR1 && is_centred(self) && has_any(value, CMS)) {
        return ~(uint32_t)DIR;
    }
    if (reg == RCR) {
        return timer->has_repetitions ? UINT16_MAX : 0;
    }
    if (reg == CNT || reg == ARR || (reg >= CCR1 && reg < CCR1 + CHANNELS)) {
        return largest_count(self);
    }
    return reg == PSC ? UINT16_MAX : UINT32_MAX;
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    timer_state_t *timer = self->state;
    uint32_t *regs = self->regs;
    catch_up(self);
    if (reg == SR) {
        regs[SR] &= value;
    } else if (reg == EGR) {
        generate_events(self, value);
    } else {
        const uint32_t writable = writable_bits(self, reg, value);
        regs[reg] = (regs[reg] & ~writable) | (value & writable);
    }
    if (!has_any(regs[CR1], ARPE)) {
        timer->top = regs[ARR];
    }
    plan_interrupt(self);
}

static void wake(stm32_peripheral_t *self) {
    catch_up(self);
    plan_interrupt(self);
}

#define TIMER_UP_TO(largest)                                                                       \
    {                                                                                              \
        .purpose = PURPOSE_BACKGROUND, .state_size = sizeof(timer_state_t),                        \
        .variant = &(const uint32_t){largest}, .obeys_reset_bit = true,                            \
        .counts_clock_ticks = true, .reset = reset, .read = read_register,                         \
        .write = write_register, .wake = wake, .steady_until = steady_until                        \
    }

const behaviour_t TIMER = TIMER_UP_TO(UINT16_MAX);
const behaviour_t TIMER_32_BIT = TIMER_UP_TO(UINT32_MAX);
