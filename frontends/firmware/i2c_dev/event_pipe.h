// The server's end of a pipe that the program holds as a timerfd or as a GPIO line request.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_EVENT_PIPE_H
#define FRONTENDS_FIRMWARE_I2C_DEV_EVENT_PIPE_H

#include "frontends/firmware/i2c_dev/shared_state.h"

typedef struct {
    shared_pipe_t *entry; // null: closed
    int write_end;
} event_pipe_t;

// Joins the pipe that the requesting thread has under that descriptor. Gives 0 or an errno.
int event_pipe_open(event_pipe_t *events, shared_state_t *shared, int descriptor,
                    size_t record_size);
void event_pipe_close(event_pipe_t *events);

// Whether every process has closed its end.
bool event_pipe_is_abandoned(const event_pipe_t *events);

size_t event_pipe_unread_records(const event_pipe_t *events);
void event_pipe_put(const event_pipe_t *events, const void *record);

// Takes back the oldest record, if the program has not read it.
bool event_pipe_take(const event_pipe_t *events, void *record);

#endif
