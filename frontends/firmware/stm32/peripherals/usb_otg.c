// The F4's USB peripheral, OTG_FS, as a full-speed device. The firmware exchanges packets with it
// through FIFOs. The device address and the configured FIFO sizes are ignored.
#include <string.h>

#include "frontends/firmware/stm32/behaviours.h"
#include "frontends/firmware/stm32/peripherals/usb_port.h"

enum { GAHBCFG = 2, GRSTCTL = 4, GINTSTS, GINTMSK, GRXSTSR, GRXSTSP, GCCFG = 14, CID };
enum {
    DCTL = 0x804 / 4,
    DSTS,
    DIEPMSK = 0x810 / 4,
    DOEPMSK,
    DAINT,
    DAINTMSK,
    DIEPEMPMSK = 0x834 / 4
};
enum { IN_ENDPOINTS = 0x900 / 4, OUT_ENDPOINTS = 0xB00 / 4, FIFOS = 0x1000 / 4 };
enum { CTL = 0, INT = 2, TSIZ = 4, TXFSTS = 6, REGS_PER_ENDPOINT = 8, ENDPOINTS = 6 };

enum { GINT = 1 << 0, RXFFLSH = 1 << 4, TXFFLSH = 1 << 5, PWRDWN = 1 << 16, SDIS = 1 << 1 };
enum { SOF = 1 << 3, RXFLVL = 1 << 4, USBRST = 1 << 12, ENUMDNE = 1 << 13 };
enum { IEPINT = 1 << 18, OEPINT = 1 << 19, FULL_SPEED = 3 << 1 };
enum { NAKSTS = 1 << 17, STALL = 1 << 21, CNAK = 1 << 26, SNAK = 1 << 27, EPDIS = 1 << 30 };
enum { XFRC = 1 << 0, EPDISD = 1 << 1, STUP = 1 << 3, INEPNE = 1 << 6, TXFE = 1 << 7 };
enum { OUT_DATA = 2, OUT_DONE = 3, SETUP_DONE = 4, SETUP_DATA = 6, PKTSTS_SHIFT = 17 };
enum { PKTCNT_SHIFT = 19, FIFO_BYTES = 512, ALL_FIFOS = 0x10 };
#define AHBIDL (UINT32_C(1) << 31)
#define EPENA (UINT32_C(1) << 31)

typedef struct {
    uint8_t bytes[FIFO_BYTES];
    size_t size;
} fifo_t;

// The peripheral's state. The receive FIFO holds one packet at a time: a status word, the data, and
// a second status word that marks the end.
typedef struct {
    usb_port_t port;
    fifo_t transmit[ENDPOINTS], receive;
} otg_t;

static void push_word(fifo_t *fifo, uint32_t word) {
    if (fifo->size < FIFO_BYTES) {
        store_little_endian(fifo->bytes + fifo->size, 4, word);
        fifo->size += 4;
    }
}

// Removes `count` bytes from the front of a FIFO, rounded up because a FIFO holds whole words.
static void drop_bytes(fifo_t *fifo, size_t count) {
    const size_t dropped = min_u64((count + 3) / 4 * 4, fifo->size);
    fifo->size -= dropped;
    memmove(fifo->bytes, fifo->bytes + dropped, fifo->size);
}

static uint32_t peek_word(const fifo_t *fifo) {
    return fifo->size > 0 ? load_little_endian(fifo->bytes, 4) : 0;
}

static uint32_t *endpoint_regs(const stm32_peripheral_t *self, unsigned first, unsigned endpoint) {
    return self->regs + first + (size_t)endpoint * REGS_PER_ENDPOINT;
}

static void update_interrupt(stm32_peripheral_t *self) {
    const otg_t *otg = self->state;
    uint32_t *regs = self->regs;
    regs[DAINT] = 0;
    for (unsigned endpoint = 0; endpoint < ENDPOINTS; endpoint++) {
        uint32_t *in = endpoint_regs(self, IN_ENDPOINTS, endpoint);
        const uint32_t *out = endpoint_regs(self, OUT_ENDPOINTS, endpoint);
        const uint32_t in_mask = (regs[DIEPMSK] & ~(uint32_t)TXFE) |
                                 (field_of(regs[DIEPEMPMSK], endpoint, 1) ? TXFE : 0);
        put_bits(&in[INT], TXFE, otg->transmit[endpoint].size == 0);
        in[TXFSTS] = (uint32_t)(FIFO_BYTES - otg->transmit[endpoint].size) / 4;
        put_bits(&regs[DAINT], 1U << endpoint, has_any(in[INT], in_mask));
        put_bits(&regs[DAINT], 1U << (16 + endpoint), has_any(out[INT], regs[DOEPMSK]));
    }
    put_bits(&regs[GINTSTS], RXFLVL, otg->receive.size > 0);
    put_bits(&regs[GINTSTS], IEPINT, has_any(regs[DAINT] & regs[DAINTMSK], UINT16_MAX));
    put_bits(&regs[GINTSTS], OEPINT, (regs[DAINT] & regs[DAINTMSK]) > UINT16_MAX);
    peripheral_set_irq(self, 0,
                       has_any(regs[GAHBCFG], GINT) && has_any(regs[GINTSTS], regs[GINTMSK]));
}

