// Watches a simulation, and lists the firmware's mistakes. docs/checks.md has the rules.
#ifndef SIM_CHECK_CHECKER_H
#define SIM_CHECK_CHECKER_H

#include "sim/sim.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } severity_t;

// The first time that a rule tripped on a chip or address; repeats only raise the count.
typedef struct {
    const char *rule; // "page-locked"
    severity_t severity;
    uint32_t line;
    uint64_t time_ns;
    uint8_t address; // or ANY_CHIP
    uint64_t count;
    char message[256];
    char effect[256]; // what the chip did
    char fix[256];
    const char *source; // the datasheet's section
} finding_t;

typedef struct {
    bool light;    // also run the rules that need settled pictures, which cost more
    bool timed;    // the times are real, so the timing rules apply
    bool recorded; // a capture, which may have missed the start; not a script or live firmware
    bool warm;     // --warm: what was never written is assumed, not missing
    bool has_sdb;  // the input would show SDB's level
} checker_options_t;

typedef struct checker checker_t;

// Starts listening to the sim, which must not run once the checker is freed. Null: out of memory.
checker_t *checker_new(sim_t *sim, checker_options_t options);
void checker_free(checker_t *checker);

// False if there is no such rule.
bool checker_disable(checker_t *checker, const char *rule);

// The findings so far, with the rules that judge a whole run applied as if it ended now; errors
// first. It may be called again after more input, which ends the life of the list.
// `timing` is a waveform's, or null.
size_t checker_findings(checker_t *checker, const bus_timing_t *timing, const finding_t **findings);

// A checker holds no pointer to memory of its own: these bytes are a snapshot of it.
size_t checker_size(void);
void checker_restore(checker_t *checker, const void *snapshot);

const char *severity_name(severity_t severity);

#endif
