// Delivers timer expiries and GPIO edges to the program. A simulated timerfd, or a descriptor for
// requested GPIOs, is really the read end of a pipe. The server holds the write end, and writes one
// fixed-size record for each event.
#ifndef FRONTENDS_FIRMWARE_LINUX_EVENT_PIPE_H
#define FRONTENDS_FIRMWARE_LINUX_EVENT_PIPE_H

#include "frontends/firmware/linux/shared/shared_state.h"

typedef struct {
    shared_pipe_t *entry; // the pipe's entry in shared memory, or null if the pipe is closed
    int write_end;
} event_pipe_t;

// Opens the write end of the pipe that the requesting thread has open as `descriptor`. Returns 0 or
// an errno value.
int event_pipe_open(event_pipe_t *events, shared_state_t *shared, int descriptor,
                    size_t record_size);
void event_pipe_close(event_pipe_t *events);

// Returns true if every process of the program has closed the pipe's read end.
bool event_pipe_is_abandoned(const event_pipe_t *events);

size_t event_pipe_unread_records(const event_pipe_t *events);
void event_pipe_put(const event_pipe_t *events, const void *record);

// Removes the oldest unread record from the pipe, and copies it to `record`. Returns false if the
// program has read them all.
bool event_pipe_take(const event_pipe_t *events, void *record);

#endif