// Signals only the start of a bus reset (USBRST). Its end (ENUMDNE) follows in start_frame, because
// a real reset lasts long enough for firmware to see the two separately.
static void reset_bus(stm32_peripheral_t *self) {
    self->regs[GINTSTS] |= USBRST;
    self->regs[DSTS] = 0;
}

static void start_frame(stm32_peripheral_t *self) {
    uint32_t *regs = self->regs;
    regs[GINTSTS] |= regs[DSTS] == 0 ? ENUMDNE : SOF;
    regs[DSTS] = FULL_SPEED | field_of((regs[DSTS] >> 8) + 1, 0, 11) << 8;
}

static bool is_ready_for_packet(const stm32_peripheral_t *self) {
    const otg_t *otg = self->state;
    return otg->receive.size == 0 && !has_any(self->regs[GINTSTS], USBRST | ENUMDNE);
}

static void receive(stm32_peripheral_t *self, unsigned kind, unsigned ending, const uint8_t *bytes,
                    size_t size) {
    otg_t *otg = self->state;
    uint32_t *out = endpoint_regs(self, OUT_ENDPOINTS, 0);
    push_word(&otg->receive, kind << PKTSTS_SHIFT | (uint32_t)size << 4);
    for (size_t at = 0; at < size; at += 4) {
        push_word(&otg->receive, load_little_endian(bytes + at, (unsigned)min_u64(size - at, 4)));
    }
    push_word(&otg->receive, ending << PKTSTS_SHIFT);
    out[TSIZ] -= (uint32_t)min_u64(size, field_of(out[TSIZ], 0, 7));
    out[CTL] = (out[CTL] & ~EPENA) | NAKSTS;
}

static usb_handshake_t handle_setup(stm32_peripheral_t *self, const uint8_t bytes[USB_SETUP_SIZE]) {
    if (!is_ready_for_packet(self)) {
        return USB_NAK;
    }
    put_bits(&endpoint_regs(self, IN_ENDPOINTS, 0)[CTL], STALL, false);
    put_bits(&endpoint_regs(self, OUT_ENDPOINTS, 0)[CTL], STALL, false);
    receive(self, SETUP_DATA, SETUP_DONE, bytes, USB_SETUP_SIZE);
    return USB_ACK;
}

static usb_handshake_t handshake_of(uint32_t control) {
    return has_any(control, STALL)                 ? USB_STALL
           : (control & (EPENA | NAKSTS)) == EPENA ? USB_ACK
                                                   : USB_NAK;
}

static usb_handshake_t handle_out(stm32_peripheral_t *self, const uint8_t *bytes, size_t size) {
    const usb_handshake_t answer = is_ready_for_packet(self)
                                       ? handshake_of(endpoint_regs(self, OUT_ENDPOINTS, 0)[CTL])
                                       : USB_NAK;
    if (answer == USB_ACK) {
        receive(self, OUT_DATA, OUT_DONE, bytes, size);
    }
    return answer;
}

static usb_handshake_t handle_in(stm32_peripheral_t *self, unsigned endpoint,
                                 usb_packet_t *packet) {
    if (endpoint >= ENDPOINTS) {
        return USB_NAK;
    }
    fifo_t *fifo = &((otg_t *)self->state)->transmit[endpoint];
    uint32_t *in = endpoint_regs(self, IN_ENDPOINTS, endpoint);
    const size_t largest = endpoint == 0 ? (size_t)USB_MAX_PACKET >> field_of(in[CTL], 0, 2)
                                         : min_u64(field_of(in[CTL], 0, 11), USB_MAX_PACKET);
    packet->size = min_u64(field_of(in[TSIZ], 0, PKTCNT_SHIFT), largest);
    const usb_handshake_t answer = handshake_of(in[CTL]);
    if (answer != USB_ACK || fifo->size < packet->size) {
        return answer == USB_STALL ? USB_STALL : USB_NAK;
    }
    memcpy(packet->bytes, fifo->bytes, packet->size);
    drop_bytes(fifo, packet->size);
    in[TSIZ] -= (uint32_t)packet->size + (1U << PKTCNT_SHIFT);
    if (field_of(in[TSIZ], PKTCNT_SHIFT, 10) == 0) {
        in[CTL] &= ~EPENA;
        in[INT] |= XFRC;
    }
    return USB_ACK;
}

