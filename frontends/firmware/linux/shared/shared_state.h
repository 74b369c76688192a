// The memory that the server (`is31sim run`) shares with every process of the user's program. It
// holds the simulated clock, the table of sleeping threads, the simulated devices, and room for one
// request to the server.
#ifndef FRONTENDS_FIRMWARE_LINUX_SHARED_SHARED_STATE_H
#define FRONTENDS_FIRMWARE_LINUX_SHARED_SHARED_STATE_H

#include <stdatomic.h>
#include <stddef.h>

#include "frontends/firmware/linux/shared/futex.h"
#include "frontends/firmware/linux/shared/request.h"
#include "model/arithmetic.h"
#include "sim/event.h"

// The environment variable that holds the path through which the program opens the shared memory.
#define SHARED_STATE_VARIABLE "IS31SIM_SHARED_STATE"

// The simulated date and time at the start of every run, which is 2026-01-01 00:00 UTC.
#define EPOCH_NS (UINT64_C(1767225600) * NS_PER_S)

enum { CONDITION_SLOTS = 4096 / sizeof(uint64_t) };
enum { MAX_SLEEPERS = 1024, MAX_PIPES = 256, MAX_SYSFS_FOLDERS = 4, OVERLAY_PATH_SIZE = 512 };

// One thread's entry in the table of sleepers. A thread keeps its entry from its first sleep until
// it exits.
typedef struct {
    _Atomic pid_t thread;                 // 0 if neither this entry nor any later one has been used
    ALIGNED _Atomic uint64_t deadline_ns; // when the thread's sleep ends, or 0 while it is awake
} sleeper_t;

typedef struct {
    ALIGNED uint64_t device, inode;
} file_id_t;

enum { NODE_PERMISSIONS = 0660 };

typedef enum { NODE_I2C, NODE_GPIO, NODE_COUNT } node_kind_t;

// A simulated character device in /dev. Its path is redirected to an empty file in the overlay
// (overlay.h). Once opened, the descriptor is switched to an empty, sealed memfd
// (preload/open_file.h).
typedef struct {
    char name[24]; // empty if this run has no such device
    unsigned major, minor;
    file_id_t file, sealed_file;
    int sealed_descriptor; // the server's descriptor for the sealed file
    atomic_bool opened;
} node_t;

// A pipe that stands in for a timerfd or for requested GPIOs. The server writes the events into it,
// so that read, poll and every other way of waiting work on it unchanged.
typedef struct {
    ALIGNED _Atomic uint64_t inode; // the pipe's inode, or 0 if this entry is free
    uint64_t device;
    // The size of one event in bytes. A read returns only whole events. If the size is 0, every
    // read fails with EINVAL.
    uint32_t record_size;
} shared_pipe_t;

// The counters through which timed waits on condition variables are woken (preload/conditions.c). A
// variable's slot is chosen by its offset within a memory page, because that offset is the same in
// every process that shares the variable.
typedef struct {
    _Atomic uint32_t notifications; // counts signals and broadcasts; waiters use it as a futex
    _Atomic uint32_t waiters;
} condition_slot_t;

typedef struct {
    pid_t server, program;
    bool real_time;
    ALIGNED uint64_t limit_ns;
    uint32_t adapter_functions; // what the I2C adapter supports, as the kernel's I2C_FUNC_* bits
    int claimed_address;        // the address that --claimed says a kernel driver is using, or -1

    // The path of the folder that holds the device nodes and their /sys entries.
    char overlay[OVERLAY_PATH_SIZE / 2];
    char sysfs_folders[MAX_SYSFS_FOLDERS][48];
    node_t nodes[NODE_COUNT];
    shared_pipe_t pipes[MAX_PIPES];
    atomic_bool attached; // true once any process has loaded the preloaded library
    // False until the first pipe is made, so that searches of `pipes` can be skipped.
    atomic_bool has_pipes;
    // False until the first timer is made, so that exec need not ask to delete timers.
    atomic_bool has_timers;
    // True if any process loaded libffi, and so may have bypassed the preloaded library.
    atomic_bool has_ffi;
    // If the program tried to use a bus that is not simulated, the N of the last such /dev/i2c-N.
    // Otherwise -1.
    _Atomic int other_bus;

    // now_ns is the simulated clock. It must not jump past due_ns, the next time at which a timer
    // expires or INTB may change. Whenever the server changes due_ns it increments due_serial,
    // which threads wait on as a futex.
    ALIGNED _Atomic uint64_t now_ns, due_ns;
    _Atomic uint32_t due_serial;
    atomic_bool reached_limit;
    // True once a thread has stayed busy for 2 s of real time. Until then, idle.c holds the clock
    // for up to 2 s in the hope that the thread will block. Afterwards it skips that wait, and lets
    // the clock advance at the speed of real time while a thread is busy.
    atomic_bool has_busy_thread;
    sleeper_t sleepers[MAX_SLEEPERS];
    condition_slot_t conditions[CONDITION_SLOTS];

    // The number of wake-ups that the server has not yet handled; a futex.
    _Atomic uint32_t server_wakeups;

    // The lock on `request`. It holds the id of the thread that is making a request, or 0 if it is
    // free, and other threads wait on it as a futex.
    _Atomic pid_t requester;
    _Atomic uint32_t waiting_requesters;
    // A requester waits on requests_answered as a futex.
    _Atomic uint32_t requests_sent, requests_answered;
    request_t request;
} shared_state_t;

// These assertions fail if the processor or the compiler flags would change the layout of the
// shared memory.
_Static_assert(offsetof(shared_state_t, request) == 27304,
               "shared_state_t must have the same layout on every processor");
_Static_assert(sizeof(request_t) == 344256, "request_t must have the same size on every processor");
_Static_assert(sizeof(gpio_request_t) == 616,
               "gpio_request_t must have the same size on every processor");
_Static_assert(sizeof(timer_request_t) == 80,
               "timer_request_t must have the same size on every processor");

// Wakes the server. It is safe to call from a signal handler.
static inline void shared_wake_server(shared_state_t *shared, system_call_t *call) {
    shared->server_wakeups++;
    futex_wake(call, &shared->server_wakeups, 1);
}

// Advances the simulated clock to `time_ns`. It does nothing if the clock is already past that
// time.
static inline void shared_clock_move_to(shared_state_t *shared, uint64_t time_ns) {
    uint64_t now_ns = shared->now_ns;
    while (now_ns < time_ns && !atomic_compare_exchange_weak(&shared->now_ns, &now_ns, time_ns)) {
    }
}

#endif
