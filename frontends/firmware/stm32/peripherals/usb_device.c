// The full-speed USB device peripheral of the F0, F1, F3 and L4, with its packet memory. Double
// buffering is not simulated, and the device address and data toggles are ignored.
#include "frontends/firmware/stm32/behaviours.h"
#include "frontends/firmware/stm32/peripherals/usb_port.h"

enum { EP0R = 0, CNTR = 16, ISTR, FNR, DADDR, BTABLE, PACKET_MEMORY = 0x400 };
enum { FRES = 1 << 0, PDWN = 1 << 1 };
enum { DIR = 1 << 4, SOF = 1 << 9, RESET = 1 << 10, CTR = 1 << 15, INTERRUPTS = 0xFF00 };
enum { EA = 0x000F, STAT_TX = 0x0030, CTR_TX = 1 << 7, SETUP = 1 << 11, STAT_RX = 0x3000 };
enum { CTR_RX = 1 << 15, TOGGLED_BITS = 0x7070, PLAIN_BITS = 0x070F };
enum { DISABLED, STALL, NAK, VALID, TX_SHIFT = 4, RX_SHIFT = 12 };
// The offsets of the fields in a buffer table entry, and the mask of a byte count.
enum { ADDR_TX = 0, COUNT_TX = 2, ADDR_RX = 4, COUNT_RX = 6, COUNT = 0x3FF };

// Finds the word, and the bit position in it, of one byte of packet memory. In the older design,
// the core sees a 16-bit gap after each halfword of that memory.
static uint32_t *word_of(const stm32_peripheral_t *self, uint32_t offset, unsigned *shift) {
    const bool has_gaps = *(const bool *)self->behaviour->variant;
    const uint32_t at = (has_gaps ? (offset & ~1U) * 2 + (offset & 1) : offset) % PACKET_MEMORY;
    *shift = at % 4 * 8;
    return &self->regs[(PACKET_MEMORY + at) / 4];
}

static uint8_t get_byte(const stm32_peripheral_t *self, uint32_t offset) {
    unsigned shift;
    const uint32_t word = *word_of(self, offset, &shift);
    return (uint8_t)(word >> shift);
}

static void put_byte(stm32_peripheral_t *self, uint32_t offset, uint8_t value) {
    unsigned shift;
    uint32_t *word = word_of(self, offset, &shift);
    *word = (*word & ~(0xFFU << shift)) | (uint32_t)value << shift;
}

static uint32_t table_entry(const stm32_peripheral_t *self, unsigned slot, unsigned field) {
    const uint32_t offset = self->regs[BTABLE] + 8 * slot + field;
    return get_byte(self, offset) | (uint32_t)get_byte(self, offset + 1) << 8;
}

static void update_interrupt(stm32_peripheral_t *self) {
    uint32_t *regs = self->regs;
    put_bits(&regs[ISTR], CTR | DIR | EA, false);
    for (unsigned slot = 0; slot < USB_ENDPOINTS && !has_any(regs[ISTR], CTR); slot++) {
        if (has_any(regs[EP0R + slot], CTR_RX | CTR_TX)) {
            regs[ISTR] |= CTR | slot | (has_any(regs[EP0R + slot], CTR_RX) ? DIR : 0);
        }
    }
    // Drive both interrupt outputs. The F303 can remap its USB interrupt to a second number, and
    // the firmware enables only the one that it uses.
    for (unsigned output = 0; output < 2; output++) {
        peripheral_set_irq(self, output, has_any(regs[ISTR] & regs[CNTR], INTERRUPTS));
    }
}

static void reset_bus(stm32_peripheral_t *self) {
    for (unsigned slot = 0; slot < USB_ENDPOINTS; slot++) {
        self->regs[EP0R + slot] = 0;
    }
    self->regs[DADDR] = 0;
    self->regs[ISTR] |= RESET;
}

static void start_frame(stm32_peripheral_t *self) {
    self->regs[FNR] = field_of(self->regs[FNR] + 1, 0, 11);
    self->regs[ISTR] |= SOF;
}

static usb_handshake_t handshake_of(unsigned status) {
    return status == VALID ? USB_ACK : status == STALL ? USB_STALL : USB_NAK;
}

