// The pins and pin interrupts of the ESP32 and the RP2040. Unlike an AVR, these processors have an
// interrupt on every pin, and writing to an input pin does not change its pull-up.
#include "frontends/sdk/shims/arduino/is31sim_arduino.h"
#include "frontends/sdk/shims/shim_parts.h"

enum { DEEPEST_NESTING = 15 };

// Each core's pin counts, and the values of its pin mode and interrupt mode constants.
static const struct core {
    const char *name;
    uint8_t pin_count, output_count;
    int input, output, pull_up, pull_down;
    int rising, falling, change, on_low;
} ESP32_PINS = {"ESP32", 40, 34, 1, 3, 5, 9, 1, 2, 3, 4},
  RP2040_PINS = {"RP2040", 30, 30, 0, 1, 2, 3, 4, 3, 2, 0};

static struct { bool is_output, latch; } pins[UINT8_MAX + 1];

static const struct core *this_core(void) {
    return is31sim_arduino_core == IS31SIM_ARDUINO_ESP32 ? &ESP32_PINS : &RP2040_PINS;
}

void is31sim_arduino_gpio_set_mode(uint8_t pin, uint8_t mode) {
    const struct core *core = this_core();
    if (mode != core->input && mode != core->output && mode != core->pull_up &&
        mode != core->pull_down) {
        is31sim_arduino_lacks(
            "pinMode with a mode other than INPUT, INPUT_PULLUP, INPUT_PULLDOWN or OUTPUT");
    }
    if (pin >= (mode == core->output ? core->output_count : core->pin_count)) {
        is31sim_shim_warn("pinMode(%d) does nothing, because an %s has no such %s", pin, core->name,
                          mode == core->output ? "output pin" : "pin");
        return;
    }
    pins[pin].is_output = mode == core->output;
    // A pull-down makes the pin read low, unless it is wired to INTB, whose pull-up is stronger.
    if (mode == core->pull_down && !is31sim_shim_is_intb(pin)) {
        is31sim_shim_write_pin(pin, false);
        is31sim_shim_set_direction(pin, true);
    }
    is31sim_shim_set_direction(pin, false);
    is31sim_shim_write_pin(pin, pins[pin].is_output ? pins[pin].latch : mode == core->pull_up);
    is31sim_shim_set_direction(pin, pins[pin].is_output);
}

void is31sim_arduino_gpio_make_output(uint8_t pin) {
    is31sim_arduino_gpio_set_mode(pin, (uint8_t)this_core()->output);
}

void is31sim_arduino_gpio_write(uint8_t pin, bool level) {
    is31sim_shim_wait(IS31SIM_US);
    pins[pin].latch = level;
    if (pins[pin].is_output) {
        is31sim_shim_write_pin(pin, level);
    }
}

void is31sim_arduino_gpio_attach(uint8_t pin, void (*handler)(void), int mode) {
    const struct core *core = this_core();
    if (pin >= core->pin_count) {
        is31sim_shim_warn("attachInterrupt(%d) does nothing, because an %s has no such pin",
                          (int8_t)pin, core->name);
    } else if (mode == core->on_low) {
        is31sim_shim_on_low(pin, handler);
    } else if (mode == core->rising || mode == core->falling || mode == core->change) {
        is31sim_shim_on_edge(pin, handler, mode != core->rising, mode != core->falling);
    } else if (is31sim_arduino_core == IS31SIM_ARDUINO_ESP32 && mode == 0) {
        is31sim_shim_warn("on an ESP32, attachInterrupt with the mode LOW disables the interrupt; "
                          "use ONLOW for an interrupt on the low level");
        is31sim_arduino_gpio_detach(pin);
    } else {
        is31sim_arduino_lacks("attachInterrupt with a mode other than an edge or the low level");
    }
}

// Unlike on an AVR, an edge that arrives while no handler is attached is forgotten.
void is31sim_arduino_gpio_detach(uint8_t pin) {
    is31sim_shim_on_edge(pin, NULL, false, false);
}

void is31sim_arduino_nest_interrupts(bool allowed) {
    static bool were_allowed[DEEPEST_NESTING];
    static size_t depth;
    if (allowed && depth > 0) {
        is31sim_shim_allow_interrupts(were_allowed[--depth]);
    } else if (!allowed && depth == DEEPEST_NESTING) {
        is31sim_shim_hang("calls to noInterrupts() are nested 16 deep, which makes the RP2040's "
                          "Arduino core panic");
    } else if (!allowed) {
        were_allowed[depth++] = is31sim_shim_allows_interrupts();
        is31sim_shim_allow_interrupts(false);
    }
}
