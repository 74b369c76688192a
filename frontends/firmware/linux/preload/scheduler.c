#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/scheduler.h"

#include <stdio.h>
#include <sys/single_threaded.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/firmware/linux/shared/idle.h"
#include "frontends/firmware/linux/shared/process_tree.h"

enum { LONGEST_READ_US = 100, READS_PER_STEP = 16, MAX_PAUSES = 500 };

static PER_THREAD uint64_t reads_in_a_row;
static PER_THREAD volatile unsigned interruptions;
static PER_THREAD sleeper_t *own_sleeper;

shared_state_t *simulated_time(void) {
    shared_state_t *shared = shared_state();
    return shared != NULL && !shared->real_time ? shared : NULL;
}

bool is_calendar(clockid_t clock) {
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ||
           clock == CLOCK_REALTIME_ALARM || clock == CLOCK_TAI;
}

shared_state_t *simulated_clock(clockid_t clock) {
    const bool elapsed = clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
                         clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME ||
                         clock == CLOCK_BOOTTIME_ALARM;
    return elapsed || is_calendar(clock) ? simulated_time() : NULL;
}

bool is_valid_time(const struct timespec *time) {
    return time != NULL && time->tv_sec >= 0 && time->tv_nsec >= 0 &&
           time->tv_nsec < (long)NS_PER_S;
}

uint64_t bounded_ns(const struct timespec *time) {
    const uint64_t max_ns = EPOCH_NS + TIME_LIMIT_NS;
    return (uint64_t)time->tv_sec < max_ns / NS_PER_S ? ns_of(*time) : max_ns;
}

uint64_t deadline_after(const shared_state_t *shared, const struct timespec *span) {
    return shared->now_ns + bounded_ns(span);
}

uint64_t deadline_at(clockid_t clock, const struct timespec *time) {
    const uint64_t ns = bounded_ns(time);
    return ns - (is_calendar(clock) ? min_u64(ns, EPOCH_NS) : 0);
}

struct timespec time_left(const shared_state_t *shared, uint64_t deadline_ns) {
    return timespec_of(deadline_ns - min_u64(deadline_ns, shared->now_ns));
}

// Claims an entry in the table of sleepers that is unused, or whose thread has exited. Returns null
// if the table is full.
static sleeper_t *claim_sleeper(shared_state_t *shared, pid_t thread) {
    for (size_t i = 0; i < MAX_SLEEPERS; i++) {
        sleeper_t *sleeper = &shared->sleepers[i];
        pid_t owner = sleeper->thread;
        const bool is_free = owner == 0 || owner == thread || (kill(owner, 0) && errno == ESRCH);
        if (is_free && atomic_compare_exchange_strong(&sleeper->thread, &owner, thread)) {
            return sleeper;
        }
    }
    return NULL;
}

// Returns true if this thread has its own entry in the table of sleepers. The thread id is compared
// because, after a fork, `own_sleeper` still points to the parent's entry.
static bool has_sleeper(void) {
    return own_sleeper != NULL && own_sleeper->thread == gettid();
}

static void announce_sleep(shared_state_t *shared, uint64_t deadline_ns) {
    if (!has_sleeper()) {
        own_sleeper = claim_sleeper(shared, gettid());
    }
    if (own_sleeper != NULL) {
        own_sleeper->deadline_ns = deadline_ns;
    }
}

static void announce_waking(void) {
    if (has_sleeper()) {
        own_sleeper->deadline_ns = 0;
    }
}

void interrupt_wait(void) {
    interruptions++;
    announce_waking();
}

static void pause_for_other_threads(shared_state_t *shared, uint64_t now_ns) {
    // Enter this thread as sleeping until 1 ns from now. No other thread may move the clock past a
    // sleeper's deadline, so none can mistake this pause for idle time and skip ahead.
    announce_sleep(shared, now_ns + 1);
    futex_wait(REAL(syscall), &(uint32_t){0}, 0, idle_pause_ns(&(idle_watch_t){0}, 0));
}

// Pauses this thread until every thread whose sleep has ended by `now_ns` has woken, so that the
// clock does not run ahead of them. A busy-wait moves the clock hundreds of times faster than real
// time, so a busy-waiting thread also gives the woken thread some time to finish its work.
static void let_sleepers_wake(shared_state_t *shared, uint64_t now_ns) {
    const int saved = errno;
    pid_t woken = 0;
    for (pid_t sleeper; (sleeper = find_earlier_sleeper(shared, now_ns + 1)) != 0;) {
        woken = sleeper;
        pause_for_other_threads(shared, now_ns);
    }
    const bool is_busy_wait = reads_in_a_row > READS_PER_STEP;
    for (unsigned pauses = 0;
         is_busy_wait && woken != 0 && pauses < MAX_PAUSES && thread_state(woken) == 'R';
         pauses++) {
        pause_for_other_threads(shared, now_ns);
    }
    if (own_sleeper != NULL && own_sleeper->deadline_ns != 0) {
        announce_waking();
    }
    errno = saved;
}

