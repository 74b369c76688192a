// Holds back one message from the debug log of an I2C library. Such a log prints a message's bytes
// first and reports any failure afterwards, so the message cannot be emitted until its outcome is
// known.
#ifndef TRACES_EXPORTS_HELD_MESSAGE_H
#define TRACES_EXPORTS_HELD_MESSAGE_H

#include "traces/exports/log.h"

enum { MAX_HELD_BYTES = 4096 };

// A message that is waiting for its outcome. Start with the struct zeroed.
typedef struct {
    bool is_held;
    uint32_t line;
    uint8_t address;
    bool read;
    // The message failed. The log does not say at which byte, so we assume that the address was not
    // acknowledged.
    bool is_nacked;
    bool is_cut;      // The log did not print the last bytes of the message.
    bool has_no_stop; // No STOP follows the message.
    // The number of bytes that were read but not logged. If the message is a write, they follow it
    // after a repeated START.
    size_t unseen_reads;
    size_t count;
    uint8_t bytes[MAX_HELD_BYTES];
} held_message_t;

// Emits any message that is already held, and starts a new one at the current line. `time_ns` is -1
// if the line has no time stamp.
void hold_message(log_t *log, held_message_t *message, uint8_t address, bool read, int64_t time_ns);

void hold_byte(held_message_t *message, uint8_t value);

// Passes the held message to the log. Does nothing if no message is held.
void play_held_message(log_t *log, held_message_t *message);

#endif
