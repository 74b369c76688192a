// A processor's pins, by port and bit.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_PINS_H
#define FRONTENDS_FIRMWARE_PROCESSOR_PINS_H

#include <stdbool.h>
#include <stdint.h>

enum { PORT_COUNT = 8, PORT_WIDTH = 16 }; // A to H

// Zeroed, it is no pin.
typedef struct {
    uint8_t port;  // 0 for A
    uint16_t mask; // its one bit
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

// Takes "PB5", or QMK's "B5", in either case. False if that is not one of `existing`.
bool pin_parse(const char *name, const pin_set_t *existing, mcu_pin_t *pin);

#endif
