// The GPIO ports. A pin in alternate-function mode drives nothing, because the simulated
// peripherals are not connected to pins.
#include "frontends/firmware/stm32/behaviours.h"

typedef struct {
    uint32_t output, open_drain, pull_up, pull_down, analogue; // Each mask has one bit per pin.
} modes_t;

static void drive_pads(stm32_peripheral_t *self, const modes_t *modes, uint32_t odr) {
    pads_t *pads = &self->mcu->pads;
    const unsigned port = port_of(self->spec);
    pads->driven.low.ports[port] = (uint16_t)(modes->output & ~odr);
    pads->driven.high.ports[port] = (uint16_t)(modes->output & ~modes->open_drain & odr);
    pads->pulled_up.ports[port] = (uint16_t)modes->pull_up;
    pads->pulled_down.ports[port] = (uint16_t)(modes->pull_down | modes->analogue);
    mcu_update_pads(self->mcu);
}

// Returns the output register after a write to BSRR. If a pin is both set and reset, setting wins.
static uint32_t set_and_reset(uint32_t odr, uint32_t bsrr) {
    return ((odr & ~(bsrr >> 16)) | bsrr) & UINT16_MAX;
}

// ---- The F1's ports, which have four mode bits per pin

enum { CRL, CRH, V1_IDR, V1_ODR, V1_BSRR, V1_BRR };

static void reset_v1(stm32_peripheral_t *self) {
    self->regs[CRL] = self->regs[CRH] = 0x44444444;
}

static uint32_t read_v1(stm32_peripheral_t *self, unsigned reg) {
    return reg == V1_IDR ? self->mcu->pads.high.ports[port_of(self->spec)] : self->regs[reg];
}

static void write_v1(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    enum { SPEED = 3, OPEN_DRAIN = 4, ALTERNATE = 8, ANALOGUE_INPUT = 0, PULLED_INPUT = 8 };
    uint32_t *regs = self->regs;
    if (reg == V1_BSRR || reg == V1_BRR) {
        regs[V1_ODR] = set_and_reset(regs[V1_ODR], reg == V1_BRR ? value << 16 : value);
    } else {
        regs[reg] = value;
    }
    modes_t modes = {0};
    for (unsigned pin = 0; pin < PORT_WIDTH; pin++) {
        const uint32_t mode = field_of(regs[CRL + pin / 8], pin % 8 * 4, 4);
        const uint32_t bit = 1U << pin;
        modes.output |= has_any(mode, SPEED) && !has_any(mode, ALTERNATE) ? bit : 0;
        modes.open_drain |= has_any(mode, OPEN_DRAIN) ? bit : 0;
        modes.analogue |= mode == ANALOGUE_INPUT ? bit : 0;
        modes.pull_up |= mode == PULLED_INPUT ? bit & regs[V1_ODR] : 0;
        modes.pull_down |= mode == PULLED_INPUT ? bit & ~regs[V1_ODR] : 0;
    }
    drive_pads(self, &modes, regs[V1_ODR]);
}

const behaviour_t GPIO_V1 = {.purpose = PURPOSE_GPIO,
                             .reset = reset_v1,
                             .read = read_v1,
                             .write = write_v1,
                             .steady_until = always_steady};

// ---- The ports of the F0, F3, F4 and L4

enum { MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, BRR = 10 };

// Takes a register with two bits per pin, and returns the lower bit of each pair, packed into 16
// bits.
static uint32_t even_bits(uint32_t pairs) {
    uint32_t bits = pairs & 0x55555555;
    bits = (bits | bits >> 1) & 0x33333333;
    bits = (bits | bits >> 2) & 0x0F0F0F0F;
    bits = (bits | bits >> 4) & 0x00FF00FF;
    return (bits | bits >> 8) & UINT16_MAX;
}

static uint32_t read_v2(stm32_peripheral_t *self, unsigned reg) {
    return reg == IDR ? self->mcu->pads.high.ports[port_of(self->spec)] : self->regs[reg];
}

static void drive_v2(stm32_peripheral_t *self) {
    const uint32_t *regs = self->regs;
    const modes_t modes = {.output = even_bits(regs[MODER] & ~(regs[MODER] >> 1)),
                           .open_drain = regs[OTYPER],
                           .pull_up = even_bits(regs[PUPDR]),
                           .pull_down = even_bits(regs[PUPDR] >> 1),
                           .analogue = even_bits(regs[MODER] & regs[MODER] >> 1)};
    drive_pads(self, &modes, regs[ODR]);
}

static void write_v2(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    uint32_t *regs = self->regs;
    if (reg == BSRR || reg == BRR) {
        regs[ODR] = set_and_reset(regs[ODR], reg == BRR ? value << 16 : value);
    } else if (regs[reg] != value) {
        regs[reg] = value;
    } else {
        return;
    }
    drive_v2(self);
}

const behaviour_t GPIO_V2 = {.purpose = PURPOSE_GPIO,
                             .reset = drive_v2,
                             .read = read_v2,
                             .write = write_v2,
                             .steady_until = always_steady};
