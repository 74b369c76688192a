// An SPI master, simulated just well enough that firmware which also drives a display or an LED
// strip does not get stuck. It always receives zeros. The only device that can listen to it is a
// keyboard's shift register.
#include "frontends/firmware/stm32/behaviours.h"

enum { CR1, CR2, SR, DR };
enum { SPE = 1 << 6 };
enum { RXDMAEN = 1 << 0, TXDMAEN = 1 << 1, RXNEIE = 1 << 6, TXEIE = 1 << 7 };
enum { RXNE = 1 << 0, TXE = 1 << 1, BSY = 1 << 7 };

static void update_requests(stm32_peripheral_t *self) {
    const uint32_t *regs = self->regs;
    const bool can_send = has_any(regs[SR], TXE);
    const bool has_received = has_any(regs[SR], RXNE);
    peripheral_set_irq(self, 0,
                       (can_send && has_any(regs[CR2], TXEIE)) ||
                           (has_received && has_any(regs[CR2], RXNEIE)));
    peripheral_want_dma(self, DMA_RECEIVE, has_received && has_any(regs[CR2], RXDMAEN));
    peripheral_want_dma(self, DMA_TRANSMIT,
                        can_send && has_any(regs[CR2], TXDMAEN) && has_any(regs[CR1], SPE));
}

static void reset(stm32_peripheral_t *self) {
    self->regs[SR] = TXE;
}

static void finish_byte(stm32_peripheral_t *self) {
    self->regs[SR] = TXE | RXNE;
    update_requests(self);
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    if (reg == DR) {
        put_bits(&self->regs[SR], RXNE, false);
        update_requests(self);
    }
    return self->regs[reg];
}

static uint64_t steady_until(stm32_peripheral_t *self, unsigned reg) {
    (void)self;
    return reg == DR ? 0 : NEVER;
}

// Passes a word to the keyboard's shift register, if there is one. The word size is set in CR2,
// except on the F1 and F4, where a bit of CR1 chooses between 8 and 16 bits.
static void send_word(stm32_peripheral_t *self, uint32_t word) {
    enum { DFF = 1 << 11 };
    stm32_mcu_t *mcu = self->mcu;
    const uint32_t size = field_of(self->regs[CR2], 8, 4);
    const unsigned bits = size != 0 ? size + 1 : has_any(self->regs[CR1], DFF) ? 16 : 8;
    if (mcu->wiring != NULL && wiring_send_word(mcu->wiring, &mcu->pads.driven, word, bits)) {
        mcu_update_pads(mcu);
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    if (reg == DR) {
        const uint64_t clocks = 8ULL * (2U << field_of(self->regs[CR1], 3, 3));
        send_word(self, value);
        self->regs[SR] = (self->regs[SR] & RXNE) | BSY;
        peripheral_wake_at(self, self->mcu->now_ns +
                                     clocks * NS_PER_S / self->mcu->clocks.apb_hz[apb_of(self)]);
    } else if (reg != SR) {
        self->regs[reg] = value;
    }
    update_requests(self);
}

const behaviour_t SPI = {.obeys_reset_bit = true,
                         .reset = reset,
                         .read = read_register,
                         .write = write_register,
                         .wake = finish_byte,
                         .steady_until = steady_until};
