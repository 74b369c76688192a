// Simulated time, shared by every thread and process of the program.
//
// It passes when a clock is read, in transfers, and in waits. A wait ends at once if nothing else
// could happen first: its deadline is the earliest, and every other thread is blocked.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_SCHEDULER_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_SCHEDULER_H

#include "frontends/firmware/i2c_dev/preload/stand_in.h"

// The shared state, or null if time, or that clock, is real.
shared_state_t *simulated_time(void);
shared_state_t *simulated_clock(clockid_t clock);

bool is_calendar(clockid_t clock);
bool is_valid_time(const struct timespec *time);

// In nanoseconds, cut down so that a sum of two cannot overflow.
uint64_t bounded_ns(const struct timespec *time);
uint64_t deadline_after(const shared_state_t *shared, const struct timespec *span);
uint64_t deadline_at(clockid_t clock, const struct timespec *time);
struct timespec time_left(const shared_state_t *shared, uint64_t deadline_ns);

// Takes a microsecond, and more the longer a busy-wait has gone on. Gives the time after it.
uint64_t read_clock(shared_state_t *shared);

// The same for a look at a pin or an empty descriptor, which a program may also wait on.
void take_time_to_look(void);

// To be called before a transfer, which will move the clock.
void note_transfer(void);

// Ends the thread's wait, for a signal handler or a cancellation, which may never return to it.
void interrupt_wait(void);

// Waits in real time for no longer than the slice. Gives 0 if nothing has happened, or -1 and
// errno.
typedef int attempt_t(void *context, const struct timespec *slice);

// Gives the first result of an attempt that is not 0; 0 at the deadline; or -1 and EINTR after a
// signal handler.
int wait_until(shared_state_t *shared, uint64_t deadline_ns, attempt_t *attempt, void *context);

#endif
