// Replaces alarm, the interval timers, POSIX timers and timerfd. The calls are forwarded to the
// server, which runs the timers on simulated time.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <pthread.h>
#include <semaphore.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/client.h"
#include "frontends/firmware/linux/preload/open_file.h"
#include "frontends/firmware/linux/preload/scheduler.h"

enum { US_PER_S = 1000000 };

// Sets a timer if `setting` is not null, and stores its previous setting in `before` if that is not
// null. Returns 0 or an errno value. ENOENT means that the timer is not a simulated one.
static int access_timer(timer_kind_t kind, uint64_t id, bool absolute,
                        const struct itimerspec *setting, struct itimerspec *before) {
    if (simulated_time() == NULL) {
        return ENOENT;
    }
    timer_request_t request = {.action = TIMER_GET, .kind = kind, .id = id, .absolute = absolute};
    if (setting != NULL) {
        if (!is_valid_time(&setting->it_value) || !is_valid_time(&setting->it_interval)) {
            return EINVAL;
        }
        request.action = TIMER_SET;
        request.value_ns = bounded_ns(&setting->it_value);
        request.interval_ns = bounded_ns(&setting->it_interval);
    } else {
        spend_polling_time();
    }
    const int error = client_timer(&request);
    if (error == 0 && before != NULL) {
        *before =
            (struct itimerspec){timespec_of(request.interval_ns), timespec_of(request.value_ns)};
    }
    return error;
}

// ---- alarm, ualarm and ITIMER_REAL, which all share one timer per process.

static struct timespec timespec_from(struct timeval time) {
    const bool valid = time.tv_usec >= 0 && time.tv_usec < US_PER_S;
    return (struct timespec){time.tv_sec, valid ? (long)time.tv_usec * (long)NS_PER_US : -1};
}

// Converts to microseconds, rounding up so that a running timer never reads as zero, which means
// stopped.
static struct timeval timeval_from(struct timespec time) {
    time = timespec_of(ns_of(time) + NS_PER_US - 1);
    return (struct timeval){time.tv_sec, time.tv_nsec / (long)NS_PER_US};
}

static int access_alarm(const struct itimerspec *setting, struct itimerval *before) {
    struct itimerspec exact;
    const int error = access_timer(TIMER_ALARM, 0, false, setting, &exact);
    if (error == 0 && before != NULL) {
        *before = (struct itimerval){timeval_from(exact.it_interval), timeval_from(exact.it_value)};
    }
    return result_of(error);
}

STAND_IN int setitimer(__itimer_which_t which, const struct itimerval *restrict setting,
                       struct itimerval *restrict before) {
    if (which != ITIMER_REAL || simulated_time() == NULL) {
        return REAL(setitimer)(which, setting, before);
    }
    const struct itimerval given = setting != NULL ? *setting : (struct itimerval){0};
    return access_alarm(
        &(struct itimerspec){timespec_from(given.it_interval), timespec_from(given.it_value)},
        before);
}

STAND_IN int getitimer(__itimer_which_t which, struct itimerval *setting) {
    return which == ITIMER_REAL && simulated_time() != NULL && setting != NULL
               ? access_alarm(NULL, setting)
               : REAL(getitimer)(which, setting);
}

STAND_IN unsigned alarm(unsigned seconds) {
    struct itimerval before = {0};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = seconds}, &before);
    const struct timeval left = before.it_value;
    const bool rounds_up = left.tv_usec >= US_PER_S / 2 || (left.tv_sec == 0 && left.tv_usec > 0);
    return (unsigned)left.tv_sec + rounds_up;
}

STAND_IN useconds_t ualarm(useconds_t value, useconds_t interval) {
    struct itimerval before;
    const struct itimerval setting = {{0, (suseconds_t)interval}, {0, (suseconds_t)value}};
    return setitimer(ITIMER_REAL, &setting, &before) == 0
               ? (useconds_t)(before.it_value.tv_sec * US_PER_S + before.it_value.tv_usec)
               : (useconds_t)-1;
}

// ---- POSIX timers. A real timer is also created for each one, only to obtain an id, and is never
// started.

// For a SIGEV_THREAD timer, the server sends this signal to a thread that we start, which then
// calls the program's function.
#define CALLBACK_SIGNAL SIGRTMAX

typedef struct {
    const struct sigevent *event;
    pid_t thread;
    sem_t started;
} callback_start_t;

static void *run_callbacks(void *context) {
    callback_start_t *start = context;
    const struct sigevent event = *start->event;
    start->thread = gettid();
    sem_post(&start->started);
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, CALLBACK_SIGNAL);
    for (siginfo_t info;;) {
        if (sigwaitinfo(&wanted, &info) < 0) {
            continue;
        }
        if (info.si_code != SI_TIMER) {
            return NULL; // timer_delete sent this signal, to make the thread exit
        }
        event.sigev_notify_function(event.sigev_value);
    }
}

