// The newer I2C peripheral, which the F0, F3 and L4 have. Only master mode with 7-bit addresses is
// simulated. The firmware gives the length of a message in advance, in chunks of up to 255 bytes.
#include "frontends/firmware/stm32/behaviours.h"
#include "frontends/firmware/stm32/peripherals/i2c_master.h"

enum { CR1, CR2, TIMINGR = 4, ISR = 6, ICR, RXDR = 9, TXDR };
enum { PE = 1 << 0, TXDMAEN = 1 << 14, RXDMAEN = 1 << 15 };
enum { RD_WRN = 1 << 10, START = 1 << 13, STOP = 1 << 14, RELOAD = 1 << 24, AUTOEND = 1 << 25 };

// The flags in ISR. For TXIS to TC, the interrupt-enable bit is at the same position in CR1. TC's
// enable bit also covers TCR.
enum {
    TXE = 1 << 0,
    TXIS = 1 << 1,
    RXNE = 1 << 2,
    NACKF = 1 << 4,
    STOPF = 1 << 5,
    TC = 1 << 6,
    TCR = 1 << 7,
    BUSY = 1 << 15
};

typedef struct {
    i2c_step_t step;
    bool in_message, reading;
    // The bytes left in the current chunk, not counting one that is on the bus.
    unsigned bytes_left;
    uint8_t shifting;
} i2c_v2_t;

// Returns the period of SCL. We estimate that edge synchronisation adds four clocks, and that the
// rise and fall times add 250 ns.
static uint64_t period_ns(const stm32_peripheral_t *self) {
    const uint32_t timing = self->regs[TIMINGR];
    const uint64_t clocks =
        (field_of(timing, 0, 8) + field_of(timing, 8, 8) + 2ULL) * (field_of(timing, 28, 4) + 1) +
        4;
    const unsigned number = (unsigned)(self->spec->name[sizeof "I2C" - 1] - '1');
    return clocks * NS_PER_S / self->mcu->clocks.i2c_hz[number] + 250;
}

static void begin(stm32_peripheral_t *self, i2c_step_t step) {
    i2c_v2_t *i2c = self->state;
    i2c->step = i2c_begin(self, step, period_ns(self));
}

static void end_chunk(stm32_peripheral_t *self) {
    i2c_v2_t *i2c = self->state;
    if (has_any(self->regs[CR2], RELOAD)) {
        self->regs[ISR] |= TCR;
        return;
    }
    i2c->in_message = false;
    if (has_any(self->regs[CR2], AUTOEND)) {
        begin(self, I2C_STOP);
    } else {
        self->regs[ISR] |= TC;
    }
}

static void continue_message(stm32_peripheral_t *self) {
    i2c_v2_t *i2c = self->state;
    uint32_t *regs = self->regs;
    if (i2c->bytes_left == 0) {
        end_chunk(self);
    } else if (i2c->reading && !has_any(regs[ISR], RXNE)) {
        i2c->bytes_left--;
        begin(self, I2C_READ);
    } else if (!i2c->reading && !has_any(regs[ISR], TXE)) {
        i2c->bytes_left--;
        i2c->shifting = (uint8_t)regs[TXDR];
        regs[ISR] |= TXE;
        begin(self, I2C_WRITE);
    }
}

// Starts the next step on the bus, if one is due. Firmware may set START while a message is still
// being sent. The START then follows that message's last byte, or its STOP if AUTOEND is set.
static void begin_next_step(stm32_peripheral_t *self) {
    const i2c_v2_t *i2c = self->state;
    uint32_t *regs = self->regs;
    if (has_any(regs[CR2], STOP) && i2c_has_bus(self)) {
        put_bits(&regs[ISR], TC | TCR, false);
        begin(self, I2C_STOP);
        return;
    }
    if (i2c->in_message) {
        continue_message(self);
    }
    if (!i2c->in_message && i2c->step == I2C_NO_STEP && has_any(regs[CR2], START)) {
        put_bits(&regs[ISR], TC, false);
        regs[ISR] |= BUSY;
        begin(self, I2C_START);
    }
}

