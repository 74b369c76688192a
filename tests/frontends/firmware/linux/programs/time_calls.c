// Calls every C library function that takes a time, because each of them has a separate time64
// variant on a 32-bit processor. Every wait must last one step, which is 100.25 s of simulated
// time, or 20 ms of real time if the argument is "real".
#include <fcntl.h>
#include <linux/futex.h>
#include <linux/i2c-dev.h>
#include <linux/time_types.h>
#include <mqueue.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <threads.h>

#include "tests/frontends/firmware/linux/programs/require.h"

enum { NS_PER_S = 1000000000, NEW_YEAR_2026 = 1767225600 };

static bool is_real;
static struct timespec step = {.tv_sec = 100, .tv_nsec = 250000000};

static double seconds_of(struct timespec time) {
    return (double)time.tv_sec + (double)time.tv_nsec / (double)NS_PER_S;
}

// Returns true if the time `step`, which every wait in this test lasts, has passed since `start`.
// In real time only the minimum is checked, because a busy machine may wake the program late.
static bool has_taken_a_step(double start) {
    return is_real ? seconds_now() - start > seconds_of(step) - 0.001
                   : has_passed(start, seconds_of(step));
}

#define REQUIRE_STEP(condition)                                                                    \
    do {                                                                                           \
        const double start_ = seconds_now();                                                       \
        REQUIRE(condition);                                                                        \
        REQUIRE(has_taken_a_step(start_));                                                         \
    } while (0)

static const struct timespec *after_step(clockid_t clock) {
    static struct timespec end;
    REQUIRE(clock_gettime(clock, &end) == 0);
    end.tv_sec += step.tv_sec + (end.tv_nsec + step.tv_nsec) / NS_PER_S;
    end.tv_nsec = (end.tv_nsec + step.tv_nsec) % NS_PER_S;
    return &end;
}

#define BY_CALENDAR after_step(CLOCK_REALTIME)
#define BY_MONOTONIC CLOCK_MONOTONIC, after_step(CLOCK_MONOTONIC)

static struct timeval step_as_timeval(void) {
    return (struct timeval){.tv_sec = step.tv_sec, .tv_usec = step.tv_nsec / 1000};
}

static void calendars(void) {
    struct timeval coarse;
    struct timespec fine;
    time_t copy;
    REQUIRE(time(&copy) >= NEW_YEAR_2026 || is_real);
    REQUIRE(gettimeofday(&coarse, NULL) == 0 && timespec_get(&fine, TIME_UTC) == TIME_UTC);
    REQUIRE(copy <= coarse.tv_sec && coarse.tv_sec <= fine.tv_sec && fine.tv_sec < copy + 60);
    REQUIRE(is_real || (fine.tv_sec == NEW_YEAR_2026 && coarse.tv_usec < 1000));
}

static void sleeps(void) {
    REQUIRE_STEP(nanosleep(&step, NULL) == 0);
    REQUIRE_STEP(thrd_sleep(&step, NULL) == 0);
    REQUIRE_STEP(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, BY_CALENDAR, NULL) == 0);
    REQUIRE_ERROR(nanosleep(&(struct timespec){.tv_nsec = NS_PER_S}, NULL), EINVAL);
}

static void file_waits(void) {
    struct timeval limit = step_as_timeval();
    REQUIRE_STEP(select(0, NULL, NULL, NULL, &limit) == 0);
    REQUIRE(limit.tv_sec == 0 && limit.tv_usec == 0);
    REQUIRE_STEP(pselect(0, NULL, NULL, NULL, &step, NULL) == 0);
    REQUIRE_STEP(ppoll(&(struct pollfd){.fd = -1}, 1, &step, NULL) == 0);
#if __GLIBC_PREREQ(2, 35)
    if (!is_real) { // skipped in real time, because qemu and older kernels lack this system call
        REQUIRE_STEP(epoll_pwait2(epoll_create1(0), &(struct epoll_event){0}, 1, &step, NULL) == 0);
    }
#endif
}

static pthread_mutex_t held_mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t held_lock = PTHREAD_RWLOCK_INITIALIZER;
static mtx_t held_mtx;

static void *hold_locks(void *ready) {
    pthread_mutex_lock(&held_mutex);
    pthread_rwlock_wrlock(&held_lock);
    mtx_lock(&held_mtx);
    sem_post(ready);
    pthread_mutex_lock(&held_mutex); // deadlocks on purpose, so that the locks stay held
    return NULL;
}

