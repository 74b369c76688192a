// attachInterrupt and detachInterrupt for the Uno's core. Many sketches are written for boards that
// have an interrupt on every pin, numbered like the pin. If such a sketch attaches a handler to the
// pin that INTB is wired to, we let it work, and warn that it would not on an Uno.
#include "frontends/sdk/shims/arduino/Arduino.h"
#include "frontends/sdk/shims/shim_parts.h"

enum { NO_PIN = -1 };

#define OTHER_BOARDS                                                                               \
    "An Uno has only interrupt 0 on pin 2 and interrupt 1 on pin 3. For another board, list its "  \
    "interrupt pins when you compile, as in -DIS31SIM_INTERRUPT_PINS=3,2,0,1,7"

static bool is_intb(int pin) {
    return pin >= 0 && is31sim_shim_is_intb((uint32_t)pin);
}

// Guesses which pin a sketch means when it passes interrupt number -1. digitalPinToInterrupt
// returns -1 for a pin that has no interrupt, and if the sketch stores that result in a variable,
// we cannot see which pin it was. Returns the pin that has no interrupt and is wired to INTB, or
// NO_PIN unless there is exactly one.
static int sole_intb_pin_without_interrupt(void) {
    int found = NO_PIN;
    for (int pin = 0; pin < UINT8_MAX; pin++) {
        if (is_intb(pin) && digitalPinToInterrupt(pin) == NOT_AN_INTERRUPT) {
            if (found != NO_PIN) {
                return NO_PIN;
            }
            found = pin;
        }
    }
    return found;
}

// Returns whether a plain number given to attachInterrupt could be meant as a pin number. On every
// board, 0 and 1 are valid interrupt numbers too. On an Uno, for example, interrupt 0 is on pin 2.
// We read 0 as pin 0 only if pin 2 is neither wired nor set up, and so could never trigger it.
static bool may_be_pin_number(is31sim_arduino_interrupt interrupt) {
    const uint32_t pin = (uint32_t)interrupt.board_pin;
    return interrupt.board_pin == NO_PIN || (interrupt.number <= 1 && !is31sim_shim_is_wired(pin) &&
                                             !is31sim_shim_has_direction(pin));
}

static int pin_meant(is31sim_arduino_interrupt interrupt) {
    if (interrupt.asked_pin != NO_PIN) {
        return is_intb(interrupt.asked_pin) ? interrupt.asked_pin : interrupt.board_pin;
    }
    if (interrupt.number == (uint8_t)NOT_AN_INTERRUPT) {
        return sole_intb_pin_without_interrupt();
    }
    const bool is_pin_number = is_intb(interrupt.number) && may_be_pin_number(interrupt);
    return is_pin_number ? interrupt.number : interrupt.board_pin;
}

void is31sim_arduino_attach_interrupt(is31sim_arduino_interrupt interrupt, void (*handler)(void),
                                      int mode) {
    const int pin = pin_meant(interrupt);
    if (pin == NO_PIN) {
        is31sim_shim_warn("attachInterrupt(%d) does nothing, because the board has no such "
                          "interrupt. " OTHER_BOARDS,
                          (int8_t)interrupt.number);
        return;
    }
    if (pin != interrupt.board_pin) {
        is31sim_shim_warn(
            "attachInterrupt(%d) is treated as meaning pin %d, which INTB is wired to. This "
            "works in the simulator, but would not on the real board. " OTHER_BOARDS,
            (int8_t)interrupt.number, pin);
    }
    if (mode == LOW) {
        is31sim_shim_on_low((uint32_t)pin, handler);
    } else {
        is31sim_shim_on_edge((uint32_t)pin, handler, mode != RISING, mode != FALLING);
    }
}

// As on an AVR, edges are still detected after this call. One that arrives is remembered, and runs
// the next handler as soon as that is attached.
void is31sim_arduino_detach_interrupt(is31sim_arduino_interrupt interrupt) {
    const int pin = pin_meant(interrupt);
    if (pin != NO_PIN) {
        is31sim_shim_replace_handler((uint32_t)pin, NULL);
    }
}
