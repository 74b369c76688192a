// The test firmware's driver for the I2C peripheral of the F1 and F4. It follows the sequences in
// ST's reference manual RM0008, 26.3.3.
#include "chip.h"

enum { CR1 = I2C1, CR2 = I2C1 + 0x04, DR = I2C1 + 0x10, SR1 = I2C1 + 0x14, SR2 = I2C1 + 0x18 };
enum { CCR = I2C1 + 0x1C };
enum { PE = 1, START = 1 << 8, STOP = 1 << 9, ACK = 1 << 10, POS = 1 << 11 };
enum { DMAEN = 1 << 11, LAST = 1 << 12, FAST = 1 << 15, BUSY = 1 << 1 };
enum { SB = 1 << 0, ADDR = 1 << 1, BTF = 1 << 2, RXNE = 1 << 6, TXE = 1 << 7, AF = 1 << 10 };

// SCL's period is 3 * 10 clocks, which makes 267 kHz on an F1 and 533 kHz on an F4.
void i2c_init(void) {
    REG(CCR) = FAST | 10;
    REG(CR1) = PE;
}

static bool wait_for(uint32_t flag) {
    while (!(REG(SR1) & (flag | AF))) {
    }
    return !(REG(SR1) & AF);
}

// Sends a START and the address byte. It leaves the ADDR flag set, for the caller to clear.
static bool send_address(uint32_t byte) {
    REG(CR1) |= START;
    wait_for(SB);
    REG(DR) = byte;
    return wait_for(ADDR);
}

static bool send(const uint8_t *bytes, size_t size) {
#ifdef DMA
    dma_start(false, DR, bytes, size);
    REG(CR2) = DMAEN;
    (void)REG(SR2);
    while (!dma_is_complete(false)) {
    }
    REG(CR2) = 0;
#else
    (void)REG(SR2);
    for (size_t i = 0; i < size && wait_for(TXE); i++) {
        REG(DR) = bytes[i];
    }
#endif
    return wait_for(BTF);
}

static void receive_one(uint8_t *bytes) {
    REG(CR1) &= ~(uint32_t)ACK;
    (void)REG(SR2);
    REG(CR1) |= STOP;
    wait_for(RXNE);
    *bytes = (uint8_t)REG(DR);
}

#ifdef DMA
static void receive_several(uint8_t *bytes, size_t size) {
    dma_start(true, DR, bytes, size);
    REG(CR2) = DMAEN | LAST;
    (void)REG(SR2);
    while (!dma_is_complete(true)) {
    }
    REG(CR1) |= STOP;
    REG(CR2) = 0;
}
#else
// Reads two or more bytes. The last two are left in DR and the shift register until the STOP has
// been requested.
static void receive_several(uint8_t *bytes, size_t size) {
    if (size == 2) {
        REG(CR1) = (REG(CR1) & ~(uint32_t)ACK) | POS;
    }
    (void)REG(SR2);
    for (; size > 2; size--) {
        wait_for(size == 3 ? BTF : RXNE);
        if (size == 3) {
            REG(CR1) &= ~(uint32_t)ACK;
        }
        *bytes++ = (uint8_t)REG(DR);
    }
    wait_for(BTF);
    REG(CR1) |= STOP;
    bytes[0] = (uint8_t)REG(DR);
    bytes[1] = (uint8_t)REG(DR);
}
#endif

bool i2c_transfer(uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in,
                  size_t in_size) {
    REG(CR1) = PE | ACK;
    const bool done = send_address(address << 1) && send(out, out_size) &&
                      (in_size == 0 || send_address(address << 1 | 1));
    if (!done || in_size == 0) {
        REG(SR1) = 0;
        REG(CR1) |= STOP;
    } else if (in_size == 1) {
        receive_one(in);
    } else {
        receive_several(in, in_size);
    }
    while (REG(SR2) & BUSY) {
    }
    return done;
}
