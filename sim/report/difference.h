// Reports the result of comparing two runs' pictures, as text or as JSON. Both `diff` and snapshot
// tests use it.
#ifndef SIM_REPORT_DIFFERENCE_H
#define SIM_REPORT_DIFFERENCE_H

#include <cJSON.h>

#include "sim/phrase.h"
#include "sim/report/panels.h"

enum { DEFAULT_COLUMNS = 120 };

typedef struct {
    const comparison_t *comparison;
    measure_t measure;
    const board_t *board;
    // For each side, the name used in sentences, and the title above its panel.
    const char *names[SIDES], *titles[SIDES];
    // For each side, true if its places are numbered by transfer because it has no lines of text.
    bool counts_transfers[SIDES];
    bool is_library_run;  // True if side 1 is a run in the library, which has no file name.
    paint_pixel_t *paint; // Draws one pixel in colour. If null, pixels are drawn as letters.
    unsigned columns;
} difference_view_t;

// Names a place in one side's input, such as "line 12" or "transfer 12".
phrase_t difference_place(const difference_view_t *view, size_t side, uint32_t line);

// Prints the first difference: where each run shows the picture, the two pictures side by side, and
// the LEDs that differ.
void difference_print(FILE *out, const difference_view_t *view);

// Prints how many pictures were not compared, if any: those skipped as partly drawn, and those that
// one run showed after the other was cut off.
void difference_print_omissions(FILE *out, const difference_view_t *view);

// Adds the result to a JSON object. `keys` are the JSON keys for the two sides, such as "a" and
// "b".
void difference_add_json(cJSON *object, const difference_view_t *view,
                         const char *const keys[SIDES]);
void bus_cost_add_json(cJSON *object, const char *key, bus_cost_t cost);

#endif