// Starts whatever the registers ask for, then updates the flags, the interrupt output and the DMA
// requests.
static void start_step_and_update(stm32_peripheral_t *self) {
    const i2c_v2_t *i2c = self->state;
    uint32_t *regs = self->regs;
    if (i2c->step == I2C_NO_STEP && has_any(regs[CR1], PE)) {
        begin_next_step(self);
    }
    put_bits(&regs[ISR], TXIS,
             i2c->in_message && !i2c->reading && i2c->bytes_left > 0 && has_any(regs[ISR], TXE));
    const uint32_t flags = regs[ISR] | (has_any(regs[ISR], TCR) ? TC : 0);
    peripheral_set_irq(self, I2C_EVENT_IRQ,
                       has_any(flags & regs[CR1], TXIS | RXNE | NACKF | STOPF | TC));
    peripheral_want_dma(self, DMA_TRANSMIT, has_any(flags, TXIS) && has_any(regs[CR1], TXDMAEN));
    peripheral_want_dma(self, DMA_RECEIVE, has_any(flags, RXNE) && has_any(regs[CR1], RXDMAEN));
}

// Handles the target's ACK or NACK. After a NACK, the peripheral sends a STOP automatically.
static void handle_acknowledge(stm32_peripheral_t *self, bool is_acknowledged) {
    i2c_v2_t *i2c = self->state;
    i2c->in_message = is_acknowledged;
    if (!i2c->in_message) {
        self->regs[ISR] |= NACKF;
        begin(self, I2C_STOP);
    }
}

static void finish_step(stm32_peripheral_t *self) {
    i2c_v2_t *i2c = self->state;
    uint32_t *regs = self->regs;
    const i2c_step_t step = i2c->step;
    i2c->step = I2C_NO_STEP;
    if (step == I2C_START) {
        begin(self, i2c_try_start(self) ? I2C_ADDRESS : I2C_START);
    } else if (step == I2C_ADDRESS) {
        put_bits(&regs[CR2], START, false);
        i2c->reading = has_any(regs[CR2], RD_WRN);
        i2c->bytes_left = field_of(regs[CR2], 16, 8);
        handle_acknowledge(self,
                           i2c_send_address(self, (uint8_t)((regs[CR2] & 0xFE) | i2c->reading)));
    } else if (step == I2C_WRITE) {
        handle_acknowledge(self, i2c_send(self, i2c->shifting));
    } else if (step == I2C_READ) {
        const bool more =
            (i2c->bytes_left > 0 || has_any(regs[CR2], RELOAD)) && !has_any(regs[CR2], STOP);
        regs[RXDR] = i2c_receive(self, more);
        regs[ISR] |= RXNE;
    } else {
        i2c_release_bus(self);
        i2c->in_message = false;
        put_bits(&regs[CR2], STOP, false);
        regs[ISR] = (regs[ISR] & ~(uint32_t)BUSY) | STOPF;
    }
    start_step_and_update(self);
}

static void reset(stm32_peripheral_t *self) {
    i2c_release_bus(self);
    peripheral_wake_at(self, NEVER);
    *(i2c_v2_t *)self->state = (i2c_v2_t){0};
    put_bits(&self->regs[CR2], START | STOP, false);
    self->regs[ISR] = TXE;
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    if (reg == RXDR) {
        put_bits(&self->regs[ISR], RXNE, false);
        start_step_and_update(self);
    }
    return self->regs[reg];
}

static uint64_t steady_until(stm32_peripheral_t *self, unsigned reg) {
    return reg == RXDR && has_any(self->regs[ISR], RXNE) ? 0 : NEVER;
}

// Handles a write to CR2. Firmware can set START and STOP, but only the hardware clears them.
static void write_cr2(stm32_peripheral_t *self, uint32_t value) {
    i2c_v2_t *i2c = self->state;
    uint32_t *regs = self->regs;
    regs[CR2] = value | (regs[CR2] & (START | STOP));
    put_bits(&regs[CR2], has_any(regs[ISR], BUSY) ? 0 : STOP, false);
    if (has_any(regs[ISR], TCR) && field_of(value, 16, 8) != 0) {
        put_bits(&regs[ISR], TCR, false);
        i2c->bytes_left = field_of(value, 16, 8);
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    uint32_t *regs = self->regs;
    if (reg == CR2) {
        write_cr2(self, value);
    } else if (reg == ISR) {
        regs[ISR] |= value & TXE;
    } else if (reg == ICR) {
        regs[ISR] &= ~(value & (NACKF | STOPF));
    } else {
        regs[reg] = value;
        put_bits(&regs[ISR], reg == TXDR ? TXE : 0, false);
    }
    if (!has_any(regs[CR1], PE)) {
        reset(self);
    }
    start_step_and_update(self);
}

const behaviour_t I2C_V2 = {.purpose = PURPOSE_I2C,
                            .state_size = sizeof(i2c_v2_t),
                            .obeys_reset_bit = true,
                            .reset = reset,
                            .read = read_register,
                            .write = write_register,
                            .wake = finish_step,
                            .steady_until = steady_until};
