// The older I2C peripheral, which the F1 and F4 have. Only master mode with 7-bit addresses is
// simulated. The firmware triggers each step of a transfer, and clears most flags by accessing
// registers in a particular order.
#include <string.h>

#include "frontends/firmware/stm32/behaviours.h"
#include "frontends/firmware/stm32/peripherals/i2c_master.h"

enum { CR1, CR2, DR = 4, SR1, SR2, CCR, TRISE, REGISTER_COUNT };
enum { PE = 1 << 0, START = 1 << 8, STOP = 1 << 9, ACK = 1 << 10, POS = 1 << 11, SWRST = 1 << 15 };
enum { ITERREN = 1 << 8, ITEVTEN = 1 << 9, ITBUFEN = 1 << 10, DMAEN = 1 << 11, LAST = 1 << 12 };
enum { SB = 1 << 0, ADDR = 1 << 1, BTF = 1 << 2, RXNE = 1 << 6, TXE = 1 << 7, AF = 1 << 10 };
enum { MSL = 1 << 0, BUSY = 1 << 1, TRA = 1 << 2 };
enum { DUTY = 1 << 14, FAST = 1 << 15 };

typedef struct {
    i2c_step_t step;
    // A write or a read message is in progress, and its address was acknowledged.
    bool sending, receiving;
    bool has_byte_to_send; // DR holds a byte that has not been sent yet.
    // A received byte is waiting in the shift register, because DR was still full.
    bool has_byte_received;
    bool addr_was_seen; // The firmware has read SR1 with ADDR set, so reading SR2 will clear ADDR.
    // The ACK bit at the end of the previous byte. With POS set, this decides the acknowledge.
    bool earlier_ack;
    uint8_t shifting;
} i2c_v1_t;

static void begin(stm32_peripheral_t *self, i2c_step_t step) {
    enum { MIN_CCR = 4 };
    i2c_v1_t *i2c = self->state;
    const uint32_t ccr = self->regs[CCR];
    const uint64_t units = !has_any(ccr, FAST) ? 2 : has_any(ccr, DUTY) ? 25 : 3;
    const uint64_t clocks = units * (field_of(ccr, 0, 12) != 0 ? field_of(ccr, 0, 12) : MIN_CCR);
    i2c->step = i2c_begin(self, step, clocks * NS_PER_S / self->mcu->clocks.apb_hz[0]);
}

static void end_message(stm32_peripheral_t *self, i2c_step_t step) {
    i2c_v1_t *i2c = self->state;
    put_bits(&self->regs[SR1], i2c->has_byte_received ? TXE : TXE | BTF, false);
    i2c->sending = i2c->receiving = i2c->has_byte_to_send = false;
    begin(self, step);
}

// Starts the next step on the bus, if one is due. None starts (SCL is held low) while ADDR is set,
// and no byte is read while the last one is still in the shift register.
static void begin_next_step(stm32_peripheral_t *self) {
    i2c_v1_t *i2c = self->state;
    uint32_t *regs = self->regs;
    if (has_any(regs[SR1], ADDR)) {
        return;
    }
    if (has_any(regs[CR1], STOP) && i2c_has_bus(self)) {
        end_message(self, I2C_STOP);
    } else if (has_any(regs[CR1], START)) {
        end_message(self, I2C_START);
    } else if (i2c->receiving && !i2c->has_byte_received) {
        begin(self, I2C_READ);
    } else if (i2c->sending && i2c->has_byte_to_send) {
        i2c->has_byte_to_send = false;
        i2c->shifting = (uint8_t)regs[DR];
        regs[SR1] |= TXE;
        begin(self, I2C_WRITE);
    }
}

// Starts whatever the registers ask for, then updates the interrupt outputs and DMA requests.
static void start_step_and_update(stm32_peripheral_t *self) {
    const i2c_v1_t *i2c = self->state;
    const uint32_t *regs = self->regs;
    if (i2c->step == I2C_NO_STEP && has_any(regs[CR1], PE)) {
        begin_next_step(self);
    }
    const uint32_t events = SB | ADDR | BTF | (has_any(regs[CR2], ITBUFEN) ? TXE | RXNE : 0);
    const uint32_t for_dma = has_any(regs[CR2], DMAEN) && !has_any(regs[SR1], ADDR) ? regs[SR1] : 0;
    peripheral_set_irq(self, I2C_EVENT_IRQ,
                       has_any(regs[CR2], ITEVTEN) && has_any(regs[SR1], events));
    peripheral_set_irq(self, I2C_ERROR_IRQ, has_any(regs[CR2], ITERREN) && has_any(regs[SR1], AF));
    peripheral_want_dma(self, DMA_TRANSMIT, has_any(for_dma, TXE));
    peripheral_want_dma(self, DMA_RECEIVE, has_any(for_dma, RXNE));
}

static void finish_start(stm32_peripheral_t *self) {
    if (!i2c_try_start(self)) {
        begin(self, I2C_START);
        return;
    }
    put_bits(&self->regs[CR1], START, false);
    self->regs[SR1] |= SB;
    self->regs[SR2] = MSL | BUSY;
}

static void finish_address(stm32_peripheral_t *self) {
    i2c_v1_t *i2c = self->state;
    uint32_t *regs = self->regs;
    if (!i2c_send_address(self, i2c->shifting)) {
        regs[SR1] |= AF;
        return;
    }
    i2c->receiving = has_any(i2c->shifting, 1);
    i2c->sending = !i2c->receiving;
    i2c->addr_was_seen = false;
    i2c->earlier_ack = has_any(regs[CR1], ACK);
    regs[SR1] |= i2c->sending ? ADDR | TXE : ADDR;
    regs[SR2] |= i2c->sending ? TRA : 0;
}

