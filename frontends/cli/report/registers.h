// A chip's registers, page by page, for the reports and the window.
#ifndef FRONTENDS_CLI_REPORT_REGISTERS_H
#define FRONTENDS_CLI_REPORT_REGISTERS_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/sim.h"

enum { ADDRESSES = 256, PER_LINE = 16 };

typedef struct {
    char key[8], name[24];
    bool exists[ADDRESSES], written[ADDRESSES];
    uint8_t values[ADDRESSES];
} page_t;

// The number after the function page's stands for the registers common to all pages. False if the
// page has none.
bool registers_read(const sim_t *sim, size_t index, unsigned number, page_t *page);

void registers_print(FILE *out, const sim_t *sim, size_t chip);
void registers_add_json(cJSON *object, const sim_t *sim, size_t chip);

#endif
