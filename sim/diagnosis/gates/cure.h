// Finds a cure for a dark LED: the trace lines that would light it. The search opens the LED's
// closed gates one at a time on a copy of the board, and records the writes and pin changes that it
// makes.
#ifndef SIM_DIAGNOSIS_GATES_CURE_H
#define SIM_DIAGNOSIS_GATES_CURE_H

#include "sim/diagnosis/diagnosis.h"

enum { CURE_SIZE = 1024 };

// Writes the cure to `lines`. Returns false, and leaves `lines` empty, if no cure lit the LED on
// the copy.
bool find_cure(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led,
               char lines[CURE_SIZE]);

#endif
