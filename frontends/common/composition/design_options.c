#include "frontends/common/composition/design_options.h"

#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "base/numbers.h"
#include "frontends/common/time_options.h"
#include "sim/driver/driver.h"

_Static_assert((int)MAX_OPERANDS >= (int)MAX_ANIMATION_PICTURES, "each picture may be an operand");

// Stores a list of KEY=VALUE, which may be empty. design_keys.c parses it once the board is known.
static bool set_keys(void *field, const char *value) {
    *(const char **)field = value;
    return true;
}

static bool set_brightness(void *field, const char *value) {
    char *end;
    double *share = field;
    *share = strtod(value, &end) / 100;
    return end != value && strcmp(end, "%") == 0 && *share >= 0.005 && *share <= 1;
}

static bool set_scaling(void *field, const char *value) {
    static const char *const NAMES[] = {
        [SCALE_STRETCH] = "stretch", [SCALE_CROP] = "crop", [SCALE_PAD] = "pad"};
    for (scaling_t scaling = 0; scaling < COUNT_OF(NAMES); scaling++) {
        if (strcmp(value, NAMES[scaling]) == 0) {
            *(scaling_t *)field = scaling;
            return true;
        }
    }
    return false;
}

static bool set_speed(void *field, const char *value) {
    return option_set_frequency(field, value) && *(uint64_t *)field >= 1000;
}

static const option_t DESIGN[] = {
    {"--scale", "stretch|crop|pad",
     "how to fit a picture that is not the board's shape; default: stretch",
     PARSED_FIELD(design_options_t, scaling, set_scaling)},
    {"--brightness", "PERCENT", "dim the pictures or effects; from 0.5% to 100%, with the % sign",
     PARSED_FIELD(design_options_t, brightness, set_brightness)},
    {"--breathe", "[KEY=VALUE,...]",
     "fade LEDs in and out; can be repeated; keys: rise, hold, fall, off, loops, begin, end, "
     "interrupt, leds, colour",
     LIST_FIELD(design_options_t, breaths)},
    {"--blink", "[KEY=VALUE,...]", "make a 3731 blink its LEDs; keys: period, leds, colour",
     PARSED_FIELD(design_options_t, blink, set_keys)},
    {"--movie", "[KEY=VALUE,...]",
     "make a 3731 play the pictures by itself; keys: frame=TIME, loops=N; or --movie off",
     PARSED_FIELD(design_options_t, movie, set_keys)},
    {"--speed", "HZ",
     "the speed of the bus that will carry the pictures, at least 1k; default: 400k",
     PARSED_FIELD(design_options_t, bus_hz, set_speed)},
};
const option_group_t DESIGN_OPTIONS = {OPTION_TABLE(design_options_t, DESIGN)};

static bool set_picture_rate(void *field, const char *value) {
    char *end;
    double *rate = field;
    *rate = strtod(value, &end);
    return end != value && *end == '\0' && *rate >= 0.001 && *rate <= 1000;
}

static const option_t ANIMATION[] = {
    {"--fps", "RATE",
     "pictures per second, from 0.001 to 1000; default: a GIF's own, or 10 for PNGs",
     PARSED_FIELD(design_options_t, pictures_per_second, set_picture_rate)},
    INCLUDED_GROUP(DESIGN_OPTIONS),
};
const option_group_t ANIMATION_OPTIONS = {OPTION_TABLE(design_options_t, ANIMATION)};

static bool set_max_burst(void *field, const char *value) {
    return parse_number(text_of(value), LONGEST_BURST, field) &&
           *(uint64_t *)field >= SHORTEST_BURST;
}

static const option_t MAX_BURST[] = {
    {"--max-burst", "BYTES",
     "the longest write, including its register byte, from 2 to 255; default: 32 in a .h or .py "
     "file",
     .set = set_max_burst},
};
const option_group_t MAX_BURST_OPTION = {OPTION_TABLE(uint64_t, MAX_BURST)};
