// Shows a difference with more than text: in colour on a terminal, and as a PNG for -o.
#ifndef FRONTENDS_SESSION_REPORT_SHOWING_H
#define FRONTENDS_SESSION_REPORT_SHOWING_H

#include "sim/report/difference.h"

// Sets the view's colours and width, if the stream is a terminal.
void difference_fit_terminal(difference_view_t *view, FILE *out);

// Writes nothing if the path is null, or if no picture differs.
bool difference_save_png(const difference_view_t *view, const char *path, problem_t *problem);

#endif