static void finish_write(stm32_peripheral_t *self) {
    i2c_v1_t *i2c = self->state;
    i2c->sending = i2c_send(self, i2c->shifting);
    self->regs[SR1] |= !i2c->sending ? AF : i2c->has_byte_to_send ? 0 : BTF;
}

static void finish_read(stm32_peripheral_t *self) {
    i2c_v1_t *i2c = self->state;
    uint32_t *regs = self->regs;
    const bool is_full = has_any(regs[SR1], RXNE);
    const bool ends_dma = (regs[CR2] & (DMAEN | LAST)) == (DMAEN | LAST) &&
                          self->dma_items_left[DMA_RECEIVE] == 1U + is_full;
    const bool ack = has_any(regs[CR1], POS) ? i2c->earlier_ack : has_any(regs[CR1], ACK);
    i2c->earlier_ack = has_any(regs[CR1], ACK);
    i2c->receiving = ack && !ends_dma;
    i2c->shifting = i2c_receive(self, i2c->receiving);
    i2c->has_byte_received = is_full;
    regs[DR] = is_full ? regs[DR] : i2c->shifting;
    regs[SR1] |= is_full ? BTF : RXNE;
}

static void finish_stop(stm32_peripheral_t *self) {
    i2c_release_bus(self);
    put_bits(&self->regs[CR1], STOP, false);
    put_bits(&self->regs[SR1], SB, false);
    self->regs[SR2] = 0;
}

static void finish_step(stm32_peripheral_t *self) {
    static void (*const FINISH[])(stm32_peripheral_t *) = {[I2C_START] = finish_start,
                                                           [I2C_ADDRESS] = finish_address,
                                                           [I2C_WRITE] = finish_write,
                                                           [I2C_READ] = finish_read,
                                                           [I2C_STOP] = finish_stop};
    i2c_v1_t *i2c = self->state;
    const i2c_step_t step = i2c->step;
    i2c->step = I2C_NO_STEP;
    FINISH[step](self);
    start_step_and_update(self);
}

static void take_received_byte(stm32_peripheral_t *self) {
    i2c_v1_t *i2c = self->state;
    put_bits(&self->regs[SR1], i2c->has_byte_received ? BTF : BTF | RXNE, false);
    self->regs[DR] = i2c->has_byte_received ? i2c->shifting : self->regs[DR];
    i2c->has_byte_received = false;
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    i2c_v1_t *i2c = self->state;
    const uint32_t value = self->regs[reg];
    if (reg == SR1) {
        i2c->addr_was_seen = has_any(value, ADDR);
    } else if (reg == SR2 && i2c->addr_was_seen) {
        i2c->addr_was_seen = false;
        put_bits(&self->regs[SR1], ADDR, false);
        // Once ADDR is cleared, the first byte of a read is received even if the firmware has
        // already requested a STOP.
        if (i2c->receiving) {
            begin(self, I2C_READ);
        }
        start_step_and_update(self);
    } else if (reg == DR) {
        take_received_byte(self);
        start_step_and_update(self);
    }
    return value;
}

// Returns 0 if a loop that polls this register must not be skipped, because the read has a side
// effect: reading DR consumes a byte, and reading SR1 and then SR2 clears ADDR.
static uint64_t steady_until(stm32_peripheral_t *self, unsigned reg) {
    return reg == DR || has_any(self->regs[SR1], ADDR) ? 0 : NEVER;
}

static void write_data(stm32_peripheral_t *self, uint8_t value) {
    i2c_v1_t *i2c = self->state;
    self->regs[DR] = value;
    if (has_any(self->regs[SR1], SB) && i2c->step == I2C_NO_STEP) {
        put_bits(&self->regs[SR1], SB, false);
        i2c->shifting = value;
        begin(self, I2C_ADDRESS);
    } else {
        put_bits(&self->regs[SR1], TXE | BTF, false);
        i2c->has_byte_to_send = i2c->sending;
    }
}

static void write_control(stm32_peripheral_t *self, uint32_t value) {
    uint32_t *regs = self->regs;
    if (has_any(value, SWRST)) {
        memset(regs, 0, REGISTER_COUNT * sizeof *regs);
    }
    regs[CR1] = value;
    put_bits(&regs[CR1], i2c_has_bus(self) ? 0 : STOP, false);
    if (has_any(value, SWRST) || !has_any(value, PE)) {
        finish_stop(self);
        peripheral_wake_at(self, NEVER);
        *(i2c_v1_t *)self->state = (i2c_v1_t){0};
        put_bits(&regs[CR1], START, false);
        regs[SR1] = 0;
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    if (reg == CR1) {
        write_control(self, value);
    } else if (reg == DR) {
        write_data(self, (uint8_t)value);
    } else if (reg == SR1) {
        self->regs[SR1] &= value | ~(uint32_t)AF;
    } else if (reg != SR2) {
        self->regs[reg] = value;
    }
    if (reg == CR2) {
        self->mcu->clues.apb1_mhz = field_of(value, 0, 6);
    }
    start_step_and_update(self);
}

const behaviour_t I2C_V1 = {.purpose = PURPOSE_I2C,
                            .state_size = sizeof(i2c_v1_t),
                            .obeys_reset_bit = true,
                            .read = read_register,
                            .write = write_register,
                            .wake = finish_step,
                            .steady_until = steady_until};
