// What the checkers of dark chips and dark LEDs all ask: which LEDs the firmware wants lit, and
// which gates keep them dark. `why` walks the same gates, so the two agree.
#ifndef SIM_DIAGNOSIS_DARKNESS_H
#define SIM_DIAGNOSIS_DARKNESS_H

#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/gates/gates.h"

// Of a chip's fitted LEDs.
typedef struct {
    unsigned fitted;
    unsigned wanted, first_wanted; // those with a duty or an effect
    unsigned masked;               // of those, the ones whose on/off bit is clear
    bool is_uniform;               // every one has the same duty
} led_census_t;

led_census_t take_led_census(const inspection_t *at);

bool led_is_wanted(const inspection_t *at, unsigned led);
bool led_is_masked(const inspection_t *at, unsigned led);

static inline bool wants_light(const inspection_t *at, const led_census_t *census) {
    return census->wanted > 0 || has_happened(at->facts->epoch.first_duty);
}

// An LED that is wanted, or else the one that was last drawn.
unsigned example_led(const inspection_t *at, const led_census_t *census);

// Some firmware keeps its duties, and draws with the on/off bits.
bool draws_with_on_off_bits(const inspection_t *at);

void list_gates(const inspection_t *at, unsigned led, gates_t *gates);

#endif
