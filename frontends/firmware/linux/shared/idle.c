#include "frontends/firmware/linux/shared/idle.h"

#include <string.h>
#include <unistd.h>

#include "frontends/firmware/linux/shared/process_tree.h"

enum { IDLE_CHECKS_NEEDED = 2, SHORTEST_PAUSE_NS = 20000, LONGEST_PAUSE_NS = 5000000 };
// How much real time to wait for a busy thread before assuming that it will never block.
#define PATIENCE_NS (2 * NS_PER_S)

typedef struct {
    const shared_state_t *shared;
    uint64_t threads_seen; // a hash of the ids of the threads that this check has visited
} idle_check_t;

static bool is_busy(void *context, pid_t process, pid_t thread) {
    (void)process;
    idle_check_t *check = context;
    check->threads_seen = check->threads_seen * 31 + (uint64_t)thread;
    if (thread == gettid()) {
        return false;
    }
    const char state = thread_state(thread);
    return state == 'R' || state == 'D' || thread == check->shared->requester;
}

// A thread that was killed or stopped while it slept will not wake, so its deadline is cleared
// here.
pid_t find_earlier_sleeper(shared_state_t *shared, uint64_t target_ns) {
    for (size_t i = 0; i < MAX_SLEEPERS && shared->sleepers[i].thread != 0; i++) {
        sleeper_t *sleeper = &shared->sleepers[i];
        uint64_t deadline_ns = sleeper->deadline_ns;
        const pid_t thread = sleeper->thread;
        if (deadline_ns == 0 || deadline_ns >= target_ns || thread == gettid()) {
            continue;
        }
        if (strchr("ZXTt", thread_state(thread)) == NULL) {
            return thread;
        }
        atomic_compare_exchange_strong(&sleeper->deadline_ns, &deadline_ns, 0);
    }
    return 0;
}

bool idle_allows_jump(idle_watch_t *watch, shared_state_t *shared, uint64_t target_ns,
                      uint64_t wall_now_ns) {
    const uint64_t now_ns = shared->now_ns;
    if (find_earlier_sleeper(shared, target_ns) != 0 || now_ns != watch->seen_ns ||
        target_ns != watch->target_ns) {
        *watch = (idle_watch_t){.target_ns = target_ns, .seen_ns = now_ns, .since_ns = wall_now_ns};
        return false;
    }
    // A check can miss a process that is just starting or exiting. So consecutive idle checks only
    // add up if they all saw the same set of threads.
    idle_check_t check = {.shared = shared};
    const bool busy = process_tree_search(shared->server, is_busy, &check);
    if (busy) {
        watch->idle_checks = 0;
    } else if (check.threads_seen == watch->threads_seen) {
        watch->idle_checks++;
    } else {
        watch->idle_checks = 1;
    }
    watch->threads_seen = check.threads_seen;
    const uint64_t still_ns = wall_now_ns - watch->since_ns;
    const bool overdue = busy && now_ns + still_ns >= target_ns &&
                         (shared->has_busy_thread || still_ns > PATIENCE_NS);
    if (overdue) {
        shared->has_busy_thread = true;
    }
    // Test the sleepers again, because a thread may have started a shorter sleep during the check.
    return (overdue || watch->idle_checks >= IDLE_CHECKS_NEEDED) &&
           find_earlier_sleeper(shared, target_ns) == 0;
}

uint64_t idle_pause_ns(const idle_watch_t *watch, uint64_t waited_ns) {
    return watch->idle_checks > 0 ? SHORTEST_PAUSE_NS
                                  : min_u64(SHORTEST_PAUSE_NS + waited_ns / 8, LONGEST_PAUSE_NS);
}
