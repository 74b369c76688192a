// The test firmware's driver for the I2C peripheral of the F0, F3 and L4. It follows the flow
// charts in ST's reference manual RM0316.
#include "chip.h"

enum { CR1 = I2C1, CR2 = I2C1 + 0x04, TIMINGR = I2C1 + 0x10, ISR = I2C1 + 0x18, ICR = I2C1 + 0x1C };
enum { RXDR = I2C1 + 0x24, TXDR = I2C1 + 0x28 };
enum { PE = 1, TXDMAEN = 1 << 14, RXDMAEN = 1 << 15 };
enum { RD_WRN = 1 << 10, START = 1 << 13, RELOAD = 1 << 24, AUTOEND = 1 << 25 };
enum { TXIS = 1 << 1, RXNE = 1 << 2, NACKF = 1 << 4, STOPF = 1 << 5, TC = 1 << 6, TCR = 1 << 7 };

// The TIMINGR value is the reference manual's example for 400 kHz from an 8 MHz clock.
void i2c_init(void) {
    REG(TIMINGR) = 0x00310309;
#ifdef DMA
    REG(CR1) = PE | TXDMAEN | RXDMAEN;
#else
    REG(CR1) = PE;
#endif
}

static bool wait_for(uint32_t flag) {
    while (!(REG(ISR) & (flag | NACKF))) {
    }
    return !(REG(ISR) & NACKF);
}

static bool run_message(uint32_t control, uint8_t *bytes, size_t size) {
    const bool reads = control & RD_WRN;
#ifdef DMA
    dma_start(reads, reads ? RXDR : TXDR, bytes, size);
#endif
    for (uint32_t start = START;; start = 0) {
        const size_t piece = size > 255 ? 255 : size;
        size -= piece;
        REG(CR2) = control | start | piece << 16 | (size > 0 ? RELOAD : 0);
#ifndef DMA
        for (size_t i = 0; i < piece && wait_for(reads ? RXNE : TXIS); i++, bytes++) {
            if (reads) {
                *bytes = (uint8_t)REG(RXDR);
            } else {
                REG(TXDR) = *bytes;
            }
        }
#endif
        if (!wait_for(TC | TCR | STOPF) || size == 0) {
            return !(REG(ISR) & NACKF);
        }
    }
}

bool i2c_transfer(uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in,
                  size_t in_size) {
    const uint32_t target = (uint32_t)address << 1;
    const bool done =
        run_message(target | (in_size == 0 ? AUTOEND : 0), (uint8_t *)out, out_size) &&
        (in_size == 0 || run_message(target | RD_WRN | AUTOEND, in, in_size));
    while (!(REG(ISR) & STOPF)) {
    }
    REG(ICR) = NACKF | STOPF;
    return done;
}
