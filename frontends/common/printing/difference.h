// Reports the result of comparing two runs' pictures, as text or as JSON. Both `diff` and snapshot
// tests use it.
#ifndef FRONTENDS_COMMON_PRINTING_DIFFERENCE_H
#define FRONTENDS_COMMON_PRINTING_DIFFERENCE_H

#include <cJSON.h>

#include "base/phrase.h"
#include "frontends/picture/text/panels.h"

enum { DEFAULT_COLUMNS = 120 };

typedef struct {
    const comparison_t *comparison;
    measure_t measure;
    const board_t *board;
    // For each of the two runs, the name used in sentences, and the title above its picture.
    const char *names[SIDES], *titles[SIDES];
    // For each run, true if its input has no lines of text, so that a place in it is given as a
    // transfer's number.
    bool counts_transfers[SIDES];
    // True if the second run was made through the C library, and so has no file name.
    bool is_library_run;
    paint_pixel_t *paint; // Draws one pixel in colour. If null, pixels are drawn as letters.
    unsigned columns;
} difference_view_t;

// Names a place in the input of one run (`side` is 0 or 1), such as "line 12" or "transfer 12".
phrase_t difference_place(const difference_view_t *view, size_t side, uint32_t line);

// Prints the first difference: where each run shows the picture, the two pictures side by side, and
// the LEDs that differ.
void difference_print(FILE *out, const difference_view_t *view);

// Prints how many pictures were not compared, if any: those skipped as partly drawn, and those that
// one run showed after the other was cut off.
void difference_print_omissions(FILE *out, const difference_view_t *view);

// Adds the result to a JSON object. `keys` are the JSON keys for the two runs, such as "a" and "b".
void difference_add_json(cJSON *object, const difference_view_t *view,
                         const char *const keys[SIDES]);
void bus_cost_add_json(cJSON *object, const char *key, bus_cost_t cost);

#endif
