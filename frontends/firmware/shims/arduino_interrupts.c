// attachInterrupt and detachInterrupt. Other boards have an interrupt on every pin, and number it
// as the pin. A sketch that relies on that for INTB works, and is told what an Uno would do.
#include "frontends/firmware/shims/arduino/Arduino.h"
#include "frontends/firmware/shims/shim_parts.h"

enum { NO_PIN = -1 };

#define OTHER_BOARDS                                                                               \
    "An Uno has interrupt 0 on pin 2 and 1 on pin 3; for another board, compile with its list, "   \
    "such as -DIS31SIM_INTERRUPT_PINS=3,2,0,1,7"

static bool is_intb(int pin) {
    return pin >= 0 && is31sim_shim_is_intb((uint32_t)pin);
}

// A sketch that has kept digitalPinToInterrupt's -1 in a variable can only mean a pin that has no
// interrupt. NO_PIN unless INTB is on exactly one such pin.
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

// Whether a bare number can be a pin's, and not an interrupt's. 0 and 1 are both on every board,
// so they are pins only if their interrupt's pin can make no edge: it is neither wired nor set up.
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
        is31sim_shim_warn(
            "attachInterrupt(%d) does nothing, as there is no such interrupt. " OTHER_BOARDS,
            (int8_t)interrupt.number);
        return;
    }
    if (pin != interrupt.board_pin) {
        is31sim_shim_warn("attachInterrupt(%d) is taken to mean pin %d, where INTB is. That "
                          "works here, but would not on the board. " OTHER_BOARDS,
                          (int8_t)interrupt.number, pin);
    }
    if (mode == LOW) {
        is31sim_shim_on_low((uint32_t)pin, handler);
    } else {
        is31sim_shim_on_edge((uint32_t)pin, handler, mode != RISING, mode != FALLING);
    }
}

// The edge is still sensed, so one that comes now runs the next handler at once.
void is31sim_arduino_detach_interrupt(is31sim_arduino_interrupt interrupt) {
    const int pin = pin_meant(interrupt);
    if (pin != NO_PIN) {
        is31sim_shim_replace_handler((uint32_t)pin, NULL);
    }
}
