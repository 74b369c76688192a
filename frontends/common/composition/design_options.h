// The command-line options that control how pictures and effects are put on a board, such as
// --breathe and --scale, and their conversion to the design_t that the composer uses.
#ifndef FRONTENDS_COMMON_COMPOSITION_DESIGN_OPTIONS_H
#define FRONTENDS_COMMON_COMPOSITION_DESIGN_OPTIONS_H

#include "frontends/common/board_choice.h"
#include "sim/driver/animation.h"
#include "sim/driver/design.h"

// The options as the user typed them. A member is zero or null if its option was not used.
typedef struct {
    word_list_t breaths;
    const char *blink, *movie;
    double pictures_per_second;
    double brightness; // The value of --brightness, as a fraction from 0 to 1.
    scaling_t scaling;
    uint64_t bus_hz, max_burst;
} design_options_t;

static inline bool design_has_effect(const design_options_t *options) {
    return options->breaths.count > 0 || options->blink != NULL;
}

static inline bool design_is_given(const design_options_t *options) {
    return design_has_effect(options) || options->movie != NULL ||
           options->pictures_per_second > 0 || options->brightness > 0 ||
           options->scaling != SCALE_STRETCH || options->bus_hz > 0;
}

// Fills in `design` from the options, parsing the KEY=VALUE lists of --breathe, --blink and
// --movie. `board` is needed to look up the LEDs that leds= and colour= name.
bool design_from_options(design_t *design, const design_options_t *options, const board_t *board,
                         problem_t *problem);

#endif
