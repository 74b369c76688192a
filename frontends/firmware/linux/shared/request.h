// The requests that the preloaded library, inside the user's program, sends to the server through
// shared memory. The server writes its reply into the same structure.
#ifndef FRONTENDS_FIRMWARE_LINUX_SHARED_REQUEST_H
#define FRONTENDS_FIRMWARE_LINUX_SHARED_REQUEST_H

#include <linux/gpio.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

// The shared memory must have the same layout in a 32-bit program as in a 64-bit server. So no
// member is a long or a pointer, and 64-bit members are marked ALIGNED, because 32-bit x86 would
// otherwise align them to only 4 bytes.
#define ALIGNED _Alignas(8)

// The limits that Linux's i2c-dev driver puts on one transfer.
enum { MAX_MESSAGES = 42, MAX_MESSAGE_BYTES = 8192 };

typedef struct {
    uint8_t address;
    bool read;
    uint16_t length;
    uint8_t data[MAX_MESSAGE_BYTES];
} transfer_message_t;

typedef struct {
    uint32_t count;
    transfer_message_t messages[MAX_MESSAGES];
} transfer_request_t;

typedef union {
    struct gpiochip_info chip;
    struct gpioline_info v1_info;
    struct gpiohandle_request v1_handle;
    struct gpioevent_request v1_event;
    struct gpiohandle_data v1_values;
    struct gpiohandle_config v1_config;
    struct gpio_v2_line_info info;
    struct gpio_v2_line_request v2_request;
    struct gpio_v2_line_values values;
    struct gpio_v2_line_config config;
} gpio_argument_t;

// An ioctl on /dev/gpiochip0, or on a descriptor for GPIOs that were requested from it.
typedef struct {
    unsigned command;
    // The descriptor for requested GPIOs is really a pipe. This is its inode, or 0 for an ioctl on
    // /dev/gpiochip0 itself.
    ALIGNED uint64_t pipe_inode;
    // For an ioctl that requests GPIOs, the descriptor that the program will get for them.
    int new_pipe;
    ALIGNED gpio_argument_t argument;
} gpio_request_t;

typedef enum {
    TIMER_ALARM, // the timer behind alarm() and ITIMER_REAL; each process has one
    TIMER_POSIX, // a timer made by timer_create()
    TIMER_FILE   // a timer made by timerfd_create()
} timer_kind_t;

typedef enum {
    TIMER_CREATE,
    TIMER_SET,
    TIMER_GET,
    TIMER_DELETE,
    TIMER_DELETE_ALL // deletes all the POSIX timers of a process, which exec requires
} timer_action_t;

// The signal that a timer sends when it expires.
typedef struct {
    int number;   // the signal's number, or 0 if the timer sends no signal
    pid_t thread; // the thread that receives the signal, or 0 for any thread of the process
    union {
        union sigval value;
        ALIGNED uint64_t room_for_value;
    };
    // True for a SIGEV_THREAD timer. `thread` is then one that the preloaded library started, whose
    // only job is to run the program's callback.
    bool calls_back;
} timer_signal_t;

// A request to create, set, read or delete a timer. The reply holds the timer's previous setting.
// The error is ENOENT if the server does not know the timer.
typedef struct {
    timer_action_t action;
    timer_kind_t kind;
    ALIGNED uint64_t id; // identifies the timer: its timer_t, or the inode of a timerfd's pipe
    int new_pipe;        // when creating a timerfd, the descriptor that the program will get
    bool calendar; // when creating a timer, true if its clock counts from 1970, like CLOCK_REALTIME
    timer_signal_t signal;
    bool absolute;
    ALIGNED uint64_t value_ns, interval_ns; // a value_ns of 0 means that the timer is stopped
    int overruns;
} timer_request_t;

// A message for the server to show to the user. The server prints each distinct text only once.
typedef struct {
    char text[256];
} notice_request_t;

typedef enum { REQUEST_TRANSFER, REQUEST_GPIO, REQUEST_TIMER, REQUEST_NOTICE } request_kind_t;

typedef struct {
    request_kind_t kind;
    pid_t process;
    int error; // the server's reply: 0 or an errno value
    union {
        transfer_request_t transfer;
        gpio_request_t gpio;
        timer_request_t timer;
        notice_request_t notice;
    } body;
} request_t;

#endif
