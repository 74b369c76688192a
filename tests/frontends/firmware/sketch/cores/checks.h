// Helpers that the ESP32 and RP2040 test sketches share, for talking to an IS31FL3733 at 0x50.
// CHECK prints a message only if it fails.
#ifndef TESTS_FRONTENDS_FIRMWARE_SKETCH_CORES_CHECKS_H
#define TESTS_FRONTENDS_FIRMWARE_SKETCH_CORES_CHECKS_H

#include <Wire.h>

#define CHECK(value, expected) check(__LINE__, static_cast<int>(value), expected)

inline void check(int line, int value, int expected) {
    if (value != expected) {
        Serial.printf("line %d: got %d, expected %d\n", line, value, expected);
    }
}

inline uint8_t send(TwoWire &wire, uint8_t address, size_t length, uint8_t reg = 0,
                    uint8_t value = 0) {
    const uint8_t bytes[] = {reg, value};
    wire.beginTransmission(address);
    wire.write(bytes, length);
    return wire.endTransmission();
}

inline void set(TwoWire &wire, uint8_t reg, uint8_t value) {
    CHECK(send(wire, 0x50, 2, reg, value), 0);
}

inline void select_page(TwoWire &wire, uint8_t page) {
    set(wire, 0xFE, 0xC5);
    set(wire, 0xFD, page);
}

// Sets the chip up, and leaves page 1 (the duties) selected.
inline void start_chip(TwoWire &wire) {
    select_page(wire, 0);
    for (uint8_t reg = 0; reg < 24; reg++) {
        set(wire, reg, 0xFF);
    }
    select_page(wire, 3);
    set(wire, 0x00, 0x01);
    set(wire, 0x01, 0x20);
    select_page(wire, 1);
}

// Writes all 192 duties in one burst, and returns how many of them Wire accepted.
inline size_t fill(TwoWire &wire, uint8_t duty) {
    uint8_t duties[192];
    memset(duties, duty, sizeof duties);
    wire.beginTransmission(0x50);
    wire.write(0);
    const size_t taken = wire.write(duties, sizeof duties);
    CHECK(wire.endTransmission(), 0);
    return taken;
}

inline int read_back_lock_register(TwoWire &wire) {
    set(wire, 0xFE, 0xC5);
    wire.beginTransmission(0x50);
    wire.write(0xFE);
    CHECK(wire.endTransmission(false), 0);
    CHECK(wire.requestFrom(0x50, 1), 1);
    return wire.read();
}

// Makes the first LED breathe once, which takes about 0.4 s. INTB falls when the breath ends.
inline void breathe_once(TwoWire &wire) {
    set(wire, 0xF0, 0x04);
    select_page(wire, 2);
    set(wire, 0x00, 0x01);
    select_page(wire, 3);
    set(wire, 0x05, 0x01);
    set(wire, 0x00, 0x03);
    set(wire, 0x0E, 0x00);
}

// Prints numbers which show that an int has 32 bits, that %ld prints an int32_t, and that round()
// returns a double.
inline void check_numbers() {
    char text[12];
    Serial.printf("%s %ld %lld %.2f 100%%ld\n", itoa(100000, text, 10), static_cast<int32_t>(-5),
                  1LL << 40, round(2.6) / 2);
}

#endif
