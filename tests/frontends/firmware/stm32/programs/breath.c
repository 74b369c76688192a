// Test firmware that makes an IS31FL3733 breathe once, and sleeps until the chip's INTB, on pin
// PB0, signals the end of the breath.
#include "chip.h"

static volatile bool finished;

static void set(uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    i2c_transfer(0x50, bytes, 2, NULL, 0);
}

void on_exti0(void) {
    REG(EXTI + 0x14) = 1;
    finished = true;
}

int main(void) {
    static const uint8_t SETTINGS[][2] = {{0xF0, 0x04}, {0xFE, 0xC5}, {0xFD, 2},    {0x00, 1},
                                          {0xFE, 0xC5}, {0xFD, 3},    {0x00, 0x01}, {0x05, 1},
                                          {0x00, 0x03}, {0x0E, 0}};
    pin_set_mode(GPIOB, 0, PULLED_UP);
    REG(SYSCFG + 8) = 1;
    REG(EXTI) = REG(EXTI + 0x0C) = 1;
    NVIC_ISER = 1 << EXTI0_IRQ;
    i2c_init();
    for (size_t i = 0; i < sizeof SETTINGS / sizeof SETTINGS[0]; i++) {
        set(SETTINGS[i][0], SETTINGS[i][1]);
    }
    while (!finished) {
        __asm__ volatile("wfi");
    }
    print("finished\n");
    return 0;
}
