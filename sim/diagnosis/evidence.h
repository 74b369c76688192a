// What a verdict can rest on: what the input recorded, and what had to be guessed or assumed.
#ifndef SIM_DIAGNOSIS_EVIDENCE_H
#define SIM_DIAGNOSIS_EVIDENCE_H

#include <stddef.h>

#include "sim/event.h"

typedef struct {
    input_evidence_t input;
    bus_timing_t timing;
    bool chips_guessed; // and not named by the user or the file
    bool warm;          // a running chip was assumed
    bool cut_short;     // the input goes on past the moment that is judged
} evidence_t;

// The things that an answer may rest on.
typedef enum {
    TOPIC_START = 1 << 0,
    TOPIC_TIMES = 1 << 1,
    TOPIC_MESSAGES = 1 << 2,
    TOPIC_ACKS = 1 << 3,
    TOPIC_SDB = 1 << 4
} topic_t;

enum { EVIDENCE_TEXT_SIZE = 512 };

// Lists what was assumed about some topics, as "SDB is high; ...". False if nothing was.
bool evidence_describe(const evidence_t *evidence, unsigned topics, char text[EVIDENCE_TEXT_SIZE]);

// "recorded", "approximate" or "assumed".
const char *basis_name(basis_t basis);

static inline bool evidence_has_times(const evidence_t *evidence) {
    return evidence->input.times != BASIS_ASSUMED;
}

#endif