void note_transfer(void) {
    shared_state_t *shared = simulated_time();
    reads_in_a_row = 0;
    if (shared != NULL) {
        let_sleepers_wake(shared, shared->now_ns);
    }
}

// If the clock has reached the time of --at, tells the server, and blocks until the server kills
// the program.
static void stop_at_limit(shared_state_t *shared) {
    if (shared->now_ns >= shared->limit_ns) {
        fflush(stdout);
        shared->reached_limit = true;
        shared_wake_server(shared, REAL(syscall));
        for (;;) {
            pause();
        }
    }
}

// Waits until the server has handled the timers and interrupts that are due by `now_ns`. Returns
// false if none was due.
static bool let_server_catch_up(shared_state_t *shared, uint64_t now_ns) {
    if (shared->due_ns > now_ns) {
        return false;
    }
    const int saved = errno;
    // Enter this thread as sleeping until now. No other thread may move the clock past a sleeper's
    // deadline, so none can mistake this wait for idle time and skip ahead.
    announce_sleep(shared, now_ns);
    shared_wake_server(shared, REAL(syscall));
    for (uint32_t serial = shared->due_serial; shared->due_ns <= now_ns;
         serial = shared->due_serial) {
        if (!wait_on_server(shared, &shared->due_serial, serial)) {
            shared->due_ns = NEVER;
        }
    }
    // If a timer has just sent us a signal, its handler must run before we return. It does, because
    // announce_waking makes a system call, after which the kernel delivers pending signals.
    announce_waking();
    errno = saved;
    return true;
}

uint64_t read_clock(shared_state_t *shared) {
    const uint64_t step_ns =
        min_u64(1 + reads_in_a_row++ / READS_PER_STEP, LONGEST_READ_US) * NS_PER_US;
    const uint64_t now_ns = atomic_fetch_add(&shared->now_ns, step_ns) + step_ns;
    stop_at_limit(shared);
    let_sleepers_wake(shared, now_ns);
    return let_server_catch_up(shared, now_ns) ? shared->now_ns : now_ns;
}

void spend_polling_time(void) {
    shared_state_t *shared = simulated_time();
    if (shared != NULL) {
        read_clock(shared);
    }
}

// Returns true if this is the program's only thread and only process, which is the usual case and
// needs no idle check. The server's children are counted too, because it adopts orphaned processes.
static bool is_alone(const shared_state_t *shared) {
    siginfo_t child;
    return __libc_single_threaded && getpid() == shared->program &&
           waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) != 0 &&
           has_one_child(shared->server);
}

typedef struct {
    attempt_t *attempt;
    void *context;
    uint64_t deadline_ns;
    unsigned interruptions_before;
    uint64_t began_ns; // the wall-clock time of this wait's first idle check, or 0 before that
    idle_watch_t watch;
} simulated_wait_t;

static int attempt_for(const simulated_wait_t *wait, uint64_t slice_ns) {
    const struct timespec slice = timespec_of(slice_ns);
    return wait->attempt(wait->context, &slice);
}

// Performs one step of a wait. If other threads are busy, it waits for a short slice of real time.
// Otherwise it moves the clock to the deadline, or to an earlier timer or interrupt.
static int wait_a_step(shared_state_t *shared, simulated_wait_t *wait) {
    const uint64_t target_ns = min_u64(wait->deadline_ns, shared->due_ns);
    if (!is_alone(shared)) {
        const uint64_t wall_now_ns = ns_of(real_time_after(CLOCK_MONOTONIC, 0));
        wait->began_ns = wait->began_ns != 0 ? wait->began_ns : wall_now_ns;
        announce_sleep(shared, wait->deadline_ns);
        if (!idle_allows_jump(&wait->watch, shared, target_ns, wall_now_ns)) {
            return attempt_for(wait, idle_pause_ns(&wait->watch, wall_now_ns - wait->began_ns));
        }
        const int result = attempt_for(wait, 0);
        if (result != 0 || interruptions != wait->interruptions_before) {
            return result;
        }
    }
    shared_clock_move_to(shared, target_ns);
    stop_at_limit(shared);
    return let_server_catch_up(shared, target_ns) ? attempt_for(wait, 0) : 0;
}

int wait_until(shared_state_t *shared, uint64_t deadline_ns, attempt_t *attempt, void *context) {
    const int saved = errno;
    simulated_wait_t wait = {.attempt = attempt,
                             .context = context,
                             .deadline_ns = min_u64(deadline_ns, shared->limit_ns),
                             .interruptions_before = interruptions};
    if (wait.deadline_ns > shared->now_ns) {
        reads_in_a_row = 0;
    } else if (shared->due_ns != NEVER) {
        // A wait with a timeout of zero must still advance the clock a little. Otherwise, in a
        // program that polls in a loop, the clock would never reach the expiry of its timer.
        read_clock(shared);
    }
    int result = attempt_for(&wait, 0);
    while (result == 0 && shared->now_ns < wait.deadline_ns) {
        result = interruptions != wait.interruptions_before ? fail_with(EINTR)
                                                            : wait_a_step(shared, &wait);
    }
    announce_waking();
    if (result == 0) {
        errno = saved;
        stop_at_limit(shared);
    }
    return result;
}
