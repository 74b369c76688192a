#include "frontends/common/drawing_options.h"

#include <stdlib.h>

#include "base/numbers.h"

enum { MIN_SIDE = 16, MAX_SIDE = 4096 };

static bool set_size(void *field, const char *value) {
    drawing_size_t *size = field;
    text_t rest = text_of(value);
    uint64_t width;
    uint64_t height;
    if (!parse_number(text_split(&rest, 'x'), MAX_SIDE, &width) ||
        !parse_number(rest, MAX_SIDE, &height)) {
        return false;
    }
    size->width = (unsigned)width;
    size->height = (unsigned)height;
    return width >= MIN_SIDE && height >= MIN_SIDE;
}

static bool set_exposure(void *field, const char *value) {
    char *end;
    double *stops = field;
    *stops = strtod(value, &end);
    return end != value && *end == '\0' && *stops >= -10 && *stops <= 24;
}

static const option_t DRAWING[] = {
    {"--size", "WxH", "the width and height in pixels, each from 16 to 4096",
     PARSED_FIELD(drawing_options_t, size, set_size)},
    {"--exposure", "STOPS",
     "draw the LEDs brighter or dimmer, from -10 to 24; each stop doubles the light",
     PARSED_FIELD(drawing_options_t, exposure, set_exposure)},
};
const option_group_t DRAWING_OPTIONS = {OPTION_TABLE(drawing_options_t, DRAWING)};
