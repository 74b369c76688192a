#include "sim/decode/register_page.h"

#include <stdio.h>

bool registers_read(const sim_t *sim, size_t index, unsigned number, register_page_t *page) {
    chip_t chip;
    sim_chip(sim, index, &chip);
    const bool common = number == COMMON_REGISTERS;
    bool any = false;
    for (unsigned reg = 0; reg < ADDRESSES; reg++) {
        page->exists[reg] = (reg >= FIRST_COMMON) == common &&
                            chip_peek(&chip, (uint8_t)number, (uint8_t)reg, &page->values[reg]);
        page->written[reg] = sim_was_written(sim, index, (uint8_t)number, (uint8_t)reg);
        any = any || page->exists[reg];
    }
    snprintf(page->key, sizeof page->key, common ? "common" : "%u", number);
    const char *name = common ? "on every page" : chip_family(&chip)->map->pages[number].name;
    snprintf(page->name, sizeof page->name, "%s", name != NULL ? name : "reserved");
    return any;
}
