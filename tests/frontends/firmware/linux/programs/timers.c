// Checks that each kind of timer uses simulated time. The waits add up to hours, so the test would
// time out if any of them used real time.
#include <poll.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/wait.h>

#include "tests/frontends/firmware/linux/programs/require.h"

static volatile sig_atomic_t ticks;
static sigjmp_buf escape;

static void count_tick(int number) {
    (void)number;
    ticks++;
}

static void jump_out(int number) {
    siglongjmp(escape, number);
}

static struct itimerspec *after(time_t first, time_t interval) {
    static struct itimerspec setting;
    setting = (struct itimerspec){{interval, 0}, {first, 0}};
    return &setting;
}

static void alarms(void) {
    signal(SIGALRM, count_tick);
    REQUIRE(alarm(500) == 0 && sleep(100) == 0 && alarm(200) == 400);
    REQUIRE_AFTER(200, pause() == -1 && ticks == 1);
    struct timespec rest;
    alarm(100);
    REQUIRE_AFTER(100, nanosleep(&(struct timespec){1000, 0}, &rest) == -1 && errno == EINTR);
    REQUIRE(rest.tv_sec == 899 || rest.tv_sec == 900);

    setitimer(ITIMER_REAL, &(struct itimerval){{60, 0}, {30, 0}}, NULL);
    REQUIRE_AFTER(30, poll(NULL, 0, 3600000) == -1 && errno == EINTR);
    REQUIRE_AFTER(60, poll(NULL, 0, -1) == -1 && ticks == 4);
    struct itimerval left;
    REQUIRE(getitimer(ITIMER_REAL, &left) == 0 && left.it_value.tv_sec == 59 &&
            left.it_interval.tv_sec == 60);
    REQUIRE_ERROR(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, -1}}, NULL), EINVAL);

    const double start = seconds_now();
    ualarm(50000, 0);
    while (ticks == 4) {
        seconds_now();
    }
    REQUIRE(has_passed(start, 0.05));
    REQUIRE(signal(SIGALRM, jump_out) == count_tick);
}

// A signal handler jumps out of the parent's sleep. The abandoned sleep must not stop the clock
// from reaching the end of the child's longer sleep.
static void alarm_that_jumps_out_of_a_sleep(void) {
    const double start = seconds_now();
    if (fork() == 0) {
        _exit((int)sleep(3000));
    }
    if (sigsetjmp(escape, true) == 0) {
        alarm(100);
        REQUIRE(sleep(1000) > 1000);
    }
    REQUIRE(has_passed(start, 100) && wait(NULL) > 0 && has_passed(start, 3000));
}

static void post(union sigval semaphore) {
    sem_post(semaphore.sival_ptr);
}

static void posix_timers(void) {
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGRTMIN);
    sigprocmask(SIG_BLOCK, &wanted, NULL);
    timer_t timer;
    siginfo_t info;
    struct sigevent event = {.sigev_signo = SIGRTMIN, .sigev_value.sival_int = 7};
    REQUIRE(timer_create(CLOCK_MONOTONIC, &event, &timer) == 0);
    REQUIRE(timer_settime(timer, 0, after(100, 100), NULL) == 0);
    REQUIRE_AFTER(40, sigtimedwait(&wanted, &info, &(struct timespec){40, 0}) == -1);
    REQUIRE_AFTER(60, sigwaitinfo(&wanted, &info) == SIGRTMIN);
    REQUIRE(info.si_code == SI_TIMER && info.si_value.sival_int == 7);
    sleep(350);
    REQUIRE_AFTER(0, sigwaitinfo(&wanted, &info) == SIGRTMIN && timer_getoverrun(timer) == 2);
    struct signalfd_siginfo record;
    REQUIRE_AFTER(50, read(signalfd(-1, &wanted, 0), &record, sizeof record) > 0);
    REQUIRE(timer_delete(timer) == 0);
    REQUIRE_ERROR(sigtimedwait(&wanted, &info, &(struct timespec){500, 0}), EAGAIN);

    static sem_t called;
    sem_init(&called, false, 0);
    event = (struct sigevent){.sigev_notify = SIGEV_THREAD, .sigev_value.sival_ptr = &called};
    event.sigev_notify_function = post;
    REQUIRE(timer_create(CLOCK_REALTIME, &event, &timer) == 0);
    const time_t end = time(NULL) + 1000;
    REQUIRE(timer_settime(timer, TIMER_ABSTIME, after(end, 0), NULL) == 0);
    REQUIRE(sem_wait(&called) == 0 && time(NULL) == end && timer_delete(timer) == 0);
}

static void timer_files(void) {
    uint64_t count;
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    REQUIRE(timerfd_settime(timer, 0, after(100, 10), NULL) == 0);
    REQUIRE_AFTER(100, read(timer, &count, sizeof count) == sizeof count && count == 1);
    sleep(35);
    REQUIRE_ERROR(read(timer, &count, 4), EINVAL);
    REQUIRE(read(dup(timer), &count, sizeof count) == sizeof count && count == 3);

    struct itimerspec before;
    struct epoll_event event = {.events = EPOLLIN};
    const int set = epoll_create1(0);
    sleep(10);
    REQUIRE(timerfd_settime(timer, 0, after(700, 0), &before) == 0);
    REQUIRE(before.it_value.tv_sec == 4 && epoll_ctl(set, EPOLL_CTL_ADD, timer, &event) == 0);
    REQUIRE_AFTER(600, epoll_wait(set, &event, 1, 600000) == 0);
    REQUIRE_AFTER(100, epoll_wait(set, &event, 1, -1) == 1);

    // Create more timerfds than the server can hold at once, to check that it frees closed ones.
    for (int i = 0; i < 300; i++) {
        REQUIRE(close(timer) == 0 && (timer = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK)) >= 0);
    }
    REQUIRE(timerfd_settime(timer, 0, &(struct itimerspec){.it_value = {0, 20000000}}, NULL) == 0);
    const double start = seconds_now();
    while (read(timer, &count, sizeof count) < 0) {
        REQUIRE(errno == EAGAIN);
    }
    REQUIRE(has_passed(start, 0.02));
}

// Checks that an alarm survives exec, and that a POSIX timer does not.
static void across_exec(void) {
    const double start = seconds_now();
    if (fork() == 0) {
        timer_t timer;
        timer_create(CLOCK_MONOTONIC, &(struct sigevent){.sigev_signo = SIGKILL}, &timer);
        timer_settime(timer, 0, after(100, 0), NULL);
        alarm(200);
        execlp("sleep", "sleep", "300", NULL);
    }
    int status;
    REQUIRE(wait(&status) > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM);
    REQUIRE(has_passed(start, 200));
}

int main(void) {
    alarms();
    alarm_that_jumps_out_of_a_sleep();
    timer_files();
    across_exec();
    posix_timers();
}
