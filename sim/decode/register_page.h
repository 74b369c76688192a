// Takes a copy of one page of a chip's registers, for the reports and the window to display.
#ifndef SIM_DECODE_REGISTER_PAGE_H
#define SIM_DECODE_REGISTER_PAGE_H

#include "sim/sim.h"

enum { ADDRESSES = 256, PER_LINE = 16, COMMON_REGISTERS = MAX_PAGES };

typedef struct {
    char key[8], name[24];
    bool exists[ADDRESSES], written[ADDRESSES];
    uint8_t values[ADDRESSES];
} register_page_t;

// Copies the page with this number into `page`. Pass COMMON_REGISTERS to get the registers that all
// pages share. Returns false if the page has no registers.
bool registers_read(const sim_t *sim, size_t index, unsigned number, register_page_t *page);

#endif
