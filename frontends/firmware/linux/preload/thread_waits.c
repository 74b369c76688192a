// Replaces the timed waits on locks, semaphores, threads and message queues, so that their timeouts
// use simulated time.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <mqueue.h>
#include <pthread.h>
#include <semaphore.h>

#include "frontends/firmware/linux/preload/scheduler.h"

// A callback that makes the real timed call, with `end` as its deadline on the real CLOCK_REALTIME.
// It returns 0 or an errno value.
typedef int timed_call_t(void *object, const struct timespec *end);

typedef struct {
    timed_call_t *call;
    void *object;
    int error;
} timed_wait_t;

static int try_call(void *context, const struct timespec *slice) {
    timed_wait_t *wait = context;
    const struct timespec end = real_time_after(CLOCK_REALTIME, ns_of(*slice));
    wait->error = wait->call(wait->object, &end);
    return wait->error != ETIMEDOUT;
}

static bool is_simulated(clockid_t clock, const struct timespec *time) {
    return simulated_clock(clock) != NULL && is_valid_time(time);
}

// Repeats `call` until it stops timing out, or the simulated clock reaches `time`. Returns 0 or an
// errno value.
static int wait_for(timed_call_t *call, void *object, clockid_t clock,
                    const struct timespec *time) {
    timed_wait_t wait = {call, object, 0};
    return wait_until(simulated_time(), deadline_at(clock, time), try_call, &wait) < 0 ? EINTR
                                                                                       : wait.error;
}

// Does what wait_for does, but carries on after a signal handler, because lock and join calls never
// fail with EINTR.
static int wait_through_signals(timed_call_t *call, void *object, clockid_t clock,
                                const struct timespec *time) {
    int error;
    while ((error = wait_for(call, object, clock, time)) == EINTR) {
    }
    return error;
}

// NOLINTBEGIN(bugprone-macro-parentheses): an argument is a type

#define LOCK(lock_t, timed_name, clock_name)                                                       \
    static int call_##timed_name(void *lock, const struct timespec *end) {                         \
        return REAL(timed_name)(lock, end);                                                        \
    }                                                                                              \
    STAND_IN int clock_name(lock_t *restrict lock, clockid_t clock,                                \
                            const struct timespec *restrict time) {                                \
        return is_simulated(clock, time)                                                           \
                   ? wait_through_signals(call_##timed_name, lock, clock, time)                    \
                   : REAL(clock_name)(lock, clock, time);                                          \
    }                                                                                              \
    STAND_IN int timed_name(lock_t *restrict lock, const struct timespec *restrict time) {         \
        return clock_name(lock, CLOCK_REALTIME, time);                                             \
    }

LOCK(pthread_mutex_t, pthread_mutex_timedlock, pthread_mutex_clocklock)
LOCK(pthread_rwlock_t, pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock)
LOCK(pthread_rwlock_t, pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock)

// NOLINTEND(bugprone-macro-parentheses)

static int call_semaphore(void *semaphore, const struct timespec *end) {
    return REAL(sem_timedwait)(semaphore, end) == 0 ? 0 : errno;
}

STAND_IN int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                           const struct timespec *restrict time) {
    return is_simulated(clock, time) ? result_of(wait_for(call_semaphore, semaphore, clock, time))
                                     : REAL(sem_clockwait)(semaphore, clock, time);
}

STAND_IN int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
    return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

typedef struct {
    pthread_t thread;
    void **result;
} join_t;

static int call_join(void *object, const struct timespec *end) {
    const join_t *join = object;
    return REAL(pthread_timedjoin_np)(join->thread, join->result, end);
}

STAND_IN int pthread_clockjoin_np(pthread_t thread, void **result, clockid_t clock,
                                  const struct timespec *time) {
    return is_simulated(clock, time)
               ? wait_through_signals(call_join, &(join_t){thread, result}, clock, time)
               : REAL(pthread_clockjoin_np)(thread, result, clock, time);
}

STAND_IN int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *time) {
    return pthread_clockjoin_np(thread, result, CLOCK_REALTIME, time);
}

typedef struct {
    mqd_t queue;
    char *data;
    size_t length;
    unsigned *priority;
} queued_message_t;

static int call_receive(void *object, const struct timespec *end) {
    queued_message_t *message = object;
    const ssize_t length = REAL(mq_timedreceive)(message->queue, message->data, message->length,
                                                 message->priority, end);
    if (length < 0) {
        return errno;
    }
    message->length = (size_t)length;
    return 0;
}

static int call_send(void *object, const struct timespec *end) {
    const queued_message_t *message = object;
    return REAL(mq_timedsend)(message->queue, message->data, message->length, *message->priority,
                              end) == 0
               ? 0
               : errno;
}

STAND_IN ssize_t mq_timedreceive(mqd_t queue, char *restrict data, size_t room,
                                 unsigned *restrict priority,
                                 const struct timespec *restrict time) {
    if (!is_simulated(CLOCK_REALTIME, time)) {
        return REAL(mq_timedreceive)(queue, data, room, priority, time);
    }
    queued_message_t message = {queue, data, room, priority};
    const int error = wait_for(call_receive, &message, CLOCK_REALTIME, time);
    return error == 0 ? (ssize_t)message.length : fail_with(error);
}

STAND_IN int mq_timedsend(mqd_t queue, const char *data, size_t length, unsigned priority,
                          const struct timespec *time) {
    queued_message_t message = {queue, (char *)data, length, &priority};
    return is_simulated(CLOCK_REALTIME, time)
               ? result_of(wait_for(call_send, &message, CLOCK_REALTIME, time))
               : REAL(mq_timedsend)(queue, data, length, priority, time);
}
