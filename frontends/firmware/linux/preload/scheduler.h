// Manages the simulated clock, which all the threads and processes of the program share.
//
// The clock advances when the program reads it, makes a transfer, or waits. A wait jumps straight
// to its deadline if nothing else could happen first, meaning that no other deadline is earlier and
// every other thread is blocked. Until then, the wait is made of short real waits, called slices.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_SCHEDULER_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_SCHEDULER_H

#include "frontends/firmware/linux/preload/stand_in.h"

// These return the shared state if time is simulated, and otherwise null. simulated_clock also
// returns null for a clock that is never simulated, such as a CPU-time clock.
shared_state_t *simulated_time(void);
shared_state_t *simulated_clock(clockid_t clock);

bool is_calendar(clockid_t clock);
bool is_valid_time(const struct timespec *time);

// Converts a time to nanoseconds, and limits it so that adding two such values cannot overflow.
uint64_t bounded_ns(const struct timespec *time);
uint64_t deadline_after(const shared_state_t *shared, const struct timespec *span);
uint64_t deadline_at(clockid_t clock, const struct timespec *time);
struct timespec time_left(const shared_state_t *shared, uint64_t deadline_ns);

// Advances the simulated clock by the cost of reading it, and returns the new time. A read costs 1
// us, and up to 100 us in a long busy-wait.
uint64_t read_clock(shared_state_t *shared);

// Advances the simulated clock as read_clock does. Call it when the program polls a GPIO, a timer
// or an empty descriptor, so that a busy-wait on any of them ends.
void spend_polling_time(void);

// Call this before each transfer. It lets threads whose sleeps have ended wake up, before the
// transfer moves the clock further.
void note_transfer(void);

// Marks this thread's current wait as interrupted. Call it before running a signal handler or on
// cancellation, because control may never return to the wait.
void interrupt_wait(void);

// A callback that makes the real wait, for at most `slice` of real time. It returns 0 if nothing
// happened, a positive value if the awaited event happened, or -1 with errno set.
typedef int attempt_t(void *context, const struct timespec *slice);

// Calls `attempt` repeatedly until it returns non-zero, and returns that result. Returns 0 if the
// simulated clock reaches the deadline first, or -1 with EINTR if a signal handler ran.
int wait_until(shared_state_t *shared, uint64_t deadline_ns, attempt_t *attempt, void *context);

#endif
