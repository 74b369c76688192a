// Shows two differing pictures graphically: in colour on a terminal, or in a PNG file for -o.
#ifndef FRONTENDS_COMMON_REPORT_SHOWING_H
#define FRONTENDS_COMMON_REPORT_SHOWING_H

#include "frontends/common/printing/difference.h"

// Sets the view's colours and width to suit `out`, which may or may not be a terminal.
void difference_fit_terminal(difference_view_t *view, FILE *out);

// Draws the differing pictures in a PNG file. If `path` is null, or no picture differs, it writes
// nothing and returns true.
bool difference_save_png(const difference_view_t *view, const char *path, problem_t *problem);

#endif
