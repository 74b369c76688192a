// Test firmware that writes to an IS31FL3731 at 0x74 and an EEPROM at 0x50, and prints what it
// reads back.
#include "chip.h"

static uint8_t buffer[302];

static void print_read(uint8_t address, const uint8_t *pointer, size_t pointer_size, size_t size) {
    if (!i2c_transfer(address, pointer, pointer_size, buffer, size)) {
        print("nack\n");
        return;
    }
    for (size_t i = size > 5 ? size - 5 : 0; i < size; i++) {
        print_hex(buffer[i], 2);
    }
    print("\n");
}

int main(void) {
    static const uint8_t DUTIES[] = {0x24, 0x11, 0x22, 0x33, 0x44, 0x55};
    static const uint8_t EEPROM_ADDRESS[] = {0x01, 0xF0};
    pin_set_mode(GPIOA, 0, OUTPUT);
    i2c_init();
    i2c_transfer(0x74, DUTIES, sizeof DUTIES, NULL, 0);
    print_read(0x74, DUTIES, 1, 1);
    print_read(0x74, DUTIES, 1, 2);
    print_read(0x75, DUTIES, 1, 1);
    print_read(0x74, DUTIES, 1, 3);
    print_read(0x74, DUTIES, 1, 5);

    // These two transfers exceed 255 bytes, so the newer I2C peripheral has to send them in chunks.
    buffer[0] = EEPROM_ADDRESS[0];
    buffer[1] = EEPROM_ADDRESS[1];
    for (size_t i = 0; i < 300; i++) {
        buffer[2 + i] = (uint8_t)i;
    }
    i2c_transfer(0x50, buffer, 302, NULL, 0);
    print_read(0x50, EEPROM_ADDRESS, 2, 300);
    return 0;
}
