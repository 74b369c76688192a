// A message of a driver's debug log. Such a log prints the bytes first and any failure after them,
// so the message is held until its outcome is known.
#ifndef TRACES_EXPORTS_HELD_MESSAGE_H
#define TRACES_EXPORTS_HELD_MESSAGE_H

#include "traces/exports/log.h"

enum { MAX_HELD_BYTES = 4096 };

// It starts zeroed.
typedef struct {
    bool is_held;
    uint32_t line;
    uint8_t address;
    bool read;
    bool is_refused;     // the log does not say at which byte, so it is taken to be the address
    bool is_cut;         // the log lacks bytes at its end
    bool goes_on;        // no STOP follows it
    size_t unseen_reads; // bytes read after it, or in it, that the log does not show
    size_t count;
    uint8_t bytes[MAX_HELD_BYTES];
} held_message_t;

// Plays the last message, and begins one on the line in hand. `time_ns` is -1 if it has no stamp.
void hold_message(log_t *log, held_message_t *message, uint8_t address, bool read, int64_t time_ns);

void hold_byte(held_message_t *message, uint8_t value);

// Does nothing if no message is held.
void play_held_message(log_t *log, held_message_t *message);

#endif
