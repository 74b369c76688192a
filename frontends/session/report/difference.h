// `diff`: its result as text and as JSON.
#ifndef FRONTENDS_SESSION_REPORT_DIFFERENCE_H
#define FRONTENDS_SESSION_REPORT_DIFFERENCE_H

#include <stdio.h>

#include "frontends/session/session.h"
#include "sim/pictures/comparison.h"

void difference_print(FILE *out, const comparison_result_t *result,
                      session_t *const sessions[SIDES]);
bool difference_print_json(FILE *out, const comparison_result_t *result,
                           session_t *const sessions[SIDES], problem_t *problem);

#endif
