// Decides when the simulated clock may jump forward. A jump is safe only if the program is idle, so
// that nothing else could happen first. Sleeping threads ask before they skip to the end of a
// sleep, and the server asks before it skips to the next timer or interrupt.
//
// Each check reads the state of all the program's threads from /proc. The program counts as idle
// when two checks in a row find every other thread blocked.
#ifndef FRONTENDS_FIRMWARE_LINUX_SHARED_IDLE_H
#define FRONTENDS_FIRMWARE_LINUX_SHARED_IDLE_H

#include "frontends/firmware/linux/shared/shared_state.h"

// What one waiting thread remembers between its checks. Zero it before the first check.
typedef struct {
    // At the last check: the time that the caller wanted to jump to, and the simulated clock.
    uint64_t target_ns, seen_ns;
    uint64_t since_ns; // the wall-clock time at which target_ns or seen_ns last changed
    unsigned idle_checks;
    uint64_t threads_seen; // a hash of the thread ids that the last check found
} idle_watch_t;

// Returns the id of another thread whose sleep ends before `target_ns`, or 0 if there is none.
pid_t find_earlier_sleeper(shared_state_t *shared, uint64_t target_ns);

// Checks the program's threads once, and returns true if the clock may jump to `target_ns`. It may
// if no other thread's sleep ends earlier, and the program is idle. A thread that never blocks
// would stop the clock for ever, so while one is busy, the jump has to wait for its own length in
// real time: a jump of 5 s is allowed after 5 real seconds.
bool idle_allows_jump(idle_watch_t *watch, shared_state_t *shared, uint64_t target_ns,
                      uint64_t wall_now_ns);

// Returns how much real time to pause before the next check, given how long the caller has been
// waiting. The pause grows, because a thread that is checking looks busy to all the other threads.
uint64_t idle_pause_ns(const idle_watch_t *watch, uint64_t waited_ns);

#endif
