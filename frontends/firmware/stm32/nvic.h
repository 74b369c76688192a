// The state of the NVIC, the Cortex-M interrupt controller: which exceptions are enabled, pending
// and active, and which should be taken next.
#ifndef FRONTENDS_FIRMWARE_STM32_NVIC_H
#define FRONTENDS_FIRMWARE_STM32_NVIC_H

#include <stdbool.h>
#include <stdint.h>

// Exception numbers, as they appear in IPSR. Interrupt n is exception FIRST_IRQ + n.
enum {
    THREAD_MODE = 0,
    NMI = 2,
    SV_CALL = 11,
    PEND_SV = 14,
    SYS_TICK = 15,
    FIRST_IRQ = 16,
    EXCEPTION_COUNT = 128
};

// Fixed priorities. A lower number is more urgent.
enum { NMI_PRIORITY = -2, THREAD_PRIORITY = 256 };

typedef struct {
    uint64_t words[EXCEPTION_COUNT / 64];
} exception_set_t;

// The NVIC's state. All zeros is its state after a reset.
typedef struct {
    exception_set_t enabled, pending;
    uint8_t priorities[EXCEPTION_COUNT];
    // For each interrupt, the number of peripheral outputs that are asserting it.
    uint8_t irqs_asserted[EXCEPTION_COUNT];
    // The stack of active exceptions. The last one's handler is running.
    uint8_t active[EXCEPTION_COUNT];
    unsigned depth;
    // The subpriority bits of a priority value, which play no part in preemption.
    uint8_t subpriority_mask;
    uint32_t vector_table;
    bool has_event; // The event register, which WFE waits for.
    // SCR's SLEEPONEXIT, SLEEPDEEP and SEVONPEND bits.
    bool sleeps_on_exit, sleeps_deeply, pending_is_event;
} nvic_t;

// Returns whether the exception is a peripheral's interrupt, as opposed to a system exception.
static inline bool exception_is_irq(unsigned exception) {
    return exception >= FIRST_IRQ;
}

static inline bool exception_in(const exception_set_t *set, unsigned exception) {
    return (set->words[exception / 64] >> exception % 64 & 1) != 0;
}

static inline void exception_put(exception_set_t *set, unsigned exception, bool in) {
    const uint64_t bit = UINT64_C(1) << exception % 64;
    set->words[exception / 64] = (set->words[exception / 64] & ~bit) | (in ? bit : 0);
}

static inline unsigned nvic_running(const nvic_t *nvic) {
    return nvic->depth > 0 ? nvic->active[nvic->depth - 1] : THREAD_MODE;
}

bool nvic_is_active(const nvic_t *nvic, unsigned exception);

// Returns the exception's group priority, which is the part of its priority that decides
// preemption.
int nvic_group_priority(const nvic_t *nvic, unsigned exception);

// Returns the most urgent pending exception if it can preempt the running code, and otherwise 0.
// This ignores PRIMASK, FAULTMASK and BASEPRI, which belong to the core.
unsigned nvic_next(const nvic_t *nvic);

void nvic_set_pending(nvic_t *nvic, unsigned exception);

// Call these whenever a peripheral asserts or deasserts one of its interrupt outputs.
void nvic_assert_irq(nvic_t *nvic, unsigned exception);
void nvic_deassert_irq(nvic_t *nvic, unsigned exception);

// Clears an exception's pending bit. The bit stays set if a peripheral is still asserting the
// interrupt and its handler is not active.
void nvic_clear_pending(nvic_t *nvic, unsigned exception);

// Record the entry to and the return from a handler. Both also set the event register.
void nvic_enter(nvic_t *nvic, unsigned exception);
void nvic_leave(nvic_t *nvic);

#endif
