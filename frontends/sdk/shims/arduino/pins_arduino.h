// The pin names and interrupt numbers of the selected Arduino board. The Uno's less essential pin
// names are in is31sim_uno_names.h.
#ifndef IS31SIM_ARDUINO_PINS_ARDUINO_H
#define IS31SIM_ARDUINO_PINS_ARDUINO_H

#include "is31sim_arduino.h"

#if defined(IS31SIM_CORE_ESP32)
#include "cores/is31sim_esp32.h"
#elif defined(IS31SIM_CORE_RP2040)
#include "cores/is31sim_rp2040.h"
#else

// The pins of interrupts 0, 1 and so on, in order. Define this yourself to imitate another AVR
// board: for a Leonardo it is 3,2,0,1,7.
#ifndef IS31SIM_INTERRUPT_PINS
#define IS31SIM_INTERRUPT_PINS 2, 3
#endif

#define LED_BUILTIN 13
#define NOT_AN_INTERRUPT (-1)

enum { A0 = 14, A1, A2, A3, A4, A5 };

// Finds a pin's position in the list of interrupt pins, which is padded to eight entries. It is a
// macro so that digitalPinToInterrupt is a constant expression, as in the real core.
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
// The result of digitalPinToInterrupt, which converts to the interrupt's number. It also remembers
// the pin, because the number is -1 for every pin without an interrupt, and attachInterrupt needs
// to know whether the sketch meant the pin that INTB is wired to.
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

#endif // The Uno's core.

#endif
