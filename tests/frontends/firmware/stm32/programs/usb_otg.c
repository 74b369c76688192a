// The test firmware's polled driver for the F4's USB peripheral, OTG_FS.
#include "chip.h"

enum { OTG = 0x50000000, GAHBCFG = OTG + 0x08, GINTSTS = OTG + 0x14, GRXSTSP = OTG + 0x20 };
enum { GCCFG = OTG + 0x38, DIEPCTL = OTG + 0x900, DIEPTSIZ = OTG + 0x910, DOEPCTL = OTG + 0xB00 };
enum { FIFO = OTG + 0x1000, RXFLVL = 1 << 4, USBRST = 1 << 12, ENUMDNE = 1 << 13 };
enum { CNAK = 1 << 26, OUT_DATA = 2, SETUP_DATA = 6 };
#define EPENA (1U << 31)

void usb_init(void) {
    REG(GAHBCFG) = 1;
    REG(GCCFG) = 1 << 16;
}

int usb_receive(uint8_t *bytes, bool *is_setup) {
    if (REG(GINTSTS) & (USBRST | ENUMDNE)) {
        REG(GINTSTS) = USBRST | ENUMDNE;
        REG(DIEPCTL) = 3; // Set endpoint 0's packet size to 8 bytes.
        REG(DIEPCTL + 0x20) = 1 << 22 | 3 << 18 | 1 << 15 | 8;
    }
    if (!(REG(GINTSTS) & RXFLVL)) {
        return -1;
    }
    const uint32_t status = REG(GRXSTSP);
    const uint32_t kind = status >> 17 & 15;
    const int size = (int)(status >> 4 & 0x7FF);
    uint32_t word = 0;
    for (int i = 0; i < size; i++, word >>= 8) {
        word = i % 4 == 0 ? REG(FIFO) : word;
        bytes[i] = (uint8_t)word;
    }
    REG(DOEPCTL) |= EPENA | CNAK;
    *is_setup = kind == SETUP_DATA;
    return kind == SETUP_DATA || kind == OUT_DATA ? size : -1;
}

bool usb_send(unsigned endpoint, const uint8_t *bytes, size_t size) {
    if (REG(DIEPCTL + 0x20 * endpoint) & EPENA) {
        return false;
    }
    REG(DIEPTSIZ + 0x20 * endpoint) = 1 << 19 | size;
    REG(DIEPCTL + 0x20 * endpoint) |= EPENA | CNAK;
    for (size_t at = 0; at < size; at += 4) {
        uint32_t word = 0;
        for (size_t i = 0; i < 4 && at + i < size; i++) {
            word |= (uint32_t)bytes[at + i] << 8 * i;
        }
        REG(FIFO + 0x1000 * endpoint) = word;
    }
    return true;
}
