// Waits with a time limit, which event loops and threads use in place of a sleep.
#include <poll.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include "frontends/firmware/i2c_dev/preload/clocks.h"

typedef struct {
    struct pollfd *files;
    nfds_t count;
    const sigset_t *mask;
} poll_call_t;

static int try_poll(void *context, const struct timespec *slice) {
    const poll_call_t *call = context;
    return REAL(ppoll)(call->files, call->count, slice, call->mask);
}

STAND_IN int ppoll(struct pollfd *files, nfds_t count, const struct timespec *span,
                   const sigset_t *mask) {
    shared_state_t *shared = simulated_time();
    poll_call_t call = {files, count, mask};
    return shared != NULL && is_valid_time(span)
               ? wait_until(shared, deadline_after(shared, span), try_poll, &call)
               : try_poll(&call, span);
}

STAND_IN int poll(struct pollfd *files, nfds_t count, int milliseconds) {
    const struct timespec span = timespec_of((unsigned)milliseconds * NS_PER_MS);
    return ppoll(files, count, milliseconds >= 0 ? &span : NULL, NULL);
}

// An epoll descriptor is readable when it has events.
STAND_IN int epoll_pwait(int set, struct epoll_event *events, int room, int milliseconds,
                         const sigset_t *mask) {
    if (simulated_time() != NULL && milliseconds > 0) {
        const struct timespec span = timespec_of((unsigned)milliseconds * NS_PER_MS);
        if (ppoll(&(struct pollfd){.fd = set, .events = POLLIN}, 1, &span, mask) < 0) {
            return -1;
        }
        milliseconds = 0;
    }
    return REAL(epoll_pwait)(set, events, room, milliseconds, mask);
}

STAND_IN int epoll_wait(int set, struct epoll_event *events, int room, int milliseconds) {
    return epoll_pwait(set, events, room, milliseconds, NULL);
}

typedef struct {
    int count;
    fd_set *sets[3];
    fd_set asked[3]; // as each attempt clears them
    const sigset_t *mask;
} select_call_t;

static int try_select(void *context, const struct timespec *slice) {
    const select_call_t *call = context;
    for (size_t i = 0; i < 3; i++) {
        if (call->sets[i] != NULL) {
            *call->sets[i] = call->asked[i];
        }
    }
    return REAL(pselect)(call->count, call->sets[0], call->sets[1], call->sets[2], slice,
                         call->mask);
}

STAND_IN int pselect(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict other,
                     const struct timespec *restrict span, const sigset_t *restrict mask) {
    shared_state_t *shared = simulated_time();
    if (shared == NULL || !is_valid_time(span) || count < 0 || count > FD_SETSIZE) {
        return REAL(pselect)(count, in, out, other, span, mask);
    }
    select_call_t call = {.count = count, .sets = {in, out, other}, .mask = mask};
    for (size_t i = 0; i < 3; i++) {
        if (call.sets[i] != NULL) {
            call.asked[i] = *call.sets[i];
        }
    }
    return wait_until(shared, deadline_after(shared, span), try_select, &call);
}

STAND_IN int select(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict other,
                    struct timeval *restrict limit) {
    const shared_state_t *shared = simulated_time();
    if (shared == NULL || limit == NULL || limit->tv_sec < 0 || limit->tv_usec < 0) {
        return REAL(select)(count, in, out, other, limit);
    }
    struct timespec span = timespec_of((uint64_t)limit->tv_usec * NS_PER_US);
    span.tv_sec += limit->tv_sec;
    const uint64_t deadline_ns = deadline_after(shared, &span);
    const int result = pselect(count, in, out, other, &span, NULL);
    const uint64_t now_ns = shared->now_ns;
    span = timespec_of(deadline_ns > now_ns ? deadline_ns - now_ns : 0);
    *limit = (struct timeval){span.tv_sec, span.tv_nsec / (long)NS_PER_US};
    return result;
}

static struct timespec end_of(const struct timespec *slice) {
    return timespec_of(real_ns() + ns_of(*slice));
}

static int try_semaphore(void *semaphore, const struct timespec *slice) {
    const struct timespec end = end_of(slice);
    return REAL(sem_clockwait)(semaphore, CLOCK_MONOTONIC, &end) == 0 ? 1
           : errno == ETIMEDOUT                                       ? 0
                                                                      : -1;
}

STAND_IN int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                           const struct timespec *restrict time) {
    shared_state_t *shared = simulated_clock(clock);
    if (shared == NULL || !is_valid_time(time)) {
        return REAL(sem_clockwait)(semaphore, clock, time);
    }
    const int result = wait_until(shared, deadline_at(clock, time), try_semaphore, semaphore);
    return result > 0 ? 0 : result == 0 ? fail_with(ETIMEDOUT) : -1;
}

STAND_IN int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
    return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

// A signal that falls between two slices would be lost, so any signal in the process wakes the
// waiter. A condition variable may wake for no reason.
static _Atomic unsigned signals_sent;

STAND_IN int pthread_cond_signal(pthread_cond_t *condition) {
    signals_sent++;
    return REAL(pthread_cond_signal)(condition);
}

STAND_IN int pthread_cond_broadcast(pthread_cond_t *condition) {
    signals_sent++;
    return REAL(pthread_cond_broadcast)(condition);
}

typedef struct {
    pthread_cond_t *condition;
    pthread_mutex_t *mutex;
    unsigned signals_before;
} condition_call_t;

static int try_condition(void *context, const struct timespec *slice) {
    const condition_call_t *call = context;
    const struct timespec end = end_of(slice);
    return REAL(pthread_cond_clockwait)(call->condition, call->mutex, CLOCK_MONOTONIC, &end) !=
               ETIMEDOUT ||
           signals_sent != call->signals_before;
}

STAND_IN int pthread_cond_clockwait(pthread_cond_t *restrict condition,
                                    pthread_mutex_t *restrict mutex, clockid_t clock,
                                    const struct timespec *restrict time) {
    shared_state_t *shared = simulated_clock(clock);
    if (shared == NULL || !is_valid_time(time)) {
        return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
    }
    condition_call_t call = {condition, mutex, signals_sent};
    return wait_until(shared, deadline_at(clock, time), try_condition, &call) != 0 ? 0 : ETIMEDOUT;
}

STAND_IN int pthread_cond_timedwait(pthread_cond_t *restrict condition,
                                    pthread_mutex_t *restrict mutex,
                                    const struct timespec *restrict time) {
    return simulated_time() != NULL && is_valid_time(time)
               ? pthread_cond_clockwait(condition, mutex, clock_of(time), time)
               : REAL(pthread_cond_timedwait)(condition, mutex, time);
}
