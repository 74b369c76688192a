// The clocks that the RCC (reset and clock control) supplies to the core and the peripherals. A
// counted_clock_t converts between time and ticks, and keeps its tick count continuous when its
// rate changes.
#ifndef FRONTENDS_FIRMWARE_STM32_CLOCKS_H
#define FRONTENDS_FIRMWARE_STM32_CLOCKS_H

#include "sim/event.h"

enum { APB_COUNT = 2, I2C_COUNT = 3, LPUART_CLOCK = 6, USART_CLOCKS };

typedef struct {
    uint32_t hz; // The current rate. It is 0 only before the first reset.
    uint64_t since_ns, ticks_before;
} counted_clock_t;

typedef struct {
    counted_clock_t core, timers[APB_COUNT];
    uint32_t apb_hz[APB_COUNT];
    // The clock of each I2C peripheral of the newer design, whose source is selectable.
    uint32_t i2c_hz[I2C_COUNT];
    // The clock of each USART, starting with USART1. 0 means that it uses its APB's clock.
    uint32_t usart_hz[USART_CLOCKS];
} clocks_t;

static inline uint64_t clock_ticks_at(const counted_clock_t *clock, uint64_t time_ns) {
    const uint64_t span = time_ns - clock->since_ns;
    return clock->ticks_before + span / NS_PER_S * clock->hz +
           span % NS_PER_S * clock->hz / NS_PER_S;
}

// Returns the time at which the clock's count reaches `ticks`, which must be in the future.
static inline uint64_t clock_time_of(const counted_clock_t *clock, uint64_t ticks) {
    const uint64_t span = ticks - clock->ticks_before;
    if (span / clock->hz >= TIME_LIMIT_NS / NS_PER_S) {
        return TIME_LIMIT_NS;
    }
    return clock->since_ns + span / clock->hz * NS_PER_S +
           (span % clock->hz * NS_PER_S + clock->hz - 1) / clock->hz;
}

static inline void clock_set_rate(counted_clock_t *clock, uint64_t now_ns, uint32_t hz) {
    if (hz != clock->hz) {
        *clock = (counted_clock_t){hz, now_ns, clock_ticks_at(clock, now_ns)};
    }
}

#endif
