// The result of comparing two runs, as text and as JSON. `diff` and snapshots both print it.
#ifndef SIM_REPORT_DIFFERENCE_H
#define SIM_REPORT_DIFFERENCE_H

#include <cJSON.h>

#include "sim/report/panels.h"

enum { DEFAULT_COLUMNS = 120 };

typedef struct {
    const comparison_t *comparison;
    measure_t measure;
    const board_t *board;
    const char *names[SIDES], *titles[SIDES]; // of the inputs, and of their panels
    bool counts_transfers;                    // side 1 has no lines, as it is a run of the library
    paint_pixel_t *paint;                     // may be null
    unsigned columns;
} difference_view_t;

// "line 12" or "transfer 12".
typedef struct {
    char text[32];
} place_words_t;

place_words_t difference_place(const difference_view_t *view, size_t side, uint32_t line);

// The first picture that differs: where each run shows it, both side by side, and the LEDs.
void difference_print(FILE *out, const difference_view_t *view);

// What was left uncompared, if anything was: partial pictures, and those beyond a cut.
void difference_print_omissions(FILE *out, const difference_view_t *view);

// `keys` name the two sides.
void difference_add_json(cJSON *object, const difference_view_t *view,
                         const char *const keys[SIDES]);
void bus_cost_add_json(cJSON *object, const char *key, bus_cost_t cost);

#endif
