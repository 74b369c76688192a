// The state of the simulated GPIOs of /dev/gpiochip0, which the kernel calls lines. Up to three of
// them are wired to the chips' SDB, INTB and IICRST pins, and the others are not connected. All
// flags here are the GPIO_V2_LINE_FLAG_* flags of version 2 of the kernel's interface.
#ifndef FRONTENDS_FIRMWARE_LINUX_GPIO_LINES_H
#define FRONTENDS_FIRMWARE_LINUX_GPIO_LINES_H

#include "frontends/firmware/linux/event_pipe.h"
#include "sim/sim.h"

enum { NO_GPIO = -1, MAX_GPIOS = 512, MAX_GPIO_CLAIMS = 128 };

typedef enum { INTERFACE_V1_HANDLE, INTERFACE_V1_EVENT, INTERFACE_V2 } gpio_interface_t;

// A claim is a set of GPIOs that the program has requested with one ioctl. The program holds them
// until it closes the descriptor that the ioctl returned.
typedef struct {
    event_pipe_t events; // delivers edge events; it is closed if this claim is not in use
    gpio_interface_t interface;
    char consumer[GPIO_MAX_NAME_SIZE];
    uint32_t count, offsets[GPIO_V2_LINES_MAX];
    uint32_t event_capacity, events_sent;
} gpio_claim_t;

typedef struct {
    uint64_t flags;
    uint32_t debounce_us;
} gpio_setting_t;

typedef struct {
    gpio_claim_t *holder; // the claim that holds this GPIO, or null if the GPIO is free
    gpio_setting_t setting;
    bool output_level;
} gpio_state_t;

// The numbers of the GPIOs that are wired to the chips' pins. A pin that is not wired has NO_GPIO.
typedef struct {
    int sdb, intb, iicrst;
} gpio_wiring_t;

typedef struct {
    sim_t *sim;
    listener_t listener;
    int sdb, intb, iicrst; // the GPIO number wired to each pin, or NO_GPIO
    bool sdb_level, iicrst_level;
    bool intb_level; // the level of INTB that the program sees, after debouncing
    // When a pending change of INTB will have passed the debounce period, or NEVER.
    uint64_t intb_settles_ns;
    // What the program's two clocks read at simulated time 0.
    uint64_t monotonic_origin_ns, calendar_origin_ns;
    uint32_t gpio_count;
    gpio_state_t states[MAX_GPIOS];
    gpio_claim_t claims[MAX_GPIO_CLAIMS];
} gpio_t;

// Sets up the GPIOs as inputs. If a GPIO is wired to SDB, then SDB is low from this call until the
// program drives that GPIO high.
void gpio_init(gpio_t *gpio, sim_t *sim, gpio_wiring_t wiring);

// These configure, write and read one GPIO. A setting with no direction flag keeps the present
// direction. Values are logical, so the ACTIVE_LOW flag inverts them.
void gpio_configure(gpio_t *gpio, uint32_t offset, gpio_setting_t setting, bool output_value);
void gpio_set_value(gpio_t *gpio, uint32_t offset, bool value);
bool gpio_get_value(const gpio_t *gpio, uint32_t offset);

// Returns true if the program has requested edge events on the GPIO that is wired to INTB.
bool gpio_watches_intb(const gpio_t *gpio);

// Frees the GPIOs whose descriptors the program has closed, and reports an edge of INTB whose
// debounce period has ended. Returns the earliest time at which there may be another edge to
// report, or NEVER.
uint64_t gpio_run(gpio_t *gpio);

#endif
