// The Arduino shim's main header. It provides the Arduino API of an Uno, an ESP32 or an RP2040, so
// that a sketch compiles for the host and runs in simulated time. Like the real Arduino.h, it can
// also be included from C.
#ifndef IS31SIM_ARDUINO_ARDUINO_H
#define IS31SIM_ARDUINO_ARDUINO_H

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "avr/pgmspace.h"
#include "is31sim_avr_libc.h"
#include "pins_arduino.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef uint8_t byte;
typedef bool boolean;

// BitOrder is an enum type, because libraries expect that type on every core except the AVR's.
typedef enum BitOrder { LSBFIRST, MSBFIRST } BitOrder;

#define LOW 0
#define HIGH 1
#ifdef IS31SIM_CORE_UNO
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define FALLING 2
#define RISING 3
#endif

#define PI 3.14159265358979323846

#define _BV(number) (1 << (number)) // NOLINT(bugprone-reserved-identifier)
#define bitRead(value, number) (((value) >> (number)) & 1)
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

// These macros expand only when they are followed by parentheses, and only rename the call. So a
// sketch can still have variables and members with the same names.
#define interrupts(...) is31sim_interrupts(__VA_ARGS__)
#define noInterrupts(...) is31sim_no_interrupts(__VA_ARGS__)

#ifdef IS31SIM_CORE_RP2040
#define IS31SIM_ALLOW_INTERRUPTS is31sim_arduino_nest_interrupts
#else
#define IS31SIM_ALLOW_INTERRUPTS is31sim_shim_allow_interrupts
#endif

static inline void is31sim_interrupts(void) {
    IS31SIM_ALLOW_INTERRUPTS(true);
}

static inline void is31sim_no_interrupts(void) {
    IS31SIM_ALLOW_INTERRUPTS(false);
}

// The sketch defines these two functions. The shim's main() calls them, unless the program has its
// own main().
void setup(void);
void loop(void);

// millis() and micros() wrap round at 32 bits, as on a real board.
unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned us);
void yield(void);

// The pin functions. Only the simulated chips are connected to pins, so analogRead always returns
// 0.
void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);

long map(long value, long from_low, long from_high, long to_low, long to_high);

#ifdef IS31SIM_CORE_UNO
static inline int is31sim_arduino_interrupt_pin(uint8_t number) {
    const int pins[] = {IS31SIM_INTERRUPT_PINS};
    return number < sizeof pins / sizeof pins[0] ? pins[number] : -1;
}

static inline void attachInterrupt(uint8_t number, void (*handler)(void), int mode) {
    const is31sim_arduino_interrupt interrupt = {number, is31sim_arduino_interrupt_pin(number), -1};
    is31sim_arduino_attach_interrupt(interrupt, handler, mode);
}

static inline void detachInterrupt(uint8_t number) {
    const is31sim_arduino_interrupt interrupt = {number, is31sim_arduino_interrupt_pin(number), -1};
    is31sim_arduino_detach_interrupt(interrupt);
}
#else
static inline void attachInterrupt(uint8_t pin, void (*handler)(void), int mode) {
    is31sim_arduino_gpio_attach(pin, handler, mode);
}

static inline void detachInterrupt(uint8_t pin) {
    is31sim_arduino_gpio_detach(pin);
}
#endif

#ifdef __cplusplus
}

// Restore C++ linkage, in case a library includes this file inside extern "C".
extern "C++" {
#include "HardwareSerial.h"
#include "WMath.h"

#ifdef IS31SIM_CORE_UNO
inline void attachInterrupt(is31sim_pin_interrupt interrupt, void (*handler)(), int mode) {
    is31sim_arduino_attach_interrupt(interrupt.described(), handler, mode);
}

inline void detachInterrupt(is31sim_pin_interrupt interrupt) {
    is31sim_arduino_detach_interrupt(interrupt.described());
}
#endif
}
#else
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define constrain(value, low, high) min(max(value, low), high)
#define radians(angle) ((angle) * (PI / 180))
#endif

#ifndef IS31SIM_OWN_NAMES
#include "is31sim_uno_names.h"
#endif

#endif
