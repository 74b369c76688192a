// Every condition between the bus and one LED, in the order in which a bring-up meets them.
#ifndef SIM_DIAGNOSIS_WHY_H
#define SIM_DIAGNOSIS_WHY_H

#include "sim/diagnosis/history.h"
#include "sim/light/physics.h"

enum { MAX_GATES = 20, SENTENCE_SIZE = 256 };

typedef struct {
    const char *name;
    char value[SENTENCE_SIZE];
    bool has_origin;
    origin_t origin;
    const char *cause;                                  // null: it lets the light through
    char near_miss[SENTENCE_SIZE], cure[SENTENCE_SIZE]; // the cure is lines of a trace
} gate_t;

typedef struct {
    size_t count;
    gate_t gates[MAX_GATES];
} explanation_t;

// `light` is that of the LED's chip, with its ghosts.
void explain_led(const sim_t *sim, const history_t *history, led_ref_t led, const light_t *light,
                 explanation_t *explanation);

#endif
