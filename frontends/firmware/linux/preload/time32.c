// The time functions that a 32-bit program with a 32-bit time_t calls. As in glibc, each one
// converts its arguments and calls the time64 variant, which other files of this library replace.
// Reading a clock that has passed January 2038 fails with EOVERFLOW.
#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/time32.h"

#if HAS_TIME64_VARIANTS

#include <mqueue.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <threads.h>

typedef struct {
    int32_t seconds, microseconds;
} timeval32_t;

typedef struct {
    timeval32_t interval, value;
} itimerval32_t;

#define DEFINE_TIME32(type, name, parameters)                                                      \
    DECLARE_TIME32(type, name, parameters);                                                        \
    type TIME32(name)                                                                              \
    parameters

static struct timespec widen_timespec(timespec32_t time) {
    return (struct timespec){.tv_sec = time.seconds, .tv_nsec = time.nanoseconds};
}

static struct timeval widen_timeval(timeval32_t time) {
    return (struct timeval){.tv_sec = time.seconds, .tv_usec = time.microseconds};
}

static timespec32_t narrow_timespec(struct timespec time) {
    return (timespec32_t){(int32_t)time.tv_sec, (int32_t)time.tv_nsec};
}

static timeval32_t narrow_timeval(struct timeval time) {
    return (timeval32_t){(int32_t)time.tv_sec, (int32_t)time.tv_usec};
}

// These macros convert a pointer to a 32-bit time structure into a pointer to a temporary 64-bit
// copy, which lasts until the end of the enclosing block. A null pointer stays null.
#define WIDE_TIMESPEC(time) ((time) != NULL ? (struct timespec[]){widen_timespec(*(time))} : NULL)
#define WIDE_ITIMERSPEC(setting)                                                                   \
    ((setting) != NULL ? &(struct itimerspec){widen_timespec((setting)->interval),                 \
                                              widen_timespec((setting)->value)}                    \
                       : NULL)
#define WIDE_ITIMERVAL(setting)                                                                    \
    ((setting) != NULL ? &(struct itimerval){widen_timeval((setting)->interval),                   \
                                             widen_timeval((setting)->value)}                      \
                       : NULL)

// ---- Clocks and sleeps.

int TIME32(clock_gettime)(clockid_t clock, timespec32_t *now) {
    struct timespec wide;
    if (clock_gettime(clock, &wide) != 0) {
        return -1;
    }
    if (wide.tv_sec > INT32_MAX) {
        return fail_with(EOVERFLOW);
    }
    *now = narrow_timespec(wide);
    return 0;
}

DEFINE_TIME32(int, gettimeofday, (timeval32_t * now, void *zone)) {
    struct timeval wide;
    if (gettimeofday(&wide, zone) != 0) {
        return -1;
    }
    if (wide.tv_sec > INT32_MAX) {
        return fail_with(EOVERFLOW);
    }
    if (now != NULL) {
        *now = narrow_timeval(wide);
    }
    return 0;
}

DEFINE_TIME32(int, timespec_get, (timespec32_t * now, int base)) {
    return base == TIME_UTC && TIME32(clock_gettime)(CLOCK_REALTIME, now) == 0 ? base : 0;
}

DEFINE_TIME32(int32_t, time, (int32_t * copy)) {
    timespec32_t now;
    if (TIME32(clock_gettime)(CLOCK_REALTIME, &now) != 0) {
        return -1;
    }
    if (copy != NULL) {
        *copy = now.seconds;
    }
    return now.seconds;
}

int TIME32(clock_nanosleep)(clockid_t clock, int flags, const timespec32_t *time,
                            timespec32_t *rest) {
    struct timespec wide_rest;
    const int error = clock_nanosleep(clock, flags, WIDE_TIMESPEC(time), &wide_rest);
    if (error == EINTR && !(flags & TIMER_ABSTIME) && rest != NULL) {
        *rest = narrow_timespec(wide_rest);
    }
    return error;
}

int TIME32(nanosleep)(const timespec32_t *span, timespec32_t *rest) {
    return result_of(TIME32(clock_nanosleep)(CLOCK_MONOTONIC, 0, span, rest));
}

DEFINE_TIME32(int, thrd_sleep, (const timespec32_t *span, timespec32_t *rest)) {
    struct timespec wide_rest;
    const int result = thrd_sleep(WIDE_TIMESPEC(span), &wide_rest);
    if (result == -1 && rest != NULL) {
        *rest = narrow_timespec(wide_rest);
    }
    return result;
}

// ---- Timed waits. Only select writes to its timeout, so only select has to convert it back.

DEFINE_TIME32(int, select,
              (int count, fd_set *in, fd_set *out, fd_set *other, timeval32_t *limit)) {
    if (limit == NULL) {
        return select(count, in, out, other, NULL);
    }
    struct timeval wide = widen_timeval(*limit);
    const int result = select(count, in, out, other, &wide);
    *limit = narrow_timeval(wide);
    return result;
}

#define WAIT(type, name, parameters, ...)                                                          \
    DEFINE_TIME32(type, name, parameters) {                                                        \
        const struct timespec *wide = WIDE_TIMESPEC(time);                                         \
        return name(__VA_ARGS__);                                                                  \
    }

