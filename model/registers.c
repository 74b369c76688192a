// Uses a family's register table to reset and read a chip's registers, and to convert between LED
// numbers and register addresses.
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

static unsigned leds_per_register(const register_spec_t *block, const led_span_t *span) {
    return span->shared ? span->columns : role_leds_per_register(block->role);
}

static unsigned registers_per_row(const register_spec_t *block, const led_span_t *span) {
    return (span->columns + leds_per_register(block, span) - 1) / leds_per_register(block, span);
}

static const led_span_t *span_of(const register_spec_t *block, uint8_t reg) {
    const led_span_t *span = block->spans;
    while (reg > span->last && span->last < block->last) {
        span++;
    }
    return span;
}

unsigned register_first_led(const register_spec_t *block, uint8_t reg) {
    if (block->spans == NULL) {
        return (unsigned)(reg - block->first) * role_leds_per_register(block->role);
    }
    const led_span_t *span = span_of(block, reg);
    const unsigned index = (unsigned)(reg - span->first);
    return span->first_led + index / registers_per_row(block, span) * span->stride +
           index % registers_per_row(block, span) * leds_per_register(block, span);
}

unsigned register_last_led(const register_spec_t *block, uint8_t reg) {
    const unsigned first = register_first_led(block, reg);
    if (block->spans == NULL) {
        return first + role_leds_per_register(block->role) - 1;
    }
    const led_span_t *span = span_of(block, reg);
    const unsigned column = (first - span->first_led) % span->stride;
    return first + (unsigned)min_u64(leds_per_register(block, span), span->columns - column) - 1;
}

unsigned register_run(const register_spec_t *block, uint8_t reg, unsigned columns) {
    if (block->spans == NULL) {
        return columns - (unsigned)(reg - block->first) % columns;
    }
    const led_span_t *span = span_of(block, reg);
    return span->columns - (unsigned)(reg - span->first) % span->columns;
}

// Finds an LED's bit or byte within one block. The mask is 0 if the block does not cover that LED.
static register_bits_t bits_in_block(const register_spec_t *block, uint8_t page, unsigned led) {
    const bool is_byte = role_has_byte_per_led(block->role);
    if (block->spans == NULL) {
        const unsigned reg = block->first + (is_byte ? led : led / 8);
        const unsigned mask = is_byte ? 0xFF : 1U << led % 8;
        return (register_bits_t){page, (uint8_t)reg, (uint8_t)(reg <= block->last ? mask : 0)};
    }
    for (const led_span_t *span = block->spans; span <= span_of(block, block->last); span++) {
        const unsigned row = (led - span->first_led) / span->stride;
        const unsigned column = (led - span->first_led) % span->stride;
        const unsigned reg = span->first + row * registers_per_row(block, span) +
                             column / leds_per_register(block, span);
        if (led >= span->first_led && column < span->columns && reg <= span->last) {
            return (register_bits_t){page, (uint8_t)reg,
                                     (uint8_t)(is_byte ? 0xFF : 1U << column % 8)};
        }
    }
    return (register_bits_t){0};
}

register_bits_t chip_led_bits(const chip_t *chip, unsigned led, register_role_t role) {
    const family_t *family = chip_family(chip);
    const uint8_t first_page = family->page_in_use != NULL ? family->page_in_use(chip, role) : 0;
    for (unsigned page = first_page; page < MAX_PAGES; page++) {
        const register_spec_t *row = family->map->pages[page].registers;
        for (; row != NULL && row->name != NULL; row++) {
            const register_bits_t bits =
                row->role == role ? bits_in_block(row, (uint8_t)page, led) : (register_bits_t){0};
            if (bits.mask != 0) {
                return bits;
            }
        }
    }
    return (register_bits_t){0};
}
