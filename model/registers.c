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

register_bits_t chip_led_bits(const chip_t *chip, unsigned led, register_role_t role) {
    const family_t *family = chip_family(chip);
    const unsigned each = role_leds_a_register(role);
    const uint8_t first_page = family->page_in_use != NULL ? family->page_in_use(chip, role) : 0;
    for (uint8_t page = first_page; page < MAX_PAGES; page++) {
        const register_spec_t *row = family->map->pages[page].registers;
        for (; row != NULL && row->name != NULL; row++) {
            const unsigned offset = each == 1 ? led - row->first_led : (led - row->first_led) / 8;
            if (row->role == role && offset <= (unsigned)(row->last - row->first)) {
                return (register_bits_t){page, (uint8_t)(row->first + offset),
                                         (uint8_t)(each == 1 ? 0xFF : 1U << led % 8)};
            }
        }
    }
    return (register_bits_t){0};
}
