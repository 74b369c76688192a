// Turns the design options into the design_t that the composer uses. Most of that is parsing the
// KEY=VALUE lists of --breathe, --blink and --movie.
#ifndef FRONTENDS_COMMON_COMPOSITION_DESIGN_KEYS_H
#define FRONTENDS_COMMON_COMPOSITION_DESIGN_KEYS_H

#include "frontends/common/composition/design_options.h"
#include "sim/driver/design.h"

// `board` is needed to look up the LEDs that leds= and colour= name.
bool design_from_options(design_t *design, const design_options_t *options, const board_t *board,
                         problem_t *problem);

#endif
