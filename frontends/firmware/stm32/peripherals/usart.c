// A USART that transmits at its baud rate and never receives. What it sends is printed through
// console.h.
#include <string.h>

#include "frontends/firmware/stm32/behaviours.h"
#include "frontends/firmware/stm32/console.h"

// The status flags. The interrupt-enable bits for TC and TXE are at the same positions in CR1, and
// so is the bit of ICR that clears TC.
enum { TC = 1 << 6, TXE = 1 << 7, TEACK = 1 << 21, REACK = 1 << 22 };
enum { RE = 1 << 2, TE = 1 << 3, NINE_BITS = 1 << 12, OVER8 = 1 << 15 }; // Bits of CR1.
enum { TWO_STOP_BITS = 1 << 13 };                                        // A bit of CR2.
enum { DMAT = 1 << 7 };                                                  // A bit of CR3.

typedef struct {
    unsigned cr1, cr2, cr3, brr, status, transmit_data;
    // The index of ICR. It is 0 in the older design, which clears flags through the status
    // register.
    unsigned icr;
} usart_variant_t;

typedef struct {
    console_t console;
    uint64_t byte_end_ns; // When the byte being transmitted ends, or 0 if the transmitter is idle.
} usart_t;

static bool is_low_power(const stm32_peripheral_t *self) {
    return self->spec->name[0] == 'L';
}

static uint32_t clock_hz(const stm32_peripheral_t *self) {
    const clocks_t *clocks = &self->mcu->clocks;
    const char *name = self->spec->name;
    const unsigned number = (unsigned)(name[strlen(name) - 1] - '1');
    const uint32_t chosen_hz = clocks->usart_hz[is_low_power(self) ? LPUART_CLOCK : number];
    return chosen_hz != 0 ? chosen_hz : clocks->apb_hz[apb_of(self)];
}

// Returns the time that one byte takes to send, or 0 if no baud rate has been set.
static uint64_t byte_time_ns(const stm32_peripheral_t *self) {
    enum { LOW_POWER_SCALE = 256 };
    const usart_variant_t *variant = self->behaviour->variant;
    const uint32_t *regs = self->regs;
    const uint64_t bits =
        10U + has_any(regs[variant->cr1], NINE_BITS) + has_any(regs[variant->cr2], TWO_STOP_BITS);
    const uint32_t brr = field_of(regs[variant->brr], 0, is_low_power(self) ? 20 : 16);
    const uint64_t divider = has_any(regs[variant->cr1], OVER8) ? brr / 16 * 8 + brr % 8 : brr;
    return bits * divider * NS_PER_S / clock_hz(self) / (is_low_power(self) ? LOW_POWER_SCALE : 1);
}

static void update_requests(stm32_peripheral_t *self) {
    const usart_variant_t *variant = self->behaviour->variant;
    const uint32_t *regs = self->regs;
    const uint32_t status = regs[variant->status];
    peripheral_set_irq(self, 0, has_any(status & regs[variant->cr1], TC | TXE));
    peripheral_want_dma(self, DMA_TRANSMIT,
                        has_any(status, TXE) && has_any(regs[variant->cr3], DMAT));
}

// Starts transmitting the byte in the data register, which frees that register for the next byte.
static void start_byte(stm32_peripheral_t *self, uint64_t start_ns) {
    const usart_variant_t *variant = self->behaviour->variant;
    usart_t *usart = self->state;
    self->regs[variant->status] |= TXE;
    usart->byte_end_ns = start_ns + byte_time_ns(self);
    peripheral_wake_at(self, usart->byte_end_ns);
}

static void finish_byte(stm32_peripheral_t *self) {
    const usart_variant_t *variant = self->behaviour->variant;
    usart_t *usart = self->state;
    if (has_any(self->regs[variant->status], TXE)) {
        self->regs[variant->status] |= TC;
        usart->byte_end_ns = 0;
    } else {
        start_byte(self, usart->byte_end_ns);
    }
    update_requests(self);
}

// Handles a write to the data register. The console gets the byte immediately, so that no output is
// lost if the firmware halts or crashes.
static void send(stm32_peripheral_t *self, uint8_t byte) {
    const usart_variant_t *variant = self->behaviour->variant;
    usart_t *usart = self->state;
    if (self->mcu->wiring != NULL) {
        console_add(&usart->console, byte);
    }
    put_bits(&self->regs[variant->status], TC | TXE, false);
    if (usart->byte_end_ns == 0) {
        start_byte(self, self->mcu->now_ns);
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    const usart_variant_t *variant = self->behaviour->variant;
    uint32_t *status = &self->regs[variant->status];
    const bool is_newer = variant->icr != 0;
    if (reg == variant->transmit_data) {
        send(self, (uint8_t)value);
    } else if (reg == variant->status) {
        put_bits(status, is_newer ? 0 : ~value & TC, false);
    } else if (is_newer && reg == variant->icr) {
        put_bits(status, value & TC, false);
    } else {
        self->regs[reg] = value;
    }
    if (is_newer) {
        put_bits(status, TEACK, has_any(self->regs[variant->cr1], TE));
        put_bits(status, REACK, has_any(self->regs[variant->cr1], RE));
    }
    update_requests(self);
}

static void reset(stm32_peripheral_t *self) {
    const usart_variant_t *variant = self->behaviour->variant;
    self->regs[variant->status] = TC | TXE;
}

static void end_run(stm32_peripheral_t *self) {
    usart_t *usart = self->state;
    console_finish(&usart->console, self->spec->name);
}

static const usart_variant_t V1 = {
    .cr1 = 3, .cr2 = 4, .cr3 = 5, .brr = 2, .status = 0, .transmit_data = 1};
static const usart_variant_t V2 = {
    .cr1 = 0, .cr2 = 1, .cr3 = 2, .brr = 3, .status = 7, .transmit_data = 10, .icr = 8};

#define USART_OF(design)                                                                           \
    {                                                                                              \
        .state_size = sizeof(usart_t), .variant = &(design), .obeys_reset_bit = true,              \
        .reset = reset, .write = write_register, .wake = finish_byte, .end_run = end_run           \
    }

const behaviour_t USART_V1 = USART_OF(V1);
const behaviour_t USART_V2 = USART_OF(V2);
