// Writes the traffic of firmware as a trace: correct in any of many styles, or with mistakes.
#ifndef TESTS_VERDICTS_GENERATOR_H
#define TESTS_VERDICTS_GENERATOR_H

#include "tests/verdicts/chips.h"

typedef enum { SOLID, GRADIENT, NOISE, SPARSE, STRIPES, PATTERNS } pattern_t;

// What is shown. The first and the last LED are lit in every frame.
typedef struct {
    chip_kind_t kind;
    unsigned chip_count, frame_count;
    pattern_t pattern;
    bool by_on_off_bits; // one duty for all, and the picture in the on/off bits
    unsigned odd_frame;  // counted from 1: in it, the first LED has another duty
    uint64_t seed;
} show_t;

// How it is sent. None of this changes the pictures.
typedef struct {
    unsigned burst;    // data bytes a message, at most
    unsigned pause_us; // between two messages of an update, now and then
    unsigned frame_ms; // after an update; may be 0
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

// A bit for each.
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