static void wake(stm32_peripheral_t *self) {
    static const usb_controller_t CONTROLLER = {reset_bus, start_frame, handle_setup, handle_out,
                                                handle_in};
    usb_port_run_frame(&((otg_t *)self->state)->port, self, &CONTROLLER);
    update_interrupt(self);
}

static void reset(stm32_peripheral_t *self) {
    self->regs[GRSTCTL] = AHBIDL;
    self->regs[CID] = 0x1200;
    update_interrupt(self);
}

static uint32_t read_register(stm32_peripheral_t *self, unsigned reg) {
    otg_t *otg = self->state;
    if (reg != GRXSTSR && reg != GRXSTSP && reg < FIFOS) {
        return self->regs[reg];
    }
    const uint32_t word = peek_word(&otg->receive);
    const unsigned kind = reg == GRXSTSP ? field_of(word, PKTSTS_SHIFT, 4) : 0;
    drop_bytes(&otg->receive, reg == GRXSTSR ? 0 : 4);
    if (kind == SETUP_DONE) {
        endpoint_regs(self, OUT_ENDPOINTS, 0)[INT] |= STUP;
    } else if (kind == OUT_DONE) {
        endpoint_regs(self, OUT_ENDPOINTS, 0)[INT] |= XFRC;
    }
    update_interrupt(self);
    return word;
}

static void flush_fifos(otg_t *otg, uint32_t value) {
    const unsigned chosen = field_of(value, 6, 5);
    otg->receive.size = has_any(value, RXFFLSH) ? 0 : otg->receive.size;
    for (unsigned endpoint = 0; has_any(value, TXFFLSH) && endpoint < ENDPOINTS; endpoint++) {
        if (chosen == endpoint || chosen == ALL_FIFOS) {
            otg->transmit[endpoint].size = 0;
        }
    }
}

// Handles a write to an endpoint's control register. Writing 0 to EPENA has no effect, because only
// the hardware clears that bit.
static void write_endpoint_control(uint32_t *regs, uint32_t value) {
    const uint32_t before = regs[CTL];
    regs[CTL] = (value & ~(uint32_t)(NAKSTS | CNAK | SNAK | EPDIS)) | (before & (EPENA | NAKSTS));
    if (has_any(value, CNAK | SNAK)) {
        put_bits(&regs[CTL], NAKSTS, has_any(value, SNAK));
        put_bits(&regs[INT], INEPNE, has_any(value, SNAK));
    }
    if (has_any(value, EPDIS)) {
        regs[CTL] &= ~EPENA;
        regs[INT] |= has_any(before, EPENA) ? EPDISD : 0;
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    otg_t *otg = self->state;
    uint32_t *regs = self->regs;
    const bool is_endpoints = reg >= IN_ENDPOINTS && reg < 2 * OUT_ENDPOINTS - IN_ENDPOINTS;
    if (reg >= FIFOS) {
        push_word(&otg->transmit[(reg / FIFOS - 1) % ENDPOINTS], value);
    } else if (reg == GRSTCTL) {
        flush_fifos(otg, value);
    } else if (reg == GINTSTS || (is_endpoints && reg % REGS_PER_ENDPOINT == INT)) {
        regs[reg] &= ~value;
    } else if (is_endpoints && reg % REGS_PER_ENDPOINT == CTL) {
        write_endpoint_control(&regs[reg], value);
    } else if (reg != DSTS) {
        regs[reg] = value;
    }
    usb_port_plug(&otg->port, self,
                  has_any(regs[GCCFG], PWRDWN) && !has_any(regs[DCTL], SDIS) &&
                      has_any(regs[GAHBCFG], GINT));
    update_interrupt(self);
}

const behaviour_t USB_OTG = {.purpose = PURPOSE_BACKGROUND,
                             .state_size = sizeof(otg_t),
                             .reset = reset,
                             .read = read_register,
                             .write = write_register,
                             .wake = wake};
