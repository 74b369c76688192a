// The test firmware's polled driver for the USB device peripheral of the F0, F1, F3 and L4.
#include "chip.h"

#if defined(L4)
enum { USB = 0x40006800 };
#else
enum { USB = 0x40005C00 };
#endif
#if defined(F1) || defined(F3)
#define PACKET_MEMORY(offset) (*(volatile uint16_t *)(uintptr_t)(USB + 0x400 + 2 * (offset)))
#else
#define PACKET_MEMORY(offset) (*(volatile uint16_t *)(uintptr_t)(USB + 0x400 + (offset)))
#endif

enum { CNTR = USB + 0x40, ISTR = USB + 0x44, RESET = 1 << 10 };
enum { STAT_TX = 0x0030, TX_NAK = 0x0020, STAT_RX = 0x3000, CTR_TX = 0x0080, CTR_RX = 0x8000 };
enum { CONTROL = 0x0200, INTERRUPT = 0x0600, SETUP = 0x0800, PLAIN_BITS = 0x070F };
enum { RX_BUFFER = 0x40, TX_BUFFERS = 0x80 };

// Sets an endpoint's `status` field to VALID, and clears the flags in `cleared`. In this register,
// writing 1 toggles a status bit, and writing 0 clears a flag.
static void make_valid(unsigned endpoint, uint32_t status, uint32_t cleared) {
    const uint32_t now = REG(USB + 4 * endpoint);
    REG(USB + 4 * endpoint) = (now & PLAIN_BITS) | (~now & status) | ((CTR_RX | CTR_TX) & ~cleared);
}

void usb_init(void) {
    REG(CNTR) = 0;
}

int usb_receive(uint8_t *bytes, bool *is_setup) {
    if (REG(ISTR) & RESET) {
        REG(ISTR) = 0;
        PACKET_MEMORY(4) = RX_BUFFER;
        PACKET_MEMORY(6) = 4 << 10;
        REG(USB) = CONTROL | STAT_RX | TX_NAK;
        REG(USB + 4) = INTERRUPT | TX_NAK | 1;
    }
    make_valid(0, 0, CTR_TX);
    if (!(REG(USB) & CTR_RX)) {
        return -1;
    }
    const int size = PACKET_MEMORY(6) & 0x3FF;
    *is_setup = REG(USB) & SETUP;
    for (int i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(PACKET_MEMORY(RX_BUFFER + (i & ~1)) >> 8 * (i & 1));
    }
    make_valid(0, STAT_RX, CTR_RX);
    return size;
}

bool usb_send(unsigned endpoint, const uint8_t *bytes, size_t size) {
    const unsigned buffer = TX_BUFFERS + 8 * endpoint;
    if ((REG(USB + 4 * endpoint) & STAT_TX) != TX_NAK) {
        return false;
    }
    for (size_t i = 0; i < size; i += 2) {
        PACKET_MEMORY(buffer + i) = (uint16_t)(bytes[i] | (i + 1 < size ? bytes[i + 1] << 8 : 0));
    }
    PACKET_MEMORY(8 * endpoint) = (uint16_t)buffer;
    PACKET_MEMORY(8 * endpoint + 2) = (uint16_t)size;
    make_valid(endpoint, STAT_TX, CTR_TX);
    return true;
}
