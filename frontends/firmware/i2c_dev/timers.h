// The program's timers, on simulated time. The server keeps them, as they must expire while their
// process is blocked, and may outlive an exec.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_TIMERS_H
#define FRONTENDS_FIRMWARE_I2C_DEV_TIMERS_H

#include "frontends/firmware/i2c_dev/event_pipe.h"

enum { MAX_TIMERS = 1024 };

typedef struct {
    timer_kind_t kind;
    pid_t process; // 0 for a timerfd, which belongs to whoever has its descriptor
    uint64_t id;
    bool calendar;
    timer_signal_t signal;
    event_pipe_t events;
    uint64_t expiry_ns, interval_ns; // the expiry is NEVER while it is not running
    bool has_signalled;              // since it was set
    int overruns;                    // expiries that the last signal also stands for
} program_timer_t;

// It starts zeroed.
typedef struct {
    size_t count;
    program_timer_t items[MAX_TIMERS];
} timers_t;

// Gives 0 or an errno.
int timers_answer(timers_t *timers, shared_state_t *shared, pid_t process, timer_request_t *request,
                  uint64_t now_ns);

// Lets those expire that are due, and forgets those whose owner has gone. Gives the next expiry.
uint64_t timers_run(timers_t *timers, uint64_t now_ns);

#endif
