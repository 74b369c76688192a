// A chip's registers, as its family's table lays them out.
#include <string.h>

#include "model/chip.h"

static void set_initial_values(uint8_t *page, const register_spec_t *row) {
    for (; row != NULL && row->name != NULL; row++) {
        memset(&page[row->first], row->initial, row->last - row->first + 1U);
    }
}

void chip_reset_registers(chip_t *chip) {
    const register_map_t *map = chip_family(chip)->map;
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        set_initial_values(chip->registers[page], map->pages[page].registers);
    }
    set_initial_values(chip->registers[COMMON_PAGE], map->common);
}

bool chip_peek(const chip_t *chip, uint8_t page, uint8_t reg, uint8_t *value) {
    const register_spec_t *row = chip_register(chip, page, reg);
    if (row == NULL) {
        *value = 0;
    } else if (row->role == ROLE_PAGE) {
        *value = chip->target.page;
    } else if (row->role == ROLE_STATUS && chip_family(chip)->status != NULL) {
        *value = chip_family(chip)->status(chip, reg);
    } else {
        *value = chip->registers[reg >= FIRST_COMMON ? COMMON_PAGE : page][reg];
    }
    return row != NULL;
}

static unsigned leds_a_register(const register_spec_t *block) {
    return block->rows.shared ? block->rows.columns : role_leds_a_register(block->role);
}

static unsigned registers_a_row(const register_spec_t *block) {
    return (block->rows.columns + leds_a_register(block) - 1) / leds_a_register(block);
}

unsigned register_first_led(const register_spec_t *block, uint8_t reg) {
    const unsigned index = (unsigned)(reg - block->first);
    if (block->rows.columns == 0) {
        return block->first_led + index * leds_a_register(block);
    }
    return block->first_led + index / registers_a_row(block) * block->rows.stride +
           index % registers_a_row(block) * leds_a_register(block);
}

unsigned register_last_led(const register_spec_t *block, uint8_t reg) {
    const unsigned first = register_first_led(block, reg);
    unsigned count = leds_a_register(block);
    if (block->rows.columns != 0) {
        const unsigned column = (first - block->first_led) % block->rows.stride;
        count = (unsigned)sooner(count, block->rows.columns - column);
    }
    return first + count - 1;
}

unsigned register_run(const register_spec_t *block, uint8_t reg, unsigned columns) {
    columns = block->rows.columns != 0 ? block->rows.columns : columns;
    return columns - (unsigned)(reg - block->first) % columns;
}

static register_bits_t bits_in_block(const register_spec_t *block, uint8_t page, unsigned led) {
    if (led < block->first_led) {
        return (register_bits_t){0};
    }
    unsigned place = led - block->first_led;
    unsigned reg = block->first;
    if (block->rows.columns != 0) {
        reg += place / block->rows.stride * registers_a_row(block);
        place %= block->rows.stride;
        if (place >= block->rows.columns) {
            return (register_bits_t){0};
        }
    }
    reg += place / leds_a_register(block);
    const unsigned mask = role_leds_a_register(block->role) == 1 ? 0xFF : 1U << place % 8;
    return (register_bits_t){page, (uint8_t)reg, (uint8_t)(reg <= block->last ? mask : 0)};
}

register_bits_t chip_led_bits(const chip_t *chip, unsigned led, register_role_t role) {
    const family_t *family = chip_family(chip);
    const uint8_t first_page = family->page_in_use != NULL ? family->page_in_use(chip, role) : 0;
    for (uint8_t page = first_page; page < MAX_PAGES; page++) {
        const register_spec_t *row = family->map->pages[page].registers;
        for (; row != NULL && row->name != NULL; row++) {
            const register_bits_t bits =
                row->role == role ? bits_in_block(row, page, led) : (register_bits_t){0};
            if (bits.mask != 0) {
                return bits;
            }
        }
    }
    return (register_bits_t){0};
}
