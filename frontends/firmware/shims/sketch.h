// What the files of a sketch's main share.
#ifndef FRONTENDS_FIRMWARE_SHIMS_SKETCH_H
#define FRONTENDS_FIRMWARE_SHIMS_SKETCH_H

#include <is31sim.h>

enum { MOST_RULE_LISTS = 32 };

typedef struct {
    uint64_t limit_ns; // 0 without --at
    const char *record, *report;
    bool strict, window;
    uint32_t intb_pin, sdb_pin;
    bool has_intb, has_sdb;
    size_t disabled_count, denied_count;
    const char *disabled[MOST_RULE_LISTS], *denied[MOST_RULE_LISTS];
} sketch_options_t;

// These exit with status 2 if they cannot do their work.

// sketch_options.c: sets the board up, and gives the options that are left to act on.
sketch_options_t is31sim_sketch_read_options(char **argv, is31sim_board *board);

// sketch_report.c: --report is what `is31sim check --json` makes of a recording.
void is31sim_sketch_begin_report(is31sim_board *board, const sketch_options_t *options);
void is31sim_sketch_end_report(const sketch_options_t *options);

#endif
