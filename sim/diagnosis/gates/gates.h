// Every gate between the bus and one LED, in the order in which a bring-up meets them.
#ifndef SIM_DIAGNOSIS_GATES_GATES_H
#define SIM_DIAGNOSIS_GATES_GATES_H

#include "sim/diagnosis/gates/gate.h"
#include "sim/light/physics.h"

// `chip` is the LED's chip, up to date. `light` is that chip's; without it, the gates that need the
// physics are left out.
void gates_of_led(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led, const chip_t *chip,
                  const light_t *light, gates_t *gates);

// The first in a state, or null.
const gate_t *gates_first(const gates_t *gates, gate_state_t state);

// The one that rests on some bits, or null.
const gate_t *gate_of_bits(const gates_t *gates, register_bits_t bits);

// A pin that all of these LEDs of a part are wired to, or -1.
int shared_pin(const part_t *part, const uint16_t *leds, size_t count);

#endif
