// What happened in a run, gathered as it goes, and printed as text or JSON.
#ifndef FRONTENDS_CLI_REPORT_REPORT_H
#define FRONTENDS_CLI_REPORT_REPORT_H

#include <stdio.h>

#include "frontends/cli/input.h"
#include "sim/diagnosis/audit.h"
#include "sim/diagnosis/expect.h"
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
    listener_t listener;
    audit_t audit;
    bus_memory_t bus;
    uint32_t expect_line; // a line counts once, however many bytes it names
    bool expect_failed;
    uint64_t expects, failure_count, edge_count;
    failure_t failures[MAX_FAILURES];
    edge_t edges[MAX_EDGES];
    light_t lights[MAX_CHIPS];
} report_t;

// Runs a session to --at, with every rule if its command takes rules, and looks at the board.
// Failed expectations go to standard error as they happen.
bool report_run(report_t *report, session_t *session, const options_t *options, problem_t *problem);

// Applies --disable.
bool disable_rules(audit_t *audit, const options_t *options, problem_t *problem);

typedef struct {
    double frame_rate; // new settled pictures a second
    double bus_load;   // from 0 to 1
    uint64_t data_bytes, wasted_bytes;
} statistics_t;

// Of a thorough run.
statistics_t report_statistics(const report_t *report);

void report_print_text(const report_t *report, FILE *out, bool registers);
void report_print_findings(const report_t *report, FILE *out, severity_t least);
void report_print_check(const report_t *report, FILE *out);
bool report_print_json(const report_t *report, FILE *out, problem_t *problem);

#endif
