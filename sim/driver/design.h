// A *design* is everything that the user asks of `compose` apart from the pictures themselves: the
// effects, the timing, the brightness and the limits of the bus.
#ifndef SIM_DRIVER_DESIGN_H
#define SIM_DRIVER_DESIGN_H

#include "sim/driver/knobs.h"

enum { MAX_BREATHS = 3 }; // The most breaths that any chip can run at the same time.

// The LEDs of a board that an effect applies to.
typedef struct {
    bool is_given; // False if the user named no LEDs, in which case `compose` chooses them.
    bool has[MAX_CHIPS][MAX_LEDS];
} led_set_t;

// A time or a count that the user may omit. `value` is meaningful only if `is_given` is true.
typedef struct {
    bool is_given;
    uint64_t value;
} optional_t;

typedef enum {
    INTERRUPT_NONE,
    INTERRUPT_HELD, // INTB stays low until the firmware reads the chip's interrupt status.
    INTERRUPT_PULSE // INTB goes low, and returns high after a short time without being read.
} interrupt_t;

typedef struct {
    // The breath's settings, indexed by knob_kind_t. Times are in nanoseconds, and the other values
    // are register codes.
    optional_t knobs[KNOB_END + 1];
    optional_t interrupt; // The value is an interrupt_t.
    led_set_t leds;
} breath_design_t;

typedef struct {
    size_t breath_count;
    breath_design_t breaths[MAX_BREATHS];

    optional_t blink_period_ns; // `is_given` is true if the user asked for a blink.
    led_set_t blinking;

    // True if the user insisted on, or ruled out, a movie that the chip plays by itself.
    bool wants_movie, forbids_movie;
    // If given, these override the animation's own picture times and loop count.
    optional_t picture_ns, loops;

    double brightness; // A fraction of the default current, or 0 if --brightness was not used.
    uint64_t bus_hz;
    size_t max_burst;
} design_t;

#endif
