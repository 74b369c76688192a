// The ADC of the F0, F3 and L4, which some keyboards use at start-up to check their USB-C port.
// Every channel reads 0 V, and a conversion starts immediately, whichever trigger is selected.
#include "frontends/firmware/stm32/behaviours.h"

enum { ISR, IER, CR, CFGR, CHSELR = 10, SQR1 = 12, DR = 16 };
enum { ADRDY = 1 << 0, EOSMP = 1 << 1, EOC = 1 << 2, EOS = 1 << 3 };
enum {
    ADEN = 1 << 0,
    ADDIS = 1 << 1,
    ADSTART = 1 << 2,
    ADSTP = 1 << 4,
    ADVREGEN_AND_DEEPPWD = 3 << 28
};
enum { DMAEN = 1 << 0, CONT = 1 << 13 };
#define CONVERSION_NS (20 * NS_PER_US)

typedef struct {
    unsigned converted; // The conversions completed so far in the current sequence.
} adc_v2_t;

static unsigned sequence_length(const stm32_peripheral_t *self) {
    return self->mcu->model->series->core == CORTEX_M0
               ? (unsigned)__builtin_popcount(self->regs[CHSELR])
               : field_of(self->regs[SQR1], 0, 4) + 1;
}

static void update_requests(stm32_peripheral_t *self) {
    const uint32_t *regs = self->regs;
    peripheral_set_irq(self, 0, has_any(regs[ISR], regs[IER]));
    peripheral_want_dma(self, DMA_RECEIVE, has_any(regs[ISR], EOC) && has_any(regs[CFGR], DMAEN));
}

static void finish_conversion(stm32_peripheral_t *self) {
    adc_v2_t *adc = self->state;
    uint32_t *regs = self->regs;
    regs[ISR] |= EOSMP | EOC;
    if (++adc->converted >= sequence_length(self)) {
        adc->converted = 0;
        regs[ISR] |= EOS;
        put_bits(&regs[CR], ADSTART, has_any(regs[CFGR], CONT));
    }
    peripheral_wake_at(self,
                       has_any(regs[CR], ADSTART) ? self->mcu->now_ns + CONVERSION_NS : NEVER);
    update_requests(self);
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    if (reg == DR) {
        put_bits(&self->regs[ISR], EOC, false);
        update_requests(self);
    }
    return self->regs[reg];
}

static uint64_t steady_until(stm32_peripheral_t *self, unsigned reg) {
    return reg == DR && has_any(self->regs[ISR], EOC) ? 0 : NEVER;
}

// Handles a write to CR. Calibrating, stopping and disabling complete immediately, so their command
// bits always read as 0.
static void write_control(stm32_peripheral_t *self, uint32_t value) {
    uint32_t *regs = self->regs;
    const uint32_t before = regs[CR];
    regs[CR] = (value & ADVREGEN_AND_DEEPPWD) | ((value | before) & (ADEN | ADSTART));
    if (has_any(value, ADDIS)) {
        put_bits(&regs[CR], ADEN | ADSTART, false);
    } else if (has_any(value, ADSTP)) {
        put_bits(&regs[CR], ADSTART, false);
    }
    regs[ISR] |= has_any(regs[CR] & ~before, ADEN) ? ADRDY : 0;
    if (has_any(regs[CR] ^ before, ADSTART)) {
        *(adc_v2_t *)self->state = (adc_v2_t){0};
        peripheral_wake_at(self,
                           has_any(before, ADSTART) ? NEVER : self->mcu->now_ns + CONVERSION_NS);
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    if (reg == CR) {
        write_control(self, value);
    } else if (reg == ISR) {
        self->regs[ISR] &= ~value;
    } else if (reg != DR) {
        self->regs[reg] = value;
    }
    update_requests(self);
}

const behaviour_t ADC_V2 = {.state_size = sizeof(adc_v2_t),
                            .read = read_register,
                            .write = write_register,
                            .wake = finish_conversion,
                            .steady_until = steady_until};
