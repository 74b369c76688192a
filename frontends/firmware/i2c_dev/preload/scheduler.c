// Simulated time, shared by every thread and process of the program.
//
// It passes when a clock is read, in transfers, and in sleeps. A sleep ends at once if nothing else
// could happen first: its deadline is the earliest, and every other thread is blocked.
#include <stdio.h>
#include <sys/single_threaded.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/firmware/i2c_dev/preload/preload.h"
#include "frontends/firmware/i2c_dev/process_tree.h"
#include "model/arithmetic.h"

enum { SLICE_NS = 20000, QUIET_LOOKS = 2, LONGEST_READ_US = 100, READS_A_STEP = 16 };
#define PATIENCE_NS (2 * NS_PER_S)

static _Thread_local uint64_t reads_in_a_row;

shared_state_t *simulated_time(void) {
    shared_state_t *shared = shared_state();
    return shared != NULL && !shared->real_time ? shared : NULL;
}

void note_progress(void) {
    reads_in_a_row = 0;
}

// At --at, the program stands still until it is ended.
static void stop_at_limit(shared_state_t *shared) {
    if (shared->now_ns >= shared->limit_ns) {
        fflush(stdout);
        shared->reached_limit = true;
        sem_post(&shared->bell);
        for (;;) {
            pause();
        }
    }
}

// A read takes a microsecond, and more the longer a busy-wait has gone on.
uint64_t read_clock(shared_state_t *shared) {
    const uint64_t step_ns =
        sooner(1 + reads_in_a_row++ / READS_A_STEP, LONGEST_READ_US) * NS_PER_US;
    const uint64_t now_ns = atomic_fetch_add(&shared->now_ns, step_ns) + step_ns;
    stop_at_limit(shared);
    return now_ns;
}

// A quick test for the usual case. Orphans become children of the server.
static bool is_alone(const shared_state_t *shared) {
    siginfo_t child;
    return __libc_single_threaded && getpid() == shared->program &&
           waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) != 0 &&
           has_one_child(shared->server);
}

static bool is_busy(void *context, pid_t process, pid_t thread) {
    (void)process;
    const shared_state_t *shared = context;
    if (thread == gettid()) {
        return false;
    }
    const char state = thread_state(thread);
    return state == 'R' || state == 'D' || thread == shared->customer;
}

static sleeper_t *lie_down(shared_state_t *shared, uint64_t deadline_ns) {
    for (sleeper_t *bed = shared->sleepers; bed < shared->sleepers + MAX_SLEEPERS; bed++) {
        pid_t nobody = 0;
        if (atomic_compare_exchange_strong(&bed->thread, &nobody, gettid())) {
            bed->deadline_ns = deadline_ns;
            return bed;
        }
    }
    return NULL;
}

static void get_up(sleeper_t *bed) {
    if (bed != NULL) {
        bed->deadline_ns = 0;
        bed->thread = 0;
    }
}

// Clears away a sleeper that was killed, and any earlier sleep of this thread that a signal left.
static bool is_next(shared_state_t *shared, const sleeper_t *own, uint64_t deadline_ns) {
    for (sleeper_t *bed = shared->sleepers; bed < shared->sleepers + MAX_SLEEPERS; bed++) {
        const uint64_t other_ns = bed->deadline_ns;
        const pid_t thread = bed->thread;
        if (other_ns == 0 || thread == 0 || bed == own || other_ns >= deadline_ns) {
            continue;
        }
        if (thread != gettid() && thread_state(thread) != 'Z') {
            return false;
        }
        if (bed->thread == thread) {
            get_up(bed);
        }
    }
    return true;
}

// A thread that computes without end would hold time still for ever, so real time then sets the
// pace.
static int wait_in_company(shared_state_t *shared, uint64_t deadline_ns, attempt_t *attempt,
                           void *context) {
    sleeper_t *bed = lie_down(shared, deadline_ns);
    uint64_t seen_ns = shared->now_ns;
    uint64_t since_ns = real_ns();
    int result = 0;
    for (unsigned quiet = 0; result == 0 && shared->now_ns < deadline_ns;) {
        const bool next = is_next(shared, bed, deadline_ns);
        quiet = next && !process_tree_search(shared->server, is_busy, shared) ? quiet + 1 : 0;
        if (shared->now_ns != seen_ns || !next) {
            seen_ns = shared->now_ns;
            since_ns = real_ns();
            quiet = 0;
        }
        const uint64_t still_ns = real_ns() - since_ns;
        const bool tired =
            seen_ns + still_ns >= deadline_ns && (shared->has_spinner || still_ns > PATIENCE_NS);
        result =
            attempt(context, &(struct timespec){.tv_nsec = quiet < QUIET_LOOKS ? SLICE_NS : 0});
        if (result == 0 && (quiet >= QUIET_LOOKS || tired)) {
            shared->has_spinner = shared->has_spinner || tired;
            shared_clock_move_to(shared, deadline_ns);
        }
    }
    get_up(bed);
    return result;
}

int wait_until(shared_state_t *shared, uint64_t deadline_ns, attempt_t *attempt, void *context) {
    const int saved = errno;
    deadline_ns = sooner(deadline_ns, shared->limit_ns);
    note_progress();
    int result = attempt(context, &(struct timespec){0});
    if (result == 0 && is_alone(shared)) {
        shared_clock_move_to(shared, deadline_ns);
    } else if (result == 0) {
        result = wait_in_company(shared, deadline_ns, attempt, context);
    }
    if (result == 0) {
        errno = saved;
        stop_at_limit(shared);
    }
    return result;
}
