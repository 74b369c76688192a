// QMK's GPIO functions. A pin can be any number; use is31sim_shim_wire to connect it to a chip.
#ifndef IS31SIM_QMK_GPIO_H
#define IS31SIM_QMK_GPIO_H

#include <is31sim_shim.h>

typedef uint32_t pin_t;

#define gpio_set_pin_output(pin) is31sim_shim_set_direction((pin), true)
#define gpio_set_pin_input(pin) (is31sim_shim_set_direction((pin), false), gpio_write_pin_low(pin))
#define gpio_set_pin_input_high(pin)                                                               \
    (is31sim_shim_set_direction((pin), false), gpio_write_pin_high(pin))
#define gpio_write_pin(pin, level) is31sim_shim_write_pin((pin), (level))
#define gpio_write_pin_high(pin) gpio_write_pin(pin, true)
#define gpio_write_pin_low(pin) gpio_write_pin(pin, false)
#define gpio_read_pin(pin) is31sim_shim_read_pin(pin)

// The names that older versions of QMK use.
#define setPinOutput gpio_set_pin_output
#define setPinInput gpio_set_pin_input
#define setPinInputHigh gpio_set_pin_input_high
#define writePin gpio_write_pin
#define writePinHigh gpio_write_pin_high
#define writePinLow gpio_write_pin_low
#define readPin gpio_read_pin

// A program that uses any of the names below for something else can define IS31SIM_OWN_NAMES to
// leave them out.
#ifndef IS31SIM_OWN_NAMES
#ifndef NO_PIN
#define NO_PIN ((pin_t)~0U)
#endif
#define gpio_set_pin_output_push_pull gpio_set_pin_output
#define gpio_toggle_pin(pin) gpio_write_pin(pin, !gpio_read_pin(pin))
#define togglePin gpio_toggle_pin
#endif

#endif