// Starts the thread that runs a SIGEV_THREAD timer's callbacks. Returns its id, or 0 on failure.
static pid_t start_callback_thread(const struct sigevent *event) {
    callback_start_t start = {.event = event};
    sigset_t all;
    sigset_t before;
    pthread_t thread;
    sem_init(&start.started, false, 0);
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    if (pthread_create(&thread, NULL, run_callbacks, &start) == 0) {
        pthread_detach(thread);
        sem_wait(&start.started);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return start.thread;
}

static timer_signal_t signal_for(const struct sigevent *event, timer_t timer) {
    switch (event != NULL ? event->sigev_notify : -1) {
    case SIGEV_NONE:
        return (timer_signal_t){0};
    case SIGEV_SIGNAL:
        return (timer_signal_t){.number = event->sigev_signo, .value = event->sigev_value};
    case SIGEV_THREAD_ID:
        return (timer_signal_t){.number = event->sigev_signo,
                                .thread = event->_sigev_un._tid,
                                .value = event->sigev_value};
    case SIGEV_THREAD:
        return (timer_signal_t){
            .number = CALLBACK_SIGNAL, .thread = start_callback_thread(event), .calls_back = true};
    default:
        return (timer_signal_t){.number = SIGALRM, .value.sival_ptr = timer};
    }
}

STAND_IN int timer_create(clockid_t clock, struct sigevent *restrict event,
                          timer_t *restrict timer) {
    if (simulated_clock(clock) == NULL) {
        return REAL(timer_create)(clock, event, timer);
    }
    struct sigevent silent = {.sigev_notify = SIGEV_NONE};
    const bool calls_back = event != NULL && event->sigev_notify == SIGEV_THREAD;
    if (REAL(timer_create)(clock, calls_back ? &silent : event, timer) != 0) {
        return -1;
    }
    timer_request_t request = {.action = TIMER_CREATE,
                               .kind = TIMER_POSIX,
                               .id = (uintptr_t)*timer,
                               .calendar = is_calendar(clock),
                               .signal = signal_for(event, *timer)};
    const int error = calls_back && request.signal.thread == 0 ? EAGAIN : client_timer(&request);
    if (error != 0) {
        REAL(timer_delete)(*timer);
    }
    return result_of(error);
}

STAND_IN int timer_settime(timer_t timer, int flags, const struct itimerspec *restrict setting,
                           struct itimerspec *restrict before) {
    const int error = setting != NULL ? access_timer(TIMER_POSIX, (uintptr_t)timer,
                                                     flags & TIMER_ABSTIME, setting, before)
                                      : EINVAL;
    return error == ENOENT ? REAL(timer_settime)(timer, flags, setting, before) : result_of(error);
}

STAND_IN int timer_gettime(timer_t timer, struct itimerspec *setting) {
    const int error = access_timer(TIMER_POSIX, (uintptr_t)timer, false, NULL, setting);
    return error == ENOENT ? REAL(timer_gettime)(timer, setting) : result_of(error);
}

STAND_IN int timer_getoverrun(timer_t timer) {
    timer_request_t request = {.action = TIMER_GET, .kind = TIMER_POSIX, .id = (uintptr_t)timer};
    return simulated_time() != NULL && client_timer(&request) == 0 ? request.overruns
                                                                   : REAL(timer_getoverrun)(timer);
}

STAND_IN int timer_delete(timer_t timer) {
    timer_request_t request = {.action = TIMER_DELETE, .kind = TIMER_POSIX, .id = (uintptr_t)timer};
    if (simulated_time() != NULL && client_timer(&request) == 0 && request.signal.calls_back) {
        tgkill(getpid(), request.signal.thread, CALLBACK_SIGNAL);
    }
    return REAL(timer_delete)(timer);
}

// ---- timerfd. A real timerfd is created and closed at once, only so that the kernel checks the
// arguments.

STAND_IN int timerfd_create(clockid_t clock, int flags) {
    const int real = REAL(timerfd_create)(clock, flags);
    if (real < 0 || simulated_clock(clock) == NULL) {
        return real;
    }
    close(real);
    timer_request_t request = {.action = TIMER_CREATE,
                               .kind = TIMER_FILE,
                               .new_pipe = client_new_pipe(flags),
                               .calendar = is_calendar(clock)};
    const int error = request.new_pipe >= 0 ? client_timer(&request) : errno;
    if (error != 0 && request.new_pipe >= 0) {
        close(request.new_pipe);
    }
    return error == 0 ? request.new_pipe : fail_with(error);
}

static int access_timerfd(int descriptor, bool absolute, const struct itimerspec *setting,
                          struct itimerspec *before) {
    const shared_pipe_t *pipe = open_file_of(descriptor).pipe;
    return pipe != NULL ? access_timer(TIMER_FILE, pipe->inode, absolute, setting, before) : ENOENT;
}

STAND_IN int timerfd_settime(int descriptor, int flags, const struct itimerspec *setting,
                             struct itimerspec *before) {
    const int error = setting != NULL
                          ? access_timerfd(descriptor, flags & TFD_TIMER_ABSTIME, setting, before)
                          : EFAULT;
    return error == ENOENT ? REAL(timerfd_settime)(descriptor, flags, setting, before)
                           : result_of(error);
}

STAND_IN int timerfd_gettime(int descriptor, struct itimerspec *setting) {
    const int error = access_timerfd(descriptor, false, NULL, setting);
    return error == ENOENT ? REAL(timerfd_gettime)(descriptor, setting) : result_of(error);
}