static void receive(stm32_peripheral_t *self, const uint8_t *bytes, size_t size) {
    for (uint32_t i = 0; i < size; i++) {
        put_byte(self, table_entry(self, 0, ADDR_RX) + i, bytes[i]);
    }
    const uint32_t count = self->regs[BTABLE] + COUNT_RX;
    put_byte(self, count, (uint8_t)size);
    put_byte(self, count + 1, get_byte(self, count + 1) & (uint8_t) ~(COUNT >> 8));
    put_bits(&self->regs[EP0R], STAT_RX | SETUP, false);
    self->regs[EP0R] |= NAK << RX_SHIFT | CTR_RX;
}

static usb_handshake_t handle_setup(stm32_peripheral_t *self, const uint8_t bytes[USB_SETUP_SIZE]) {
    uint32_t *endpoint = &self->regs[EP0R];
    if (field_of(*endpoint, RX_SHIFT, 2) == DISABLED || has_any(*endpoint, CTR_RX | CTR_TX)) {
        return USB_NAK;
    }
    receive(self, bytes, USB_SETUP_SIZE);
    *endpoint = (*endpoint & ~(uint32_t)STAT_TX) | NAK << TX_SHIFT | SETUP;
    return USB_ACK;
}

static usb_handshake_t handle_out(stm32_peripheral_t *self, const uint8_t *bytes, size_t size) {
    const uint32_t endpoint = self->regs[EP0R];
    const usb_handshake_t answer =
        has_any(endpoint, CTR_RX) ? USB_NAK : handshake_of(field_of(endpoint, RX_SHIFT, 2));
    if (answer == USB_ACK) {
        receive(self, bytes, size);
    }
    return answer;
}

static usb_handshake_t handle_in(stm32_peripheral_t *self, unsigned endpoint,
                                 usb_packet_t *packet) {
    for (unsigned slot = 0; slot < USB_ENDPOINTS; slot++) {
        uint32_t *reg = &self->regs[EP0R + slot];
        const unsigned status = field_of(*reg, TX_SHIFT, 2);
        if ((*reg & EA) != endpoint || status == DISABLED) {
            continue;
        }
        if (status == VALID) {
            packet->size = min_u64(table_entry(self, slot, COUNT_TX) & COUNT, USB_MAX_PACKET);
            for (uint32_t i = 0; i < packet->size; i++) {
                packet->bytes[i] = get_byte(self, table_entry(self, slot, ADDR_TX) + i);
            }
            *reg = (*reg & ~(uint32_t)STAT_TX) | NAK << TX_SHIFT | CTR_TX;
        }
        return handshake_of(status);
    }
    return USB_NAK;
}

static void wake(stm32_peripheral_t *self) {
    static const usb_controller_t CONTROLLER = {reset_bus, start_frame, handle_setup, handle_out,
                                                handle_in};
    usb_port_run_frame(self->state, self, &CONTROLLER);
    update_interrupt(self);
}

static void reset(stm32_peripheral_t *self) {
    self->regs[CNTR] = FRES | PDWN;
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    uint32_t *word = &self->regs[reg];
    if (reg < EP0R + USB_ENDPOINTS) {
        *word = (value & PLAIN_BITS) | ((*word ^ value) & TOGGLED_BITS) | (*word & SETUP) |
                (*word & value & (CTR_RX | CTR_TX));
    } else {
        *word = reg == ISTR ? *word & value : value;
    }
    if (reg <= ISTR) {
        usb_port_plug(self->state, self, !has_any(self->regs[CNTR], FRES | PDWN));
        update_interrupt(self);
    }
}

#define USB_DEVICE(has_gaps)                                                                       \
    {                                                                                              \
        .purpose = PURPOSE_BACKGROUND, .state_size = sizeof(usb_port_t),                           \
        .variant = &(const bool){has_gaps}, .reset = reset, .write = write_register, .wake = wake  \
    }

const behaviour_t USB_DEVICE_V1 = USB_DEVICE(true);
const behaviour_t USB_DEVICE_V2 = USB_DEVICE(false);
