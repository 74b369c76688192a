// Helpers that the test sketches share: functions that drive an IS31FL3733 at 0x50, and SHOW, which
// prints an expression's value with its line number.
#ifndef TESTS_FRONTENDS_SDK_SHIMS_SKETCHES_CHIP_H
#define TESTS_FRONTENDS_SDK_SHIMS_SKETCHES_CHIP_H

#include <Wire.h>

#define SHOW(...) (Serial.print(__LINE__), Serial.print(':'), Serial.println(__VA_ARGS__))

inline void put(uint8_t reg, uint8_t value) {
    Wire.beginTransmission(0x50);
    Wire.write(reg);
    Wire.write(value);
    Wire.endTransmission();
}

inline void select_page(uint8_t page) {
    put(0xFE, 0xC5);
    put(0xFD, page);
}

// Sets the chip up and lights SW1-CS1, so that the run has no findings. It leaves page 3 (function)
// selected.
inline void light_up() {
    select_page(0);
    put(0x00, 0x03);
    select_page(1);
    put(0x00, 0x80);
    select_page(3);
    put(0x01, 0x80);
    put(0x00, 0x01);
}

// Starts one breath. INTB falls 0.42 s later, and stays low until register F1h is read.
inline void start_breath() {
    select_page(2);
    put(0x01, 1);
    select_page(3);
    put(0x05, 1);
    put(0xF0, 0x04);
    put(0x00, 0x03);
    put(0x0E, 0x00);
}

inline int read_status() {
    Wire.requestFrom(uint8_t{0x50}, uint8_t{1}, uint32_t{0xF1}, uint8_t{1}, uint8_t{1});
    return Wire.read();
}

// Prints "done". avr_sketches_test.sh looks for that word, to be sure that the sketch ran to this
// point.
inline void finish() {
    Serial.println("done");
    Serial.flush();
}

#endif
