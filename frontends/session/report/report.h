// What happened in a run, gathered as it goes, and printed as text or JSON.
#ifndef FRONTENDS_SESSION_REPORT_REPORT_H
#define FRONTENDS_SESSION_REPORT_REPORT_H

#include <cJSON.h>
#include <stdio.h>

#include "frontends/session/input.h"
#include "frontends/session/snapshot_run.h"
#include "sim/diagnosis/diagnosis.h"
#include "sim/expect.h"
#include "sim/light/look.h"

// Past these, edges and failures are only counted, so that memory stays bounded.
enum { MAX_EDGES = 10000, MAX_FAILURES = 100 };

typedef struct {
    uint64_t time_ns;
    uint8_t address;
    bool level;
} edge_t;

typedef struct {
    uint32_t line;
    uint64_t time_ns;
    problem_t problem;
} failure_t;

// It starts zeroed.
typedef struct {
    const sim_t *sim;
    const trace_info_t *input;
    listener_t listener, diagnosis_listener;
    bus_memory_t bus;
    uint32_t expect_line; // a line counts once, however many bytes it names
    bool prints_advice;   // in full
    bool judges_expectations, expect_failed;
    uint64_t expects, failure_count, edge_count;
    failure_t failures[MAX_FAILURES];
    edge_t edges[MAX_EDGES];
    light_t lights[MAX_CHIPS];
    snapshot_run_t snapshot;
    survey_t survey;
    diagnosis_t diagnosis;
} report_t;

typedef enum {
    DEPTH_REPLAY, // the cheap rules
    DEPTH_WHY,    // every picture is followed, but only the last one's ghosts are worked out
    DEPTH_CHECK
} depth_t;

// Runs a session to --at, looks at the board, and compares or updates the snapshot. Failed
// expectations go to standard error as they happen.
bool report_run(report_t *report, session_t *session, const options_t *options, depth_t depth,
                problem_t *problem);

// Reads --disable and --deny.
bool choose_rules(rule_choices_t *choices, const options_t *options, problem_t *problem);

double report_supply_ma(const report_t *report); // of all chips, now

// Prints nothing for an input whose line numbers are its own.
void line_numbers_explain(FILE *out, const trace_info_t *input);

void report_print_text(const report_t *report, FILE *out, bool registers);
void report_print_check(const report_t *report, FILE *out);
bool report_print_json(const report_t *report, FILE *out, problem_t *problem);

#endif
