// Lights the LEDs of an Adafruit 16x9 matrix one by one. It runs on a Raspberry Pi, or in the
// simulator:
//
//     cc fill.c -o fill && is31sim run --board adafruit-16x9 --strict -- ./fill
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <threads.h>
#include <unistd.h>

enum { ADDRESS = 0x74, LED_COUNT = 144, STEP_NS = 20000000 };
enum { PAGE = 0xFD, FRAME_PAGE = 0x00, FUNCTION_PAGE = 0x0B };
enum { ON_OFF = 0x00, BLINK = 0x12, PWM = 0x24, SHUTDOWN = 0x0A };

static void write_register(int bus, int reg, uint8_t value) {
    const uint8_t bytes[] = {(uint8_t)reg, value};
    if (write(bus, bytes, sizeof bytes) != (ssize_t)sizeof bytes) {
        perror("cannot write to the LED driver");
        exit(1);
    }
}

int main(void) {
    const int bus = open("/dev/i2c-1", O_RDWR);
    if (bus < 0 || ioctl(bus, I2C_SLAVE, ADDRESS) < 0) {
        perror("/dev/i2c-1");
        return 1;
    }

    // A frame is random at power-on, so enable and clear every LED before leaving shutdown.
    write_register(bus, PAGE, FRAME_PAGE);
    for (int reg = ON_OFF; reg < PWM + LED_COUNT; reg++) {
        write_register(bus, reg, reg < BLINK ? 0xFF : 0x00);
    }
    write_register(bus, PAGE, FUNCTION_PAGE);
    write_register(bus, SHUTDOWN, 1);

    write_register(bus, PAGE, FRAME_PAGE);
    for (int led = 0; led < LED_COUNT; led++) {
        write_register(bus, PWM + led, 128);
        thrd_sleep(&(struct timespec){.tv_nsec = STEP_NS}, NULL);
    }
    return 0;
}
