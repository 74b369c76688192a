// What the sketches of both cores do with a 3733 at 50h. A check prints a line only if it fails.
#ifndef TESTS_FIRMWARE_CORES_CHECKS_H
#define TESTS_FIRMWARE_CORES_CHECKS_H

#include <Wire.h>

#define CHECK(value, expected) check(__LINE__, static_cast<int>(value), expected)

inline void check(int line, int value, int expected) {
    if (value != expected) {
        Serial.printf("line %d: %d is not %d\n", line, value, expected);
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

// It leaves the page of the duties selected.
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

// Writes all 192 duties in one burst, and gives how many Wire took.
inline size_t fill(TwoWire &wire, uint8_t duty) {
    uint8_t duties[192];
    memset(duties, duty, sizeof duties);
    wire.beginTransmission(0x50);
    wire.write(0);
    const size_t taken = wire.write(duties, sizeof duties);
    CHECK(wire.endTransmission(), 0);
    return taken;
}

inline int read_back_key(TwoWire &wire) {
    set(wire, 0xFE, 0xC5);
    wire.beginTransmission(0x50);
    wire.write(0xFE);
    CHECK(wire.endTransmission(false), 0);
    CHECK(wire.requestFrom(0x50, 1), 1);
    return wire.read();
}

// The first LED makes one breath of about 0.4 s, at whose end INTB falls.
inline void breathe_once(TwoWire &wire) {
    set(wire, 0xF0, 0x04);
    select_page(wire, 2);
    set(wire, 0x00, 0x01);
    select_page(wire, 3);
    set(wire, 0x05, 0x01);
    set(wire, 0x00, 0x03);
    set(wire, 0x0E, 0x00);
}

// An int has 32 bits, an int32_t prints with %ld, and round gives a double.
inline void check_numbers() {
    char text[12];
    Serial.printf("%s %ld %lld %.2f 100%%ld\n", itoa(100000, text, 10), static_cast<int32_t>(-5),
                  1LL << 40, round(2.6) / 2);
}

#endif
