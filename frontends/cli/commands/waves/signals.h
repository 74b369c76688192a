// Writes the signals of a board to a VCD file, for `waves`. A signal's level is written only when
// it changes.
#ifndef FRONTENDS_CLI_COMMANDS_WAVES_SIGNALS_H
#define FRONTENDS_CLI_COMMANDS_WAVES_SIGNALS_H

#include <stdio.h>

#include "sim/sim.h"

enum { SIGNALS_PER_CHIP = 62 };

// To start a file, zero this struct and set `out`.
typedef struct {
    FILE *out;
    bool declaring, stamped;
    uint64_t time_ns, stamp_ns;
    char levels[(MAX_CHIPS + 1) * SIGNALS_PER_CHIP];
} signals_t;

void signals_declare(signals_t *signals, const sim_t *sim);

// These functions write at the time in `signals->time_ns`. signals_stamp writes only the timestamp.
void signals_stamp(signals_t *signals);
void signals_set_bus(signals_t *signals, bool scl, bool sda);
void signals_set_chip(signals_t *signals, size_t index, const device_t *device);
void signals_set_sync(signals_t *signals, const sim_t *sim); // Sets the SYNC pin of every chip.

#endif