#define WAIT_ON(object_t, timed_name, clock_name)                                                  \
    WAIT(int, timed_name, (object_t * object, const timespec32_t *time), object, wide)             \
    WAIT(int, clock_name, (object_t * object, clockid_t clock, const timespec32_t *time), object,  \
         clock, wide)

WAIT_ON(pthread_mutex_t, pthread_mutex_timedlock, pthread_mutex_clocklock)
WAIT_ON(pthread_rwlock_t, pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock)
WAIT_ON(pthread_rwlock_t, pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock)
WAIT_ON(sem_t, sem_timedwait, sem_clockwait)
WAIT(int, pthread_cond_timedwait,
     (pthread_cond_t * condition, pthread_mutex_t *mutex, const timespec32_t *time), condition,
     mutex, wide)
WAIT(int, pthread_cond_clockwait,
     (pthread_cond_t * condition, pthread_mutex_t *mutex, clockid_t clock,
      const timespec32_t *time),
     condition, mutex, clock, wide)
WAIT(int, cnd_timedwait, (cnd_t * condition, mtx_t *mutex, const timespec32_t *time), condition,
     mutex, wide)
WAIT(int, mtx_timedlock, (mtx_t * mutex, const timespec32_t *time), mutex, wide)
WAIT(int, pthread_timedjoin_np, (pthread_t thread, void **result, const timespec32_t *time), thread,
     result, wide)
WAIT(int, pthread_clockjoin_np,
     (pthread_t thread, void **result, clockid_t clock, const timespec32_t *time), thread, result,
     clock, wide)
WAIT(ssize_t, mq_timedreceive,
     (mqd_t queue, char *data, size_t room, unsigned *priority, const timespec32_t *time), queue,
     data, room, priority, wide)
WAIT(int, mq_timedsend,
     (mqd_t queue, const char *data, size_t length, unsigned priority, const timespec32_t *time),
     queue, data, length, priority, wide)
WAIT(int, sigtimedwait, (const sigset_t *wanted, siginfo_t *info, const timespec32_t *time), wanted,
     info, wide)
WAIT(int, pselect,
     (int count, fd_set *in, fd_set *out, fd_set *other, const timespec32_t *time,
      const sigset_t *mask),
     count, in, out, other, wide, mask)
WAIT(int, ppoll,
     (struct pollfd * files, nfds_t count, const timespec32_t *time, const sigset_t *mask), files,
     count, wide, mask)
#if __GLIBC_PREREQ(2, 35)
WAIT(int, epoll_pwait2,
     (int set, struct epoll_event *events, int room, const timespec32_t *time,
      const sigset_t *mask),
     set, events, room, wide, mask)
#endif

// A program built with _FORTIFY_SOURCE calls __ppoll_chk instead of ppoll.
int __ppoll64_chk(struct pollfd *files, nfds_t count, const struct timespec *span,
                  const sigset_t *mask, size_t room);
DEFINE_TIME32(int, __ppoll_chk,
              (struct pollfd * files, nfds_t count, const timespec32_t *span, const sigset_t *mask,
               size_t room)) {
    return __ppoll64_chk(files, count, WIDE_TIMESPEC(span), mask, room);
}

// ---- Timers.

// These two functions return `result` unchanged. If it is 0, they also convert the timer setting
// `wide` into the program's 32-bit structure.
static int return_itimerspec(int result, const struct itimerspec *wide, itimerspec32_t *setting) {
    if (result == 0 && setting != NULL) {
        *setting =
            (itimerspec32_t){narrow_timespec(wide->it_interval), narrow_timespec(wide->it_value)};
    }
    return result;
}

static int return_itimerval(int result, const struct itimerval *wide, itimerval32_t *setting) {
    if (result == 0 && setting != NULL) {
        *setting =
            (itimerval32_t){narrow_timeval(wide->it_interval), narrow_timeval(wide->it_value)};
    }
    return result;
}

DEFINE_TIME32(int, setitimer,
              (__itimer_which_t which, const itimerval32_t *setting, itimerval32_t *before)) {
    struct itimerval wide;
    return return_itimerval(setitimer(which, WIDE_ITIMERVAL(setting), &wide), &wide, before);
}

DEFINE_TIME32(int, getitimer, (__itimer_which_t which, itimerval32_t *setting)) {
    struct itimerval wide;
    return return_itimerval(getitimer(which, &wide), &wide, setting);
}

DEFINE_TIME32(int, timer_settime,
              (timer_t timer, int flags, const itimerspec32_t *setting, itimerspec32_t *before)) {
    struct itimerspec wide;
    return return_itimerspec(timer_settime(timer, flags, WIDE_ITIMERSPEC(setting), &wide), &wide,
                             before);
}

DEFINE_TIME32(int, timer_gettime, (timer_t timer, itimerspec32_t *setting)) {
    struct itimerspec wide;
    return return_itimerspec(timer_gettime(timer, &wide), &wide, setting);
}

int TIME32(timerfd_settime)(int descriptor, int flags, const itimerspec32_t *setting,
                            itimerspec32_t *before) {
    struct itimerspec wide;
    return return_itimerspec(timerfd_settime(descriptor, flags, WIDE_ITIMERSPEC(setting), &wide),
                             &wide, before);
}

int TIME32(timerfd_gettime)(int descriptor, itimerspec32_t *setting) {
    struct itimerspec wide;
    return return_itimerspec(timerfd_gettime(descriptor, &wide), &wide, setting);
}

#endif
