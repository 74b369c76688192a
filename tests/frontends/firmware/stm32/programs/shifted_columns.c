// Test firmware for a keyboard with one row (pin A0) and three columns. The first column is on B3,
// and the others are on the first two outputs of a 74HC595 shift register. Each key lights the LED
// SW1-CS(column + 1), with duty 200 while it is pressed and 1 otherwise.
//
// Like ZSA's Moonlander keyboard, it first stores a setting in an I2C EEPROM and probes for a port
// expander. Its IS31FL3733 is at 0x53.
#include "chip.h"

enum { ROW_PIN = 0, COLUMN_PIN = 3, DATA_PIN = 4, CLOCK_PIN = 5, LATCH_PIN = 6 };
enum { COLUMNS = 3, DIM = 1, BRIGHT = 200 };

const uint16_t DEVICE_DESCRIPTOR[] = {0x0112, 0x0200, 0, 0x4000, 0x1234, 0x5678, 1, 0, 0x0100};

static void set(uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    i2c_transfer(0x53, bytes, 2, NULL, 0);
}

static void select_page(uint8_t page) {
    set(0xFE, 0xC5);
    set(0xFD, page);
}

static bool eeprom_works(void) {
    static const uint8_t POINTER_AND_VALUE[] = {0x00, 0x26, 0xA5};
    uint8_t value = 0;
    i2c_transfer(0x50, POINTER_AND_VALUE, 2, &value, 1);
    i2c_transfer(0x50, POINTER_AND_VALUE, 3, NULL, 0);
    i2c_transfer(0x50, POINTER_AND_VALUE, 2, &value, 1);
    return value == 0xA5;
}

#ifdef BY_SPI
static bool is_down(unsigned column) {
    enum { CR1, CR2, DR = 3, MASTER_ENABLED = 0x44, SIXTEEN_BITS = 0x0F00 };
    volatile uint32_t *spi = (volatile uint32_t *)0x40013000;
    const unsigned levels = ~(1U << column);
    // The SPI reaches the shift register only while this pin is not a GPIO output.
    pin_set_mode(GPIOB, CLOCK_PIN, PULLED_DOWN);
    pin_write(GPIOB, COLUMN_PIN, levels & 1);
    spi[CR2] = SIXTEEN_BITS;
    spi[CR1] = MASTER_ENABLED;
    spi[DR] = levels >> 1 & UINT16_MAX;
    return !pin_read(GPIOA, ROW_PIN);
}
#else
static void pulse(unsigned pin) {
    pin_write(GPIOB, pin, true);
    pin_write(GPIOB, pin, false);
}

// This shifts in a second byte after pulsing the latch, to check that an unlatched byte does not
// reach the outputs.
static bool is_down(unsigned column) {
    const unsigned levels = ~(1U << column);
    pin_write(GPIOB, COLUMN_PIN, levels & 1);
    for (unsigned bit = 8; bit > 0; bit--) {
        pin_write(GPIOB, DATA_PIN, levels >> bit & 1);
        pulse(CLOCK_PIN);
    }
    pulse(LATCH_PIN);
    pin_write(GPIOB, DATA_PIN, false);
    for (unsigned bit = 8; bit > 0; bit--) {
        pulse(CLOCK_PIN);
    }
    return !pin_read(GPIOA, ROW_PIN);
}
#endif

int main(void) {
    pin_set_mode(GPIOA, ROW_PIN, PULLED_UP);
    for (unsigned pin = COLUMN_PIN; pin <= LATCH_PIN; pin++) {
        pin_set_mode(GPIOB, pin, OUTPUT);
    }
    i2c_init();
    const uint8_t gain = eeprom_works() ? 0x80 : 0;
    for (unsigned attempt = 0; attempt < 3; attempt++) {
        i2c_transfer(0x20, &gain, 1, NULL, 0);
    }
    select_page(0);
    set(0x00, 0x07);
    select_page(3);
    set(0x01, gain);
    set(0x00, 0x01);
    select_page(1);
    for (;;) {
        for (uint8_t column = 0; column < (uint8_t)COLUMNS; column++) {
            set(column, is_down(column) ? BRIGHT : DIM);
        }
    }
}
