// Emits the events of transfers that have no times of their own.
#ifndef TRACES_MASTER_H
#define TRACES_MASTER_H

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    uint32_t line; // for the events
    bit_clock_t clock;
    bool in_transfer;
} master_t;

// Each gives its event, for the caller to add what a capture saw.
byte_event_t *master_start(master_t *master, uint8_t address, bool read);
byte_event_t *master_write(master_t *master, uint8_t value);
byte_event_t *master_read(master_t *master, bool is_last);
void master_stop(master_t *master);

#endif
