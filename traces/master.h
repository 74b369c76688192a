// Gives times to transfers that have none: a bit time for each START and STOP, nine for a byte.
#ifndef TRACES_MASTER_H
#define TRACES_MASTER_H

#include "traces/format.h"

enum { BYTE_BITS = 9, DEFAULT_BUS_HZ = 400000, MAX_BUS_HZ = 1000000000 };

typedef struct {
    trace_t *trace;
    uint32_t line; // for the events
    uint64_t hz;
    uint64_t now_ns, remainder; // the remainder is in 1/hz ns, so that no rounding adds up
    bool in_transfer;
} master_t;

// Lets that many bits pass, and gives the time then.
uint64_t master_clock(master_t *master, unsigned bits);

// Each gives its event, for the caller to add what a capture saw.
byte_event_t *master_start(master_t *master, uint8_t address, bool read);
byte_event_t *master_write(master_t *master, uint8_t value);
byte_event_t *master_read(master_t *master, bool is_last);
void master_stop(master_t *master);

#endif
