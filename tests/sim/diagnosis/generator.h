// Generates the traffic of imaginary firmware as a trace. The firmware can send the same pictures
// in many different styles, and can be told to make particular mistakes.
#ifndef TESTS_SIM_DIAGNOSIS_GENERATOR_H
#define TESTS_SIM_DIAGNOSIS_GENERATOR_H

#include "tests/sim/diagnosis/chips.h"

typedef enum { SOLID, GRADIENT, NOISE, SPARSE, STRIPES, PATTERNS } pattern_t;

// The animation that the firmware shows. The first and the last LED are lit in every frame.
typedef struct {
    chip_kind_t kind;
    unsigned chip_count, frame_count;
    pattern_t pattern;
    // all LEDs get the same duty, and the picture is drawn with the on/off bits
    bool by_on_off_bits;
    // If not 0, the first LED has a different duty in this frame, counting from 1.
    unsigned odd_frame;
    uint64_t seed;
} show_t;

// The way in which the firmware sends the animation. No choice here changes the pictures.
typedef struct {
    unsigned burst;    // the most data bytes in one message
    unsigned pause_us; // the length of an occasional pause between two messages of an update
    unsigned frame_ms; // the pause after each update, which may be 0
    unsigned speed_khz;
    bool selects_each_time, backwards, only_changes, double_buffered, resends_on_off;
    bool probes, resets, retries, has_other_devices, is_capture, names_chips;
    uint64_t seed;
} style_t;

typedef enum {
    WAKES_FIRST,
    SKIPS_ON_OFF,
    SKIPS_SCALING,
    SKIPS_RUN_BIT,
    SKIPS_CURRENT,
    WRITES_RESET,
    IS_REPLUGGED,
    LEAVES_SDB_LOW,
    LOSES_UNLOCK,
    COMPUTES_PAGE_0,
    FORGETS_PAGE,
    ADDS_COUNT,
    ADDS_ZERO,
    SENDS_ONE_SHORT,
    OVERFLOWS_WIRE,
    LOOPS_TOO_FAR,
    OVERWRITES_RUN_BIT,
    CLEARS_ONE_BIT,
    SHIFTS_MASK,
    ENABLES_UNFITTED,
    MASKS_ONE_FRAME,
    NEVER_FLIPS,
    IGNORES_GAPS,
    SCALES_TO_ZERO,
    SKIPS_DE_GHOSTING,
    RUNS_BRIGHT,
    BREATHES_ON_STILL,
    RESENDS_ALL,
    SELECTS_EACH_BYTE,
    NEVER_PAUSES,
    USES_OTHER_LIBRARY,
    SHIFTS_ADDRESS_RIGHT,
    SHIFTS_ADDRESS_LEFT,
    SHARES_WITH_EEPROM,
    FORGETS_SECOND_CHIP,
    HAS_OPEN_JOINT,
    IS_REFUSED_ONCE,
    UNLOCK_IS_REFUSED,
    RESETS_LATE,
    STARVES_SECOND_CHIP,
    MISTAKES
} mistake_t;

// A set of mistakes, with one bit for each mistake_t.
typedef uint64_t mistakes_t;

#define NO_MISTAKES UINT64_C(0)

static inline mistakes_t only(mistake_t mistake) {
    return UINT64_C(1) << mistake;
}

show_t random_show(uint64_t *seed, chip_kind_t kind);
style_t random_style(uint64_t *seed, const show_t *show);

void write_firmware(const char *path, const show_t *show, const style_t *style,
                    mistakes_t mistakes);

#endif
