// Dumps a chip's registers page by page, as text for --registers or as JSON.
#ifndef FRONTENDS_COMMON_REPORT_REGISTERS_H
#define FRONTENDS_COMMON_REPORT_REGISTERS_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/decode/register_page.h"

void registers_print(FILE *out, const sim_t *sim, size_t chip);
void registers_add_json(cJSON *object, const sim_t *sim, size_t chip);

#endif
