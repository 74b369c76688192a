// The memory that `is31sim run` shares with every process of its program: the simulated clock, who
// sleeps on it, and a counter where one transfer at a time is handed in.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_SHARED_STATE_H
#define FRONTENDS_FIRMWARE_I2C_DEV_SHARED_STATE_H

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

// It holds the path that the memory is opened by.
#define SHARED_STATE_VARIABLE "IS31SIM_SHARED_STATE"

// The first two are i2c-dev's own limits.
enum { MAX_MESSAGES = 42, MAX_MESSAGE_BYTES = 8192, MAX_SLEEPERS = 256 };

typedef struct {
    uint8_t address;
    bool read;
    uint16_t length;
    uint8_t data[MAX_MESSAGE_BYTES];
} shared_message_t;

typedef struct {
    _Atomic pid_t thread;         // 0: free
    _Atomic uint64_t deadline_ns; // 0: not filled in yet
} sleeper_t;

typedef struct {
    pid_t server, program;
    unsigned bus_number;
    bool real_time;
    uint64_t limit_ns;

    _Atomic uint64_t now_ns;
    atomic_bool opened, reached_limit;
    atomic_bool has_spinner; // some thread never rests, so nobody waits long for it
    sleeper_t sleepers[MAX_SLEEPERS];

    pthread_mutex_t counter;
    sem_t bell, reply;
    _Atomic pid_t customer; // the thread that waits for its reply
    _Atomic uint64_t asked, answered;
    int error; // 0, or an errno
    size_t count;
    shared_message_t parcels[MAX_MESSAGES];
} shared_state_t;

// The clock never goes back.
static inline void shared_clock_move_to(shared_state_t *shared, uint64_t time_ns) {
    uint64_t now_ns = shared->now_ns;
    while (now_ns < time_ns && !atomic_compare_exchange_weak(&shared->now_ns, &now_ns, time_ns)) {
    }
}

#endif
