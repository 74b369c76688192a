// Watches a simulation for the mistakes that the chips pass over in silence.
#ifndef SIM_DIAGNOSIS_CHECKER_H
#define SIM_DIAGNOSIS_CHECKER_H

#include "sim/diagnosis/rules.h"
#include "sim/light/peak.h"

// The first time that a rule tripped at an address; repeats only raise the count.
typedef struct {
    const rule_t *rule;
    uint32_t line;
    uint64_t time_ns;
    uint8_t address;
    uint64_t count;
    char message[256];
} finding_t;

// Each rule at each chip, and two at any other address.
enum { MAX_FINDINGS = RULE_COUNT * MAX_CHIPS + 2 * 128 };

// What one chip's traffic has amounted to. A line of 0 means that it has not happened.
typedef struct {
    uint64_t data_bytes, unchanged_bytes, page_selections, needless_selections, bursts,
        counted_bursts;
    uint32_t duty_line, unlatched_line, enable_line, unrefreshed_line, power_line;
    unsigned ghost_pictures;
    bool addressed, had_duty, detection_started, showed_noise, never_lit;
    uint8_t frames_shown;     // a bit for each that picture mode switched from or to
    uint8_t duties[MAX_LEDS]; // of the last settled picture
    double set_ma;
    bool may_lack_headroom; // at that current, with every LED lit
} tally_t;

typedef struct {
    uint64_t transfers, pictures, busy_ns, longest_stretch_ns, stretch_start_ns, last_ns;
} traffic_t;

// It starts zeroed, but for `recorded`, `thorough` and `disabled`.
typedef struct {
    uint8_t address; // of the message under way
    unsigned bytes;  // written in it so far
    uint8_t first, second;
    bool captured_ack;   // a real device answered it
    uint32_t last_line;  // for the next finding
    bool recorded;       // the input is a capture
    bool has_intb, intb; // as captured
    bool thorough;       // run every rule, not just the cheap ones
    bool disabled[RULE_COUNT];
    uint32_t transfer_line;
    unsigned data_bytes; // in the message under way
    uint8_t first_data, last_data;
    tally_t tallies[MAX_CHIPS];
    traffic_t traffic;
    uint8_t unanswered; // the last address that nothing acknowledged, or 0
    size_t count;
    finding_t findings[MAX_FINDINGS];
} checker_t;

// Runs the rules about traffic. Call it for every event, from a listener.
void check_event(checker_t *checker, const sim_t *sim, const event_t *event,
                 const effect_t *effect);

// Runs the rules about the picture as it is now. Call it once, after any check_run.
void check_picture(checker_t *checker, const sim_t *sim);

// Runs the rules about the board's values, supply and heat. Call it once, after check_picture.
void check_board(checker_t *checker, const sim_t *sim, const peaks_t *peaks);

// The rules of a thorough checker: for each settled picture, and at the end.
void check_settled(checker_t *checker, const sim_t *sim);
void check_run(checker_t *checker, const sim_t *sim, const peaks_t *peaks,
               const bus_timing_t *timing);

// Errors first.
void sort_findings(checker_t *checker);

#endif
