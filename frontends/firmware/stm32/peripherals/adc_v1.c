// The ADC of the F1 and F4. Every channel reads 0 V. External triggers are not simulated: a
// conversion that should wait for a timer or a pin starts as soon as that trigger is enabled.
#include "frontends/firmware/stm32/behaviours.h"

enum { SR, CR1, CR2, SQR1 = 11, DR = 19 };
enum { EOC = 1 << 1, JEOC = 1 << 2, JSTRT = 1 << 3, STRT = 1 << 4 };
enum { EOCIE = 1 << 5, JEOCIE = 1 << 7, SCAN = 1 << 8 };
enum { ADON = 1 << 0, CONT = 1 << 1, CAL_AND_RSTCAL = 3 << 2, DMA = 1 << 8 };
#define CONVERSION_NS (20 * NS_PER_US)

// The positions of the CR2 bits that differ between the F1 and the F4.
typedef struct {
    uint32_t swstart, jswstart;
    uint32_t trigger_enables;
    // The value of CR2's EXTSEL field that selects SWSTART as the trigger, or 0 if the series has
    // no such value.
    uint32_t software_trigger;
    bool starts_by_adon; // Writing ADON again, with no other bit changed, starts a conversion.
} adc_variant_t;

typedef struct {
    unsigned conversions_left; // The conversions that remain in the current sequence.
} adc_v1_t;

static void update_requests(stm32_peripheral_t *self) {
    const uint32_t *regs = self->regs;
    peripheral_set_irq(self, 0,
                       (has_any(regs[SR], EOC) && has_any(regs[CR1], EOCIE)) ||
                           (has_any(regs[SR], JEOC) && has_any(regs[CR1], JEOCIE)));
    peripheral_want_dma(self, DMA_RECEIVE, has_any(regs[SR], EOC) && has_any(regs[CR2], DMA));
}

static void start_sequence(stm32_peripheral_t *self) {
    adc_v1_t *adc = self->state;
    uint32_t *regs = self->regs;
    adc->conversions_left = has_any(regs[CR1], SCAN) ? field_of(regs[SQR1], 20, 4) + 1 : 1;
    regs[SR] |= STRT;
    peripheral_wake_at(self, self->mcu->now_ns + CONVERSION_NS);
}

static void finish_conversion(stm32_peripheral_t *self) {
    adc_v1_t *adc = self->state;
    self->regs[SR] |= EOC;
    if (--adc->conversions_left > 0) {
        peripheral_wake_at(self, self->mcu->now_ns + CONVERSION_NS);
    } else if (has_any(self->regs[CR2], CONT)) {
        start_sequence(self);
    }
    update_requests(self);
}

static bool waits_for_trigger(const adc_variant_t *variant, uint32_t cr2) {
    const uint32_t software = variant->software_trigger;
    return has_any(cr2, ADON) && has_any(cr2, variant->trigger_enables) &&
           (software == 0 || (cr2 & software) != software);
}

// Handles a write to CR2. Calibration and injected conversions complete immediately.
static void write_control(stm32_peripheral_t *self, uint32_t value) {
    const adc_variant_t *variant = self->behaviour->variant;
    uint32_t *regs = self->regs;
    const uint32_t before = regs[CR2];
    regs[CR2] = value & ~(variant->swstart | variant->jswstart | CAL_AND_RSTCAL);
    if (!has_any(value, ADON)) {
        peripheral_wake_at(self, NEVER);
        return;
    }
    regs[SR] |= has_any(value, variant->jswstart) ? JSTRT | JEOC : 0;
    if (has_any(value, variant->swstart) || (variant->starts_by_adon && value == before) ||
        (waits_for_trigger(variant, value) && !waits_for_trigger(variant, before))) {
        start_sequence(self);
    }
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    if (reg == DR) {
        put_bits(&self->regs[SR], EOC, false);
        update_requests(self);
    }
    return self->regs[reg];
}

static uint64_t steady_until(stm32_peripheral_t *self, unsigned reg) {
    return reg == DR && has_any(self->regs[SR], EOC) ? 0 : NEVER;
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    if (reg == CR2) {
        write_control(self, value);
    } else if (reg == SR) {
        self->regs[SR] &= value;
    } else if (reg != DR) {
        self->regs[reg] = value;
    }
    update_requests(self);
}

static const adc_variant_t F1 = {.swstart = 1 << 22,
                                 .jswstart = 1 << 21,
                                 .trigger_enables = 1 << 20,
                                 .software_trigger = 7 << 17,
                                 .starts_by_adon = true};
static const adc_variant_t F4 = {
    .swstart = 1 << 30, .jswstart = 1 << 22, .trigger_enables = 3 << 28};

#define ADC_OF(series)                                                                             \
    {                                                                                              \
        .state_size = sizeof(adc_v1_t), .variant = &(series), .read = read_register,               \
        .write = write_register, .wake = finish_conversion, .steady_until = steady_until           \
    }

const behaviour_t ADC_F1 = ADC_OF(F1);
const behaviour_t ADC_F4 = ADC_OF(F4);
