// The EXTI, which turns edges on GPIO pins into interrupts and events. This file also has the
// SYSCFG (called AFIO on the F1), which selects the GPIO port for each EXTI input.
#include "frontends/firmware/stm32/behaviours.h"

enum { IMR, EMR, RTSR, FTSR, SWIER, PR };
enum { CFGR1 = 0, EXTICR = 2 };

static void update_irqs(stm32_peripheral_t *self) {
    const uint16_t *pins_of_irq = self->behaviour->variant;
    for (unsigned output = 0; output < MAX_IRQ_OUTPUTS; output++) {
        peripheral_set_irq(self, output,
                           has_any(self->regs[PR] & self->regs[IMR], pins_of_irq[output]));
    }
}

static void trigger(stm32_peripheral_t *self, uint32_t pins) {
    self->regs[PR] |= pins & self->regs[IMR];
    if (has_any(self->regs[EMR], pins)) {
        self->mcu->nvic.has_event = true;
    }
}

static void handle_edges(stm32_peripheral_t *self) {
    const stm32_mcu_t *mcu = self->mcu;
    const uint32_t *choices = mcu->first_of[PURPOSE_SYSCFG]->regs + EXTICR;
    const uint32_t *regs = self->regs;
    if (((regs[IMR] | regs[EMR]) & (regs[RTSR] | regs[FTSR]) & UINT16_MAX) == 0) {
        return;
    }
    for (unsigned pin = 0; pin < PORT_WIDTH; pin++) {
        const unsigned port = field_of(choices[pin / 4], pin % 4 * 4, 3);
        const uint32_t edges =
            (mcu->pads.rose.ports[port] & regs[RTSR]) | (mcu->pads.fell.ports[port] & regs[FTSR]);
        trigger(self, edges & 1U << pin);
    }
    update_irqs(self);
}

static void write_exti(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    if (reg == PR) {
        self->regs[PR] &= ~value;
    } else if (reg == SWIER) {
        trigger(self, value);
    } else {
        self->regs[reg] = value;
    }
    update_irqs(self);
}

static const uint16_t PINS_OF_IRQ[MAX_IRQ_OUTPUTS] = {0x01, 0x02, 0x04, 0x08, 0x10, 0x03E0, 0xFC00};
static const uint16_t PINS_OF_F0_IRQ[MAX_IRQ_OUTPUTS] = {0x0003, 0x000C, 0xFFF0};

const behaviour_t EXTI = {
    .purpose = PURPOSE_EXTI, .variant = PINS_OF_IRQ, .write = write_exti, .wake = handle_edges};
const behaviour_t EXTI_F0 = {
    .purpose = PURPOSE_EXTI, .variant = PINS_OF_F0_IRQ, .write = write_exti, .wake = handle_edges};

// Handles the F0's memory remapping. A Cortex-M0 cannot relocate its vector table, so firmware that
// runs behind a bootloader copies its vectors to RAM, and maps the RAM at address 0.
static void write_f0_syscfg(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    enum { RAM_AT_ZERO = 3 };
    self->regs[reg] = value;
    if (reg == CFGR1) {
        self->mcu->nvic.vector_table =
            field_of(value, 0, 2) == RAM_AT_ZERO ? RAM_BASE : self->mcu->image_start;
    }
}

const behaviour_t SYSCFG = {.purpose = PURPOSE_SYSCFG};
const behaviour_t SYSCFG_F0 = {.purpose = PURPOSE_SYSCFG, .write = write_f0_syscfg};
