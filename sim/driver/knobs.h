// A *knob* is one setting of an effect, such as the rise time of a breath. It has the same name on
// every chip, although it is stored in different register fields. `compose` sets knobs from its
// options, and the window's Effects panel lets the user adjust them.
#ifndef SIM_DRIVER_KNOBS_H
#define SIM_DRIVER_KNOBS_H

#include "base/phrase.h"
#include "sim/board.h"
#include "sim/driver/driver.h"

// The kinds of knob. The four phases of a breath come first, in the order in which they run.
typedef enum {
    KNOB_RISE,
    KNOB_HOLD,
    KNOB_FALL,
    KNOB_OFF,
    KNOB_LOOPS, // The number of loops; 0 means endless.
    KNOB_BEGIN, // The phase in which the first loop begins.
    KNOB_END,   // Whether the LEDs stay lit after the last loop.
    KNOB_FADES, // Whether a chip with several frames fades from one frame to the next.
    KNOB_BLINK, // The period of the blink.
    KNOB_KIND_COUNT
} knob_kind_t;

enum { BREATH_PHASE_COUNT = KNOB_OFF + 1 };

// Returns true if the knob is the time of one of a breath's four phases.
static inline bool is_breath_phase(knob_kind_t kind) {
    return kind <= KNOB_OFF;
}

// Returns true if the knob is a setting of a breath: a phase, the loop count, the begin or the end.
static inline bool is_breath_knob(knob_kind_t kind) {
    return kind <= KNOB_END;
}

typedef struct {
    knob_kind_t kind;
    uint8_t breath;    // The index, from 0, of the chip's breath that the knob belongs to.
    uint8_t reg;       // The address of the knob's register, on the chip's function page.
    const char *field; // The name of the knob's field in the register table.
    // The highest valid code. If it is above FFh, the field holds the code's high bits, and the
    // next register holds its low byte.
    uint16_t highest_code;
    uint8_t lowest_code;
} knob_t;

// Returns a knob's name as the options of `compose` spell it, such as "rise".
const char *knob_name(knob_kind_t kind);

// Returns the chip's knob of that kind for that breath, or null if the chip has none.
const knob_t *knob_find(const chip_t *chip, knob_kind_t kind, unsigned breath);

bool knob_is_in_use(const chip_t *chip, const knob_t *knob);

unsigned knob_code(const chip_t *chip, const knob_t *knob);

// These two are for knobs that set a time. The first converts a register code to its time. The
// second returns the code whose time is nearest to `ns`.
uint64_t knob_ns(const chip_t *chip, const knob_t *knob, unsigned code);
unsigned knob_nearest_code(const chip_t *chip, const knob_t *knob, uint64_t ns);

// Returns the code of the next value above, or below, the knob's current value. At the end of the
// range, it returns the current code.
unsigned knob_next_code(const chip_t *chip, const knob_t *knob, bool upwards);

// Returns the knob's current value as text, such as "836 ms" or "endless".
phrase_t knob_words(const chip_t *chip, const knob_t *knob);

// Returns the address of the knob's second register, or of its only one.
uint8_t knob_last_register(const knob_t *knob);

// Stores a code in a knob's registers. Use it on a driver's wanted values.
void knob_set(chip_t *chip, const knob_t *knob, unsigned code);

// Sends the write, if the chip needs one, that makes the settings of its effects take effect.
void knobs_apply(driver_t *driver);

// Sets a knob, sends its registers and applies them.
void knob_send(driver_t *driver, const knob_t *knob, unsigned code);

#endif
