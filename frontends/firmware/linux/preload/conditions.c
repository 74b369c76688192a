// Replaces the timed waits on condition variables, so that their timeouts use simulated time.
//
// Other simulated waits are made of many short real waits. That does not work here, because the
// real call takes the mutex back after each short wait, and a notification between two of them
// would be lost. So the thread waits on a counter of notifications instead. Several variables may
// share one counter. That is harmless, because POSIX allows spurious wake-ups.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <limits.h>
#include <pthread.h>
#include <threads.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/scheduler.h"

typedef struct {
    condition_slot_t *slot;
    uint32_t notifications_before;
    pthread_mutex_t *mutex;
    int lock_error;
} condition_wait_t;

static condition_slot_t *slot_of(shared_state_t *shared, const pthread_cond_t *condition) {
    return &shared->conditions[(uintptr_t)condition / sizeof(uint64_t) % CONDITION_SLOTS];
}

static void notify(const pthread_cond_t *condition) {
    shared_state_t *shared = simulated_time();
    condition_slot_t *slot = shared != NULL ? slot_of(shared, condition) : NULL;
    if (slot != NULL && slot->waiters > 0) {
        slot->notifications++;
        futex_wake(REAL(syscall), &slot->notifications, INT_MAX);
    }
}

STAND_IN int pthread_cond_signal(pthread_cond_t *condition) {
    notify(condition);
    return REAL(pthread_cond_signal)(condition);
}

STAND_IN int pthread_cond_broadcast(pthread_cond_t *condition) {
    notify(condition);
    return REAL(pthread_cond_broadcast)(condition);
}

static int try_condition(void *context, const struct timespec *slice) {
    const condition_wait_t *wait = context;
    _Atomic uint32_t *notifications = &wait->slot->notifications;
    pthread_testcancel();
    if (ns_of(*slice) > 0) {
        futex_wait(REAL(syscall), notifications, wait->notifications_before, ns_of(*slice));
    }
    return *notifications != wait->notifications_before;
}

// Ends the wait and locks the mutex again. It is a clean-up handler, because POSIX requires that a
// cancelled thread also gets the mutex back.
static void end_wait(void *context) {
    condition_wait_t *wait = context;
    wait->slot->waiters--;
    interrupt_wait();
    wait->lock_error = pthread_mutex_lock(wait->mutex);
}

static bool is_notified_by(shared_state_t *shared, uint64_t deadline_ns, condition_wait_t *wait) {
    int result;
    while ((result = wait_until(shared, deadline_ns, try_condition, wait)) < 0) {
    }
    return result > 0;
}

STAND_IN int pthread_cond_clockwait(pthread_cond_t *restrict condition,
                                    pthread_mutex_t *restrict mutex, clockid_t clock,
                                    const struct timespec *restrict time) {
    shared_state_t *shared = simulated_clock(clock);
    if (shared == NULL || !is_valid_time(time)) {
        return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
    }
    condition_wait_t wait = {.slot = slot_of(shared, condition), .mutex = mutex};
    wait.slot->waiters++;
    wait.notifications_before = wait.slot->notifications;
    const int error = pthread_mutex_unlock(mutex);
    if (error != 0) {
        wait.slot->waiters--;
        return error;
    }
    bool notified;
    pthread_cleanup_push(end_wait, &wait);
    notified = is_notified_by(shared, deadline_at(clock, time), &wait);
    pthread_cleanup_pop(true);
    if (wait.lock_error != 0) {
        return wait.lock_error;
    }
    return notified ? 0 : ETIMEDOUT;
}

// There is no call that returns a condition variable's clock, so the clock is inferred from the
// deadline. Only CLOCK_REALTIME, which counts from 1970, produces very large times.
STAND_IN int pthread_cond_timedwait(pthread_cond_t *restrict condition,
                                    pthread_mutex_t *restrict mutex,
                                    const struct timespec *restrict time) {
    if (simulated_time() == NULL || !is_valid_time(time)) {
        return REAL(pthread_cond_timedwait)(condition, mutex, time);
    }
    const clockid_t clock = bounded_ns(time) >= EPOCH_NS / 2 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    return pthread_cond_clockwait(condition, mutex, clock, time);
}

// Converts a pthread error to a C11 result. The C11 functions below can call the pthread ones,
// because in glibc the C11 thread types are the POSIX types under other names.
static int c11_result(int error) {
    return error == 0 ? thrd_success : error == ETIMEDOUT ? thrd_timedout : thrd_error;
}

STAND_IN int cnd_signal(cnd_t *condition) {
    return c11_result(pthread_cond_signal((pthread_cond_t *)condition));
}

STAND_IN int cnd_broadcast(cnd_t *condition) {
    return c11_result(pthread_cond_broadcast((pthread_cond_t *)condition));
}

STAND_IN int cnd_timedwait(cnd_t *restrict condition, mtx_t *restrict mutex,
                           const struct timespec *restrict time) {
    return c11_result(
        pthread_cond_timedwait((pthread_cond_t *)condition, (pthread_mutex_t *)mutex, time));
}

STAND_IN int mtx_timedlock(mtx_t *restrict mutex, const struct timespec *restrict time) {
    return c11_result(pthread_mutex_timedlock((pthread_mutex_t *)mutex, time));
}
