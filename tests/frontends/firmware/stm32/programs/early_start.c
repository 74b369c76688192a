// Test firmware for the newer I2C peripheral. It does not wait for a message to end, but sets up
// the next one as soon as the last byte is in TXDR. It halts while its final message is still being
// sent.
#include "chip.h"

enum { CR2 = I2C1 + 0x04, ISR = I2C1 + 0x18, RXDR = I2C1 + 0x24, TXDR = I2C1 + 0x28 };
enum { RD_WRN = 1 << 10, START = 1 << 13, AUTOEND = 1 << 25, TXIS = 1 << 1, RXNE = 1 << 2 };
enum { TARGET = 0x74 << 1 };

static void send(uint32_t ending, uint8_t first, uint8_t second, uint32_t size) {
    REG(CR2) = TARGET | size << 16 | ending | START;
    for (uint32_t i = 0; i < size; i++) {
        while (!(REG(ISR) & TXIS)) {
        }
        REG(TXDR) = i == 0 ? first : second;
    }
}

int main(void) {
    pin_set_mode(GPIOA, 0, OUTPUT);
    i2c_init();
    send(AUTOEND, 0x24, 0x11, 2);
    send(AUTOEND, 0x25, 0x22, 2);
    send(0, 0x24, 0, 1);
    REG(CR2) = TARGET | 1 << 16 | RD_WRN | START;
    while (!(REG(ISR) & RXNE)) {
    }
    print_hex(REG(RXDR), 2);
    REG(CR2) |= 1 << 14; // Set the STOP bit.
    send(AUTOEND, 0x26, 0x33, 2);
    return 0;
}