static void locks(void) {
    static sem_t ready;
    pthread_t holder;
    REQUIRE(sem_init(&ready, false, 0) == 0 && mtx_init(&held_mtx, mtx_timed) == thrd_success);
    REQUIRE(pthread_create(&holder, NULL, hold_locks, &ready) == 0 && sem_wait(&ready) == 0);
    REQUIRE_STEP(sem_timedwait(&ready, BY_CALENDAR) == -1 && errno == ETIMEDOUT);
    REQUIRE_STEP(sem_clockwait(&ready, BY_MONOTONIC) == -1 && errno == ETIMEDOUT);
    REQUIRE_STEP(pthread_mutex_timedlock(&held_mutex, BY_CALENDAR) == ETIMEDOUT);
    REQUIRE_STEP(pthread_mutex_clocklock(&held_mutex, BY_MONOTONIC) == ETIMEDOUT);
    REQUIRE_STEP(pthread_rwlock_timedrdlock(&held_lock, BY_CALENDAR) == ETIMEDOUT);
    REQUIRE_STEP(pthread_rwlock_clockrdlock(&held_lock, BY_MONOTONIC) == ETIMEDOUT);
    REQUIRE_STEP(pthread_rwlock_timedwrlock(&held_lock, BY_CALENDAR) == ETIMEDOUT);
    REQUIRE_STEP(pthread_rwlock_clockwrlock(&held_lock, BY_MONOTONIC) == ETIMEDOUT);
    REQUIRE_STEP(mtx_timedlock(&held_mtx, BY_CALENDAR) == thrd_timedout);
    REQUIRE_STEP(pthread_timedjoin_np(holder, NULL, BY_CALENDAR) == ETIMEDOUT);
    REQUIRE_STEP(pthread_clockjoin_np(holder, NULL, BY_MONOTONIC) == ETIMEDOUT);
}

static void conditions(void) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    pthread_mutex_lock(&mutex);
    REQUIRE_STEP(pthread_cond_timedwait(&condition, &mutex, BY_CALENDAR) == ETIMEDOUT);
    REQUIRE_STEP(pthread_cond_clockwait(&condition, &mutex, BY_MONOTONIC) == ETIMEDOUT);
    static mtx_t mtx;
    static cnd_t cnd;
    REQUIRE(mtx_init(&mtx, mtx_plain) == thrd_success && cnd_init(&cnd) == thrd_success);
    mtx_lock(&mtx);
    REQUIRE_STEP(cnd_timedwait(&cnd, &mtx, BY_CALENDAR) == thrd_timedout);
}

static void message_queue(void) {
    char name[32];
    snprintf(name, sizeof name, "/is31sim-test-%d", getpid());
    const mqd_t queue =
        mq_open(name, O_RDWR | O_CREAT, 0600, &(struct mq_attr){.mq_maxmsg = 1, .mq_msgsize = 1});
    REQUIRE(queue >= 0 && mq_unlink(name) == 0);
    char message;
    unsigned priority;
    REQUIRE_STEP(mq_timedreceive(queue, &message, 1, &priority, BY_CALENDAR) == -1 &&
                 errno == ETIMEDOUT);
    REQUIRE(mq_timedsend(queue, "a", 1, 0, BY_CALENDAR) == 0);
    REQUIRE_STEP(mq_timedsend(queue, "b", 1, 0, BY_CALENDAR) == -1 && errno == ETIMEDOUT);
}

static void do_nothing(int number) {
    (void)number;
}

