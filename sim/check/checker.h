// Watches a simulation for the mistakes that the chips pass over in silence. docs/findings.md lists
// the rules.
#ifndef SIM_CHECK_CHECKER_H
#define SIM_CHECK_CHECKER_H

#include "sim/peak.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } severity_t;

// The first time that a rule tripped at an address; repeats only raise the count.
typedef struct {
    const char *rule;
    severity_t severity;
    uint32_t line;
    uint64_t time_ns;
    uint8_t address;
    uint64_t count;
    char message[256];
} finding_t;

enum { MAX_FINDINGS = 640 };

// It starts zeroed, but for `recorded`.
typedef struct {
    uint8_t address; // of the message under way
    unsigned bytes;  // written in it so far
    uint8_t first, second;
    bool captured_ack;   // a real device answered it
    uint32_t last_line;  // of any byte
    bool recorded;       // the input is a capture
    bool has_intb, intb; // as captured
    size_t count;
    finding_t findings[MAX_FINDINGS];
} checker_t;

// Runs the rules about traffic. Call it for every event, from a listener.
void check_event(checker_t *checker, const sim_t *sim, const event_t *event,
                 const effect_t *effect);

// Runs the rules about the picture as it is now. Call it once, last.
void check_picture(checker_t *checker, const sim_t *sim);

// Runs the rules about the board's values, supply and heat. Call it once, after check_picture.
void check_board(checker_t *checker, const sim_t *sim, const peaks_t *peaks);

const char *severity_name(severity_t severity);

#endif
