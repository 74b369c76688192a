// The program's alarms, POSIX timers and timerfds, running on simulated time. They are kept in the
// `is31sim run` process (the server), because they must expire while their process is blocked, and
// some must survive an exec.
#ifndef FRONTENDS_FIRMWARE_LINUX_TIMERS_H
#define FRONTENDS_FIRMWARE_LINUX_TIMERS_H

#include "frontends/firmware/linux/event_pipe.h"

enum { MAX_TIMERS = 1024 };

typedef struct {
    timer_kind_t kind;
    // The owning process, or 0 for a timerfd, which belongs to any process that has it open.
    pid_t process;
    uint64_t id;
    bool calendar;
    timer_signal_t signal;
    event_pipe_t events;
    uint64_t expiry_ns, interval_ns; // expiry_ns is NEVER while the timer is stopped
    bool has_signalled;              // true if the timer has sent a signal since it was last set
    int overruns; // the number of extra expiries that were merged into the last signal
} program_timer_t;

// All the timers of the program. A zeroed struct is an empty list.
typedef struct {
    size_t count;
    program_timer_t items[MAX_TIMERS];
} timers_t;

// Carries out a timer request from `process`, and writes the reply into the request. Returns 0 or
// an errno value.
int timers_answer(timers_t *timers, shared_state_t *shared, pid_t process, timer_request_t *request,
                  uint64_t now_ns);

// Fires the timers that are due, and removes timers whose process has exited or whose descriptor
// has been closed. Returns the time of the next expiry, or NEVER.
uint64_t timers_run(timers_t *timers, uint64_t now_ns);

#endif
