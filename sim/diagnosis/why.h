// Answers "why does this LED do what it does?", from a concluded, thorough diagnosis.
#ifndef SIM_DIAGNOSIS_WHY_H
#define SIM_DIAGNOSIS_WHY_H

#include "sim/diagnosis/gates/cure.h"
#include "sim/diagnosis/gates/gates.h"

enum { ANSWER_SIZE = 1024 };

#define CURE_HEADING "These lines would light it, as they did on a copy of the board:"

// A text that does not apply is empty.
typedef struct {
    char headline[ANSWER_SIZE];
    const finding_t *cause;   // the finding that is likely behind it, or null
    char remark[ANSWER_SIZE]; // what was assumed, and where to look next
    char cure[CURE_SIZE];     // lines of a trace
    gates_t gates;
} answer_t;

// `light` is that of the LED's chip.
void explain_led(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led,
                 const light_t *light, answer_t *answer);

// "Pixel 0,0 is green (red 0, green 255, blue 0).", and the currents that tint it. `lights` has one
// element for each chip.
void explain_pixel(const sim_t *sim, const pixel_t *pixel, const light_t *lights,
                   char text[ANSWER_SIZE]);

// "Likely cause, at line 9: ...", and its fix.
void explain_cause(const finding_t *cause, char text[ANSWER_SIZE]);

// A gate's value, and the line that set it.
void explain_gate(const gate_t *gate, char text[ANSWER_SIZE]);

#endif
