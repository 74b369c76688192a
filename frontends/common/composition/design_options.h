// The command-line options that control how pictures and effects are put on a board, such as
// --breathe and --scale.
#ifndef FRONTENDS_COMMON_COMPOSITION_DESIGN_OPTIONS_H
#define FRONTENDS_COMMON_COMPOSITION_DESIGN_OPTIONS_H

#include "frontends/common/command/options.h"
#include "sim/driver/animation.h"

// The options as the user typed them. A member is zero or null if its option was not used.
typedef struct {
    word_list_t breaths;
    const char *blink, *movie;
    double pictures_per_second;
    double brightness; // The value of --brightness, as a fraction from 0 to 1.
    scaling_t scaling;
    uint64_t bus_hz, max_burst;
} design_options_t;

// Both groups fill in a design_options_t. The second is for a command that takes several picture
// files as one animation, and adds --fps for their rate.
extern const option_group_t DESIGN_OPTIONS, ANIMATION_OPTIONS;

// --max-burst, for a command that writes traffic for firmware to send. Its value is a uint64_t.
extern const option_group_t MAX_BURST_OPTION;

static inline bool design_has_effect(const design_options_t *options) {
    return options->breaths.count > 0 || options->blink != NULL;
}

static inline bool design_is_given(const design_options_t *options) {
    return design_has_effect(options) || options->movie != NULL ||
           options->pictures_per_second > 0 || options->brightness > 0 ||
           options->scaling != SCALE_STRETCH || options->bus_hz > 0;
}

#endif
