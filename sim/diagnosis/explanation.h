// An LED's explanation in words, for `why` and for the window.
#ifndef SIM_DIAGNOSIS_EXPLANATION_H
#define SIM_DIAGNOSIS_EXPLANATION_H

#include <stdio.h>

#include "sim/diagnosis/why.h"

const gate_t *first_closed(const explanation_t *explanation); // or null

// Whether it is lit, or else why not, with the cure.
void print_verdict(FILE *out, const sim_t *sim, led_ref_t led, const light_t *light,
                   const explanation_t *explanation);

// A gate's value, and the line that set it.
void print_gate(FILE *out, const gate_t *gate);

#endif