// Checks each kind of timer. Each is set to expire after the time `step`. The POSIX timer and the
// timerfd also get an interval of 900 s, which they must report back.
static void timers(void) {
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGUSR1);
    sigprocmask(SIG_BLOCK, &wanted, NULL);
    siginfo_t info;
    REQUIRE_STEP(sigtimedwait(&wanted, &info, &step) == -1 && errno == EAGAIN);

    const struct itimerspec setting = {.it_interval.tv_sec = 900, .it_value = step};
    const struct itimerspec stopped = {0};
    struct itimerspec left;
    timer_t timer;
    struct sigevent event = {.sigev_signo = SIGUSR1, .sigev_value.sival_int = 7};
    REQUIRE(timer_create(CLOCK_MONOTONIC, &event, &timer) == 0);
    REQUIRE_STEP(timer_settime(timer, 0, &setting, NULL) == 0 &&
                 sigwaitinfo(&wanted, &info) == SIGUSR1 && info.si_value.sival_int == 7);
    REQUIRE(timer_gettime(timer, &left) == 0 && left.it_value.tv_sec > 800);
    REQUIRE(timer_settime(timer, 0, &stopped, &left) == 0 && left.it_interval.tv_sec == 900);

    uint64_t count;
    const int file = timerfd_create(CLOCK_MONOTONIC, 0);
    REQUIRE_STEP(timerfd_settime(file, 0, &setting, NULL) == 0 &&
                 read(file, &count, sizeof count) == sizeof count);
    REQUIRE(timerfd_gettime(file, &left) == 0 && left.it_value.tv_sec > 800);
    REQUIRE(timerfd_settime(file, 0, &stopped, &left) == 0 && left.it_interval.tv_sec == 900);

    // The alarm repeats, because on a busy machine its first signal may come before the sleep has
    // begun.
    const struct itimerval alarm_setting = {step_as_timeval(), step_as_timeval()};
    struct itimerval alarm_left;
    struct timespec rest;
    signal(SIGALRM, do_nothing);
    REQUIRE_STEP(setitimer(ITIMER_REAL, &alarm_setting, NULL) == 0 &&
                 nanosleep(&(struct timespec){.tv_sec = 1000}, &rest) == -1 && errno == EINTR);
    REQUIRE(is_real ? rest.tv_sec > 900 : rest.tv_sec == 899);
    REQUIRE(getitimer(ITIMER_REAL, &alarm_left) == 0 &&
            alarm_left.it_interval.tv_usec == alarm_setting.it_interval.tv_usec);
    REQUIRE(setitimer(ITIMER_REAL, &(struct itimerval){0}, &alarm_left) == 0 &&
            alarm_left.it_interval.tv_sec == step.tv_sec);
}

// Checks raw system calls. The size of their time structure depends on the call's number, and not
// on the program's time_t.
static void system_calls(void) {
    uint32_t word = 0;
    const struct __kernel_old_timespec usual = {(long)step.tv_sec, step.tv_nsec};
    REQUIRE_STEP(syscall(SYS_futex, &word, FUTEX_WAIT, 0, &usual) == -1 && errno == ETIMEDOUT);
    REQUIRE_STEP(syscall(SYS_nanosleep, &usual, NULL) == 0);
#ifdef SYS_futex_time64
    const struct __kernel_timespec wide = {step.tv_sec, step.tv_nsec};
    REQUIRE_STEP(syscall(SYS_futex_time64, &word, FUTEX_WAIT, 0, &wide) == -1 &&
                 errno == ETIMEDOUT);
    REQUIRE_STEP(syscall(SYS_clock_nanosleep_time64, CLOCK_MONOTONIC, 0, &wide, NULL) == 0);
#endif
}

// Sleeps past January 2038, when a 32-bit time_t overflows. That is about 12 years after the
// simulated calendar's start.
static void after_2038(void) {
    const struct timespec twenty_years = {.tv_sec = 20 * 365 * 86400};
    REQUIRE(nanosleep(&twenty_years, NULL) == 0);
    struct timespec now;
    if (sizeof(time_t) == sizeof(int32_t)) {
        REQUIRE_ERROR(clock_gettime(CLOCK_REALTIME, &now), EOVERFLOW);
    } else {
        REQUIRE(time(NULL) / 86400 == NEW_YEAR_2026 / 86400 + 20 * 365);
        REQUIRE_STEP(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, BY_CALENDAR, NULL) == 0);
    }
}

static void use_the_bus(void) {
    const int bus = open("/dev/i2c-1", O_RDWR);
    char lock = 0;
    REQUIRE(ioctl(bus, I2C_SLAVE, 0x50) == 0 && write(bus, "\xFE\xC5", 2) == 2);
    REQUIRE_STEP(nanosleep(&step, NULL) == 0);
    REQUIRE(write(bus, "\xFE", 1) == 1 && read(bus, &lock, 1) == 1 && lock == '\xC5');
}

int main(int argc, char **argv) {
    is_real = argc > 1 && strcmp(argv[1], "real") == 0;
    if (is_real) {
        step = (struct timespec){.tv_nsec = 20000000};
    }
    calendars();
    use_the_bus();
    sleeps();
    file_waits();
    conditions();
    message_queue();
    timers();
    system_calls();
    locks();
    if (!is_real) {
        after_2038();
    }
}
