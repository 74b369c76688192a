// Lists all the gates of one LED, which are the conditions that it needs in order to light, from
// the chip's address to the LED itself. The order is the one in which an engineer would check them
// on a new board.
#ifndef SIM_DIAGNOSIS_GATES_GATES_H
#define SIM_DIAGNOSIS_GATES_GATES_H

#include "sim/diagnosis/gates/gate.h"
#include "sim/light/physics.h"

// Fills in the gates of an LED. `chip` is the LED's chip, brought up to the present time, and
// `light` is that chip's light. If `light` is null, the headroom and ghost gates are left out.
void gates_of_led(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led, const chip_t *chip,
                  const light_t *light, gates_t *gates);

// Returns the first gate that is in the given state, or null.
const gate_t *gates_first(const gates_t *gates, gate_state_t state);

// Returns the gate that exactly these register bits control, or null.
const gate_t *gate_of_bits(const gates_t *gates, register_bits_t bits);

// Returns a pin of the part that all the given LEDs are wired to, or -1 if there is none.
int shared_pin(const part_t *part, const uint16_t *leds, size_t count);

// Returns true if the part has de-ghosting resistors and all of them are switched off.
static inline bool resistors_are_off(const chip_t *chip) {
    const scan_setup_t setup = chip_scan_setup(chip);
    return chip_part(chip)->pull_ups != NULL && setup.pull_up.ohms == 0 &&
           setup.pull_down.ohms == 0;
}

#endif
