// The options that say how the board is drawn, in a window or in an image file.
#ifndef FRONTENDS_COMMON_DRAWING_OPTIONS_H
#define FRONTENDS_COMMON_DRAWING_OPTIONS_H

#include "frontends/common/command/options.h"

typedef struct {
    unsigned width, height; // in pixels, or both 0 for the default size
} drawing_size_t;

typedef struct {
    drawing_size_t size;
    double exposure; // in stops
} drawing_options_t;

extern const option_group_t DRAWING_OPTIONS; // --size and --exposure

#endif
