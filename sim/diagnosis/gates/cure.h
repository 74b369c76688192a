// Finds the lines of a trace that would light an LED, by trying them on a copy of the board.
#ifndef SIM_DIAGNOSIS_GATES_CURE_H
#define SIM_DIAGNOSIS_GATES_CURE_H

#include "sim/diagnosis/diagnosis.h"

enum { CURE_SIZE = 1024 };

// False, and no lines, unless the copy's LED was lit in the end.
bool find_cure(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led,
               char lines[CURE_SIZE]);

#endif
