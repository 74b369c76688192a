// The processes below one, as /proc shows them.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PROCESS_TREE_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PROCESS_TREE_H

#include <stdbool.h>
#include <sys/types.h>

// Visits each thread of each descendant, until a visit returns true. Returns whether one did.
typedef bool visit_t(void *context, pid_t process, pid_t thread);
bool process_tree_search(pid_t ancestor, visit_t *visit, void *context);

bool has_one_child(pid_t process);

// As `ps` has it: 'R' for running, 'S' for sleeping; and 'Z' if it has ended.
char thread_state(pid_t thread);

// Whether a signal has been sent and not yet taken: by that thread, or if it is 0 by the process.
bool signal_is_pending(pid_t process, pid_t thread, int number);

// Whether the process has no dynamic loader. False if that cannot be seen.
bool is_statically_linked(pid_t process);

#endif
