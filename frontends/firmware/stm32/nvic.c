#include "frontends/firmware/stm32/nvic.h"

#include <stddef.h>

bool nvic_is_active(const nvic_t *nvic, unsigned exception) {
    for (size_t i = 0; i < nvic->depth; i++) {
        if (nvic->active[i] == exception) {
            return true;
        }
    }
    return false;
}

static int priority_of(const nvic_t *nvic, unsigned exception) {
    return exception == THREAD_MODE ? THREAD_PRIORITY
           : exception == NMI       ? NMI_PRIORITY
                                    : nvic->priorities[exception];
}

int nvic_group_priority(const nvic_t *nvic, unsigned exception) {
    const int priority = priority_of(nvic, exception);
    return priority < 0 ? priority : priority & ~nvic->subpriority_mask;
}

unsigned nvic_next(const nvic_t *nvic) {
    const uint64_t always_enabled = (UINT64_C(1) << FIRST_IRQ) - 1;
    unsigned best = THREAD_MODE;
    for (unsigned word = 0; word < EXCEPTION_COUNT / 64; word++) {
        const uint64_t enabled = nvic->enabled.words[word] | (word == 0 ? always_enabled : 0);
        for (uint64_t rest = nvic->pending.words[word] & enabled; rest != 0; rest &= rest - 1) {
            const unsigned exception = 64 * word + (unsigned)__builtin_ctzll(rest);
            best = priority_of(nvic, exception) < priority_of(nvic, best) ? exception : best;
        }
    }
    return best != THREAD_MODE && !nvic_is_active(nvic, best) &&
                   nvic_group_priority(nvic, best) < nvic_group_priority(nvic, nvic_running(nvic))
               ? best
               : THREAD_MODE;
}

void nvic_set_pending(nvic_t *nvic, unsigned exception) {
    if (nvic->pending_is_event && !exception_in(&nvic->pending, exception)) {
        nvic->has_event = true;
    }
    exception_put(&nvic->pending, exception, true);
}

void nvic_assert_irq(nvic_t *nvic, unsigned exception) {
    if (nvic->irqs_asserted[exception]++ == 0) {
        nvic_set_pending(nvic, exception);
    }
}

void nvic_deassert_irq(nvic_t *nvic, unsigned exception) {
    nvic->irqs_asserted[exception]--;
}

void nvic_clear_pending(nvic_t *nvic, unsigned exception) {
    exception_put(&nvic->pending, exception,
                  nvic->irqs_asserted[exception] > 0 && !nvic_is_active(nvic, exception));
}

void nvic_enter(nvic_t *nvic, unsigned exception) {
    nvic->active[nvic->depth++] = (uint8_t)exception;
    nvic->has_event = true;
    exception_put(&nvic->pending, exception, false);
}

void nvic_leave(nvic_t *nvic) {
    const unsigned exception = nvic->active[--nvic->depth];
    nvic->has_event = true;
    if (nvic->irqs_asserted[exception] > 0) {
        exception_put(&nvic->pending, exception, true);
    }
}
