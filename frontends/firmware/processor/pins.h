// Identifies a processor's pins by their port and bit, and parses pin names such as PB5.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_PINS_H
#define FRONTENDS_FIRMWARE_PROCESSOR_PINS_H

#include <stdbool.h>
#include <stdint.h>

enum { PORT_COUNT = 8, PORT_WIDTH = 16 }; // ports A to H

// One pin of a processor. A zeroed struct means no pin.
typedef struct {
    uint8_t port;  // 0 for port A, 1 for port B, and so on
    uint16_t mask; // has only the pin's bit set
} mcu_pin_t;

typedef struct {
    uint16_t ports[PORT_COUNT];
} pin_set_t;

static inline bool pin_set_has(const pin_set_t *set, mcu_pin_t pin) {
    return (set->ports[pin.port] & pin.mask) != 0;
}

static inline void pin_set_add(pin_set_t *set, mcu_pin_t pin) {
    set->ports[pin.port] |= pin.mask;
}

// Parses a pin's name, such as "PB5" or QMK's "B5", in any letter case. Returns false if the name
// is invalid, or if the pin is not in `existing`.
bool pin_parse(const char *name, const pin_set_t *existing, mcu_pin_t *pin);

#endif
