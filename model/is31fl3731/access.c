// What the bus can do to a 3731: the register map, and what each access sets off.
#include <string.h>

#include "model/is31fl3731/engine.h"

enum { BLINK_FIELDS = OPTION_BE | 0x07 };

static uint8_t next_noise(charlie_t *chip) {
    chip->noise = chip->noise * 1664525U + 1013904223U;
    return (uint8_t)(((chip->noise ^ (chip->noise >> 15)) * 0x2C1B3C6DU) >> 24);
}

static void restart_scan(scan_t *scan) {
    scan_restart(scan, CHARLIE_ROWS, part_get(PART_3731)->rates);
}

void charlie_power_on(charlie_t *chip, scan_t *scan, uint32_t seed) {
    memset(chip, 0, sizeof *chip); // the page too is 0 [3731-page]
    chip->noise = seed;
    for (unsigned frame = 0; seed != 0 && frame < FRAME_COUNT; frame++) {
        for (unsigned reg = 0; reg < FRAME_SIZE; reg++) {
            chip->frames[frame][reg] = next_noise(chip);
        }
    }
    restart_scan(scan);
    scan_set_gain(scan, UNITY_GAIN);
}

// Null where the map has nothing.
static const uint8_t *cell_of(const charlie_t *chip, uint8_t page, uint8_t reg) {
    if (page < FRAME_COUNT) {
        return reg < FRAME_SIZE ? &chip->frames[page][reg] : NULL;
    }
    if (page != CHARLIE_FUNCTION_PAGE) {
        return NULL; // [reserved-page]
    }
    return reg < FN_SIZE ? &chip->function[reg] : reg == FN_GHOST ? &chip->ghost : NULL;
}

static bool is_function(uint8_t page, uint8_t reg, uint8_t which) {
    return page == CHARLIE_FUNCTION_PAGE && reg == which;
}

bool charlie_peek(const charlie_t *chip, uint8_t page, uint8_t reg, uint8_t *value) {
    if (is_function(page, reg, FN_FRAME_STATE)) {
        *value = (uint8_t)((chip->movie_ended ? STATE_INT : 0) | charlie_frame_shown(chip));
        return true;
    }
    const uint8_t *cell = cell_of(chip, page, reg);
    *value = cell != NULL ? *cell : 0; // unused bits read back as written [3731-reads]
    return cell != NULL;
}

static void apply_function(charlie_t *chip, scan_t *scan, const access_t *access) {
    const uint8_t changed = access->previous ^ access->value;
    switch (access->reg) {
    case FN_CONFIGURATION:
        // Rewriting picture mode leaves a fade alone; rewriting auto play starts the movie again.
        if (changed >> 3 != 0 || charlie_mode(chip) == MODE_AUTO_PLAY) {
            player_start(chip); // [movie-start]
        }
        break;
    case FN_PICTURE:
        player_switch_picture(chip);
        break;
    case FN_DISPLAY_OPTION:
        if (changed & BLINK_FIELDS) {
            chip->blink_ticks = 0;
        }
        break;
    case FN_SHUTDOWN:
        if (changed & SHUTDOWN_SSD) {
            restart_scan(scan); // [wake-at-first-row]
        }
        break;
    case FN_ADC_RATE:
        chip->audio.adc_ticks %= charlie_adc_ticks(chip);
        break;
    default:
        break;
    }
    player_settle(chip);
}

void charlie_write(charlie_t *chip, scan_t *scan, target_t *target, access_t *access) {
    uint8_t *cell = access->reg == REG_COMMAND
                        ? &target->page
                        : (uint8_t *)cell_of(chip, access->page, access->reg);
    if (cell == NULL) {
        access->outcome = ACCESS_UNMAPPED;
    } else if (is_function(access->page, access->reg, FN_RESERVED) ||
               is_function(access->page, access->reg, FN_FRAME_STATE)) {
        access->outcome = ACCESS_READ_ONLY;
    } else {
        access->outcome = ACCESS_STORED;
        access->previous = *cell;
        *cell = access->value;
        if (access->page == CHARLIE_FUNCTION_PAGE) {
            apply_function(chip, scan, access);
        }
    }
}

void charlie_read(charlie_t *chip, access_t *access) {
    if (is_function(access->page, access->reg, FN_RESERVED)) {
        access->outcome = ACCESS_READ;
        access->value = next_noise(chip); // application note Q7
        return;
    }
    const bool ended = chip->movie_ended && !is_function(access->page, access->reg, FN_FRAME_STATE);
    uint8_t value;
    if (!charlie_peek(chip, access->page, access->reg, &value)) { // [unreadable]
        access->outcome = access->reg == REG_COMMAND ? ACCESS_WRITE_ONLY : ACCESS_UNMAPPED;
    } else if (access->page < FRAME_COUNT && charlie_bit(chip, FN_SHUTDOWN, SHUTDOWN_SSD)) {
        access->outcome = ACCESS_RUNNING; // [3731-reads]
    } else {
        access->outcome = ACCESS_READ;
        access->value = value;
    }
    chip->movie_ended = ended;
}
