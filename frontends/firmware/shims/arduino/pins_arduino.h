// The board's pins. Those of an Uno that a driver can do without are in is31sim_uno_names.h.
#ifndef IS31SIM_ARDUINO_PINS_ARDUINO_H
#define IS31SIM_ARDUINO_PINS_ARDUINO_H

#include "is31sim_arduino.h"

#if defined(IS31SIM_CORE_ESP32)
#include "cores/is31sim_esp32.h"
#elif defined(IS31SIM_CORE_RP2040)
#include "cores/is31sim_rp2040.h"
#else

// The pins of interrupts 0, 1 and so on. Define it for another board: a Leonardo has 3,2,0,1,7.
#ifndef IS31SIM_INTERRUPT_PINS
#define IS31SIM_INTERRUPT_PINS 2, 3
#endif

#define LED_BUILTIN 13
#define NOT_AN_INTERRUPT (-1)

enum { A0 = 14, A1, A2, A3, A4, A5 };

// A constant expression, as the core's is. The list is padded to eight.
#define IS31SIM_PLACE_OF(pin, a, b, c, d, e, f, g, h, ...)                                         \
    ((pin) == (a)   ? 0                                                                            \
     : (pin) == (b) ? 1                                                                            \
     : (pin) == (c) ? 2                                                                            \
     : (pin) == (d) ? 3                                                                            \
     : (pin) == (e) ? 4                                                                            \
     : (pin) == (f) ? 5                                                                            \
     : (pin) == (g) ? 6                                                                            \
     : (pin) == (h) ? 7                                                                            \
                    : NOT_AN_INTERRUPT)
#define IS31SIM_PLACE_IN(pin, ...)                                                                 \
    IS31SIM_PLACE_OF(pin, __VA_ARGS__, 256, 256, 256, 256, 256, 256, 256, 256)
#define IS31SIM_INTERRUPT_OF(pin) IS31SIM_PLACE_IN((int)(pin), IS31SIM_INTERRUPT_PINS)

#ifdef __cplusplus
// The number of a pin's interrupt. It keeps the pin too, as the number is -1 for every pin that has
// no interrupt on an Uno, and attachInterrupt needs to know whether that is the pin of INTB.
struct is31sim_pin_interrupt {
    int number, pin;

    constexpr operator int() const {
        return number;
    }
    is31sim_arduino_interrupt described() const {
        return {static_cast<uint8_t>(number), number != NOT_AN_INTERRUPT ? pin : -1, pin};
    }
};

constexpr is31sim_pin_interrupt is31sim_interrupt_of(int pin) {
    return {IS31SIM_INTERRUPT_OF(pin), pin};
}

#define digitalPinToInterrupt(pin) is31sim_interrupt_of((int)(pin))
#else
#define digitalPinToInterrupt(pin) IS31SIM_INTERRUPT_OF(pin)
#endif

#endif // the Uno

#endif
