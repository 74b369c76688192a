#include "frontends/firmware/i2c_dev/idle.h"

#include <string.h>
#include <unistd.h>

#include "frontends/firmware/i2c_dev/process_tree.h"

enum { QUIET_LOOKS = 2, SHORTEST_PAUSE_NS = 20000, LONGEST_PAUSE_NS = 5000000 };
#define PATIENCE_NS (2 * NS_PER_S)

typedef struct {
    const shared_state_t *shared;
    uint64_t threads_seen; // a digest of their ids
} look_t;

static bool is_busy(void *context, pid_t process, pid_t thread) {
    (void)process;
    look_t *look = context;
    look->threads_seen = look->threads_seen * 31 + (uint64_t)thread;
    if (thread == gettid()) {
        return false;
    }
    const char state = thread_state(thread);
    return state == 'R' || state == 'D' || thread == look->shared->requester;
}

// This also clears the deadline of a thread that was killed or stopped in its sleep.
pid_t another_wakes_sooner(shared_state_t *shared, uint64_t target_ns) {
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
    if (another_wakes_sooner(shared, target_ns) != 0 || now_ns != watch->seen_ns ||
        target_ns != watch->target_ns) {
        *watch = (idle_watch_t){.target_ns = target_ns, .seen_ns = now_ns, .since_ns = wall_now_ns};
        return false;
    }
    // A look can miss a process that is just starting or ending. So quiet looks count together only
    // if they saw the same threads.
    look_t look = {.shared = shared};
    const bool busy = process_tree_search(shared->server, is_busy, &look);
    watch->quiet_looks = busy                                       ? 0
                         : look.threads_seen == watch->threads_seen ? watch->quiet_looks + 1
                                                                    : 1;
    watch->threads_seen = look.threads_seen;
    const uint64_t still_ns = wall_now_ns - watch->since_ns;
    const bool overdue =
        busy && now_ns + still_ns >= target_ns && (shared->has_spinner || still_ns > PATIENCE_NS);
    if (overdue) {
        shared->has_spinner = true;
    }
    // A thread may have begun a shorter sleep while the others were being looked at.
    return (overdue || watch->quiet_looks >= QUIET_LOOKS) &&
           another_wakes_sooner(shared, target_ns) == 0;
}

uint64_t idle_pause_ns(const idle_watch_t *watch, uint64_t waited_ns) {
    return watch->quiet_looks > 0 ? SHORTEST_PAUSE_NS
                                  : min_u64(SHORTEST_PAUSE_NS + waited_ns / 8, LONGEST_PAUSE_NS);
}
