// The signals of a VCD of a board, each written only when it changes.
#ifndef FRONTENDS_CLI_WAVES_SIGNALS_H
#define FRONTENDS_CLI_WAVES_SIGNALS_H

#include <stdio.h>

#include "sim/sim.h"

enum { SIGNALS_PER_CHIP = 62 };

// It starts zeroed, but for `out`.
typedef struct {
    FILE *out;
    bool declaring, stamped;
    uint64_t time_ns, stamp_ns;
    char levels[(MAX_CHIPS + 1) * SIGNALS_PER_CHIP];
} signals_t;

void signals_declare(signals_t *signals, const sim_t *sim);

// These are as of `signals->time_ns`.
void signals_stamp(signals_t *signals);
void signals_set_bus(signals_t *signals, bool scl, bool sda);
void signals_set_chip(signals_t *signals, size_t index, const device_t *device);
void signals_set_sync(signals_t *signals, const sim_t *sim); // every chip's SYNC pin

#endif
