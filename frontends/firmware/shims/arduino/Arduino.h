// The Arduino core of an Uno, in simulated time. Like the real one, it can be included from C.
#ifndef IS31SIM_ARDUINO_ARDUINO_H
#define IS31SIM_ARDUINO_ARDUINO_H

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "avr/interrupt.h"
#include "avr/pgmspace.h"
#include "binary.h"
#include "is31sim_avr_libc.h"
#include "pins_arduino.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

// A type, which libraries expect of every core but the AVR's.
typedef enum BitOrder { LSBFIRST, MSBFIRST } BitOrder;

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define EXTERNAL 0
#define DEFAULT 1
#define INTERNAL 3

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(value) ((value) * (value))

#define bit(number) (1UL << (number))
#define bitRead(value, number) (((value) >> (number)) & 1)
#define bitSet(value, number) ((value) |= bit(number))
#define bitClear(value, number) ((value) &= ~bit(number))
#define bitToggle(value, number) ((value) ^= bit(number))
#define bitWrite(value, number, one) ((one) ? bitSet(value, number) : bitClear(value, number))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(us) ((us)*clockCyclesPerMicrosecond())
#define _NOP() ((void)0) // NOLINT(bugprone-reserved-identifier)

#define interrupts() sei()
#define noInterrupts() cli()

// A sketch's own. The shims' main calls them, unless the program has a main.
void setup(void);
void loop(void);

// The times wrap at 32 bits, as on a board.
unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned us);
void yield(void);

// Nothing is on the pins but the chips, so analogRead gives 0.
void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void analogReference(uint8_t reference);
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int duty);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);
void tone(uint8_t pin, unsigned hz, unsigned long ms);
void noTone(uint8_t pin);
#define pulseInLong pulseIn

long map(long value, long from_low, long from_high, long to_low, long to_high);

static inline int is31sim_arduino_interrupt_pin(uint8_t number) {
    const int pins[] = {IS31SIM_INTERRUPT_PINS};
    return number < sizeof pins / sizeof pins[0] ? pins[number] : -1;
}

static inline void attachInterrupt(uint8_t number, void (*handler)(void), int mode) {
    is31sim_arduino_attach_interrupt(number, is31sim_arduino_interrupt_pin(number), handler, mode);
}

static inline void detachInterrupt(uint8_t number) {
    is31sim_arduino_detach_interrupt(is31sim_arduino_interrupt_pin(number));
}

#ifdef __cplusplus
}

// A library may include this file inside extern "C".
extern "C++" {
#include "HardwareSerial.h"
#include "WCharacter.h"
#include "WMath.h"

inline unsigned long pulseIn(uint8_t pin, uint8_t level) {
    return pulseIn(pin, level, 1000000);
}

inline void tone(uint8_t pin, unsigned hz) {
    tone(pin, hz, 0);
}
}
#else
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define constrain(value, low, high) min(max(value, low), high)
#endif

#endif
