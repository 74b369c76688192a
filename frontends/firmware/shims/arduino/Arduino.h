// The part of the Arduino core that LED drivers and their sketches use, in simulated time.
#ifndef IS31SIM_ARDUINO_ARDUINO_H
#define IS31SIM_ARDUINO_ARDUINO_H

#include <is31sim_progmem.h>
#include <is31sim_shim.h>
#include <math.h>
#include <stdlib.h>

#include "Print.h"

typedef uint8_t byte;
typedef bool boolean;

enum BitOrder { LSBFIRST, MSBFIRST };

enum { A0 = 14, A1, A2, A3, A4, A5 };

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define LED_BUILTIN 13
#define PI 3.14159265358979323846

// A sketch's own. The shims' main calls them, unless the program has a main.
extern "C" void setup();
extern "C" void loop();

inline void delay(unsigned long ms) {
    is31sim_shim_wait(ms * IS31SIM_MS);
}

inline void delayMicroseconds(unsigned us) {
    is31sim_shim_wait(us * IS31SIM_US);
}

// They wrap at 32 bits, as on a board.
inline unsigned long millis() {
    return static_cast<uint32_t>(is31sim_shim_read_time() / IS31SIM_MS);
}

inline unsigned long micros() {
    return static_cast<uint32_t>(is31sim_shim_read_time() / IS31SIM_US);
}

inline void yield() {
    is31sim_shim_wait(IS31SIM_US);
}

inline void pinMode(uint8_t /*pin*/, uint8_t /*mode*/) {
}

inline void digitalWrite(uint8_t pin, uint8_t level) {
    is31sim_shim_write_pin(pin, level != LOW);
}

inline int digitalRead(uint8_t pin) {
    return is31sim_shim_read_pin(pin) ? HIGH : LOW;
}

// Nothing is on the analogue pins.
inline int analogRead(uint8_t /*pin*/) {
    return 0;
}

// An interrupt has its pin's number.
inline uint8_t digitalPinToInterrupt(uint8_t pin) {
    return pin;
}

inline void attachInterrupt(uint8_t number, void (*handler)(), int mode) {
    is31sim_shim_on_edge(number, handler, mode != RISING, mode == RISING || mode == CHANGE);
}

inline void detachInterrupt(uint8_t number) {
    is31sim_shim_on_edge(number, nullptr, false, false);
}

inline void interrupts() {
    is31sim_shim_allow_interrupts(true);
}

inline void noInterrupts() {
    is31sim_shim_allow_interrupts(false);
}

inline double radians(double degrees) {
    return degrees * PI / 180;
}

inline long map(long value, long from_low, long from_high, long to_low, long to_high) {
    return to_low + (value - from_low) * (to_high - to_low) / (from_high - from_low);
}

inline void randomSeed(unsigned long seed) {
    srand(static_cast<unsigned>(seed));
}

inline long random(long end) {
    return end > 0 ? rand() % end : 0;
}

inline long random(long first, long end) {
    return first + random(end - first);
}

// Functions, where the core has macros, which would break the C++ library's headers.
template <typename A, typename B> auto min(A a, B b) -> decltype(a + b) {
    return a < b ? a : b;
}

template <typename A, typename B> auto max(A a, B b) -> decltype(a + b) {
    return a > b ? a : b;
}

template <typename A, typename B, typename C> A constrain(A value, B low, C high) {
    return static_cast<A>(min(max(value, low), high));
}

#define _BV(number) (1U << (number)) // NOLINT(bugprone-reserved-identifier)
#define bitRead(value, number) (((value) >> (number)) & 1)
#define lowByte(value) static_cast<uint8_t>(value)
#define highByte(value) static_cast<uint8_t>((value) >> 8)

// It prints to standard output, and never has input.
class HardwareSerial : public Stream {
  public:
    void begin(unsigned long /*baud*/) {
    }
    explicit operator bool() const {
        return true;
    }
    size_t write(uint8_t value) override {
        return value == '\r' || putchar(value) != EOF;
    }
    using Print::write;
    int available() override {
        yield();
        return 0;
    }
    int read() override {
        return -1;
    }
};

static HardwareSerial Serial __attribute__((unused));

#endif
