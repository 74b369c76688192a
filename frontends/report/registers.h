// A chip's registers, page by page, for the two kinds of report.
#ifndef FRONTENDS_REPORT_REGISTERS_H
#define FRONTENDS_REPORT_REGISTERS_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/sim.h"

void registers_print(FILE *out, const sim_t *sim, size_t chip);
void registers_add_json(cJSON *object, const sim_t *sim, size_t chip);

#endif
