// Explains why an LED is lit or dark, for the `why` command, the window and the library. The
// diagnosis must have been started with `thorough` set, and diagnosis_conclude must have been
// called.
#ifndef SIM_DIAGNOSIS_WHY_WHY_H
#define SIM_DIAGNOSIS_WHY_WHY_H

#include "sim/diagnosis/gates/cure.h"
#include "sim/diagnosis/gates/gates.h"

enum { ANSWER_SIZE = 1536 };

#define CURE_HEADING                                                                               \
    "These trace lines would light the LED (they were tried on a copy of the simulated board):"

// The explanation for one LED. Any text that does not apply is empty.
typedef struct {
    char headline[ANSWER_SIZE];
    const finding_t *cause;   // the finding that probably explains the LED's state, or null
    char remark[ANSWER_SIZE]; // what was assumed, and what the user should check next
    char cure[CURE_SIZE];     // trace lines that would light the LED
    gates_t gates;
} led_answer_t;

// Fills in the answer for one LED. `light` is the light of the LED's chip.
void explain_led(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led,
                 const light_t *light, led_answer_t *answer);

// Describes a pixel's colour, as in "Pixel 0,0 is green (red 0, green 255, blue 0).", and any
// current settings that affect the colour. `lights` has one element for each chip.
void explain_pixel(const sim_t *sim, const pixel_t *pixel, const light_t *lights,
                   char text[ANSWER_SIZE]);

// Describes a finding as a cause, as in "Likely cause, at line 9: ...", followed by its fix.
void explain_cause(const finding_t *cause, char text[ANSWER_SIZE]);

// Describes a gate's value, and the place in the input that set it.
void explain_gate(const gate_t *gate, char text[ANSWER_SIZE]);

#endif
