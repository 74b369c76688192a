#include "frontends/firmware/linux/timers.h"

#include <errno.h>
#include <limits.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "frontends/firmware/linux/shared/process_tree.h"

static program_timer_t *find(timers_t *timers, pid_t process, const timer_request_t *request) {
    for (size_t i = 0; i < timers->count; i++) {
        program_timer_t *timer = &timers->items[i];
        if (timer->kind == request->kind && timer->process == process && timer->id == request->id) {
            return timer;
        }
    }
    return NULL;
}

static void remove_timer(timers_t *timers, program_timer_t *timer) {
    event_pipe_close(&timer->events);
    *timer = timers->items[--timers->count];
}

static int create(timers_t *timers, shared_state_t *shared, pid_t process,
                  const timer_request_t *request) {
    if (timers->count == MAX_TIMERS) {
        return EAGAIN;
    }
    program_timer_t timer = {.kind = request->kind,
                             .process = process,
                             .id = request->id,
                             .calendar = request->calendar,
                             .signal = request->signal,
                             .expiry_ns = NEVER};
    if (timer.kind == TIMER_FILE) {
        const int error =
            event_pipe_open(&timer.events, shared, request->new_pipe, sizeof(uint64_t));
        if (error != 0) {
            return error;
        }
        timer.id = timer.events.entry->inode;
    }
    timers->items[timers->count++] = timer;
    shared->has_timers = true;
    return 0;
}

static void set(program_timer_t *timer, const timer_request_t *request, uint64_t now_ns) {
    const uint64_t origin_ns = timer->calendar ? min_u64(request->value_ns, EPOCH_NS) : 0;
    if (request->value_ns == 0) {
        timer->expiry_ns = NEVER;
    } else if (request->absolute) {
        timer->expiry_ns = request->value_ns - origin_ns;
    } else {
        timer->expiry_ns = now_ns + request->value_ns;
    }
    timer->interval_ns = request->value_ns == 0 ? 0 : request->interval_ns;
    timer->overruns = 0;
    timer->has_signalled = false;
    if (timer->kind == TIMER_FILE) {
        event_pipe_take(&timer->events, &(uint64_t){0});
    }
}

static void delete_posix_timers(timers_t *timers, pid_t process) {
    for (size_t i = timers->count; i-- > 0;) {
        if (timers->items[i].kind == TIMER_POSIX && timers->items[i].process == process) {
            remove_timer(timers, &timers->items[i]);
        }
    }
}

int timers_answer(timers_t *timers, shared_state_t *shared, pid_t process, timer_request_t *request,
                  uint64_t now_ns) {
    if (request->action == TIMER_DELETE_ALL) {
        delete_posix_timers(timers, process);
        return 0;
    }
    process = request->kind == TIMER_FILE ? 0 : process;
    const bool is_first_alarm = request->kind == TIMER_ALARM && !find(timers, process, request);
    if (request->action == TIMER_CREATE || is_first_alarm) {
        const int error = create(timers, shared, process, request);
        if (error != 0 || !is_first_alarm) {
            return error;
        }
    }
    program_timer_t *timer = find(timers, process, request);
    if (timer == NULL) {
        return ENOENT;
    }
    const program_timer_t before = *timer;
    if (request->action == TIMER_SET) {
        set(timer, request, now_ns);
    } else if (request->action == TIMER_DELETE) {
        remove_timer(timers, timer);
    }
    request->value_ns = before.expiry_ns == NEVER ? 0 : before.expiry_ns - now_ns;
    request->interval_ns = before.interval_ns;
    request->overruns = before.overruns;
    request->signal = before.signal;
    return 0;
}

// Sends a POSIX timer's signal. As in the kernel, at most one signal per timer is pending, and
// further expiries are counted as overruns.
static void queue_signal(program_timer_t *timer, uint64_t expiries) {
    const timer_signal_t *signal = &timer->signal;
    const bool pending =
        timer->has_signalled && signal_is_pending(timer->process, signal->thread, signal->number);
    const uint64_t overruns = pending ? (uint64_t)timer->overruns + expiries : expiries - 1;
    timer->overruns = (int)min_u64(overruns, INT_MAX);
    if (pending) {
        return;
    }
    timer->has_signalled = true;
    siginfo_t info = {.si_signo = signal->number, .si_code = SI_TIMER};
    info.si_value = signal->value;
    info.si_overrun = timer->overruns;
    if (signal->thread != 0) {
        syscall(SYS_rt_tgsigqueueinfo, timer->process, signal->thread, signal->number, &info);
    } else {
        syscall(SYS_rt_sigqueueinfo, timer->process, signal->number, &info);
    }
}

static void expire(program_timer_t *timer, uint64_t now_ns) {
    const bool repeats = timer->interval_ns != 0;
    uint64_t expiries = 1 + (repeats ? (now_ns - timer->expiry_ns) / timer->interval_ns : 0);
    timer->expiry_ns = repeats ? timer->expiry_ns + expiries * timer->interval_ns : NEVER;
    if (timer->kind == TIMER_FILE) {
        uint64_t unread = 0;
        event_pipe_take(&timer->events, &unread);
        expiries += unread;
        event_pipe_put(&timer->events, &expiries);
    } else if (timer->kind == TIMER_ALARM) {
        kill(timer->process, SIGALRM);
    } else if (timer->signal.number != 0) {
        queue_signal(timer, expiries);
    }
}

uint64_t timers_run(timers_t *timers, uint64_t now_ns) {
    uint64_t next_ns = NEVER;
    for (size_t i = timers->count; i-- > 0;) {
        program_timer_t *timer = &timers->items[i];
        if (timer->kind == TIMER_FILE ? event_pipe_is_abandoned(&timer->events)
                                      : kill(timer->process, 0) != 0) {
            remove_timer(timers, timer);
            continue;
        }
        if (timer->expiry_ns <= now_ns) {
            expire(timer, now_ns);
        }
        next_ns = min_u64(next_ns, timer->expiry_ns);
    }
    return next_ns;
}
