// Reads information about the program's processes and threads from /proc.
#ifndef FRONTENDS_FIRMWARE_LINUX_SHARED_PROCESS_TREE_H
#define FRONTENDS_FIRMWARE_LINUX_SHARED_PROCESS_TREE_H

#include <stdbool.h>
#include <sys/types.h>

typedef bool visit_t(void *context, pid_t process, pid_t thread);
// process_tree_search calls `visit` for each thread of each descendant of `ancestor`, and stops
// when a call returns true. It returns true if it stopped for that reason.
bool process_tree_search(pid_t ancestor, visit_t *visit, void *context);

bool has_one_child(pid_t process);

// Returns a thread's state as the letter that `ps` shows, such as 'R' for running or 'S' for
// sleeping. Returns 'Z' if the thread has ended.
char thread_state(pid_t thread);

// Returns true if signal `number` is pending for the thread, or for the whole process if `thread`
// is 0.
bool signal_is_pending(pid_t process, pid_t thread, int number);

// Returns true if the process was started without a dynamic loader. Returns false if /proc does not
// reveal that.
bool is_statically_linked(pid_t process);

#endif
