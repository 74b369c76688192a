// The side effects of power-on, and of register reads and writes, on a 3731.
#include <string.h>

#include "model/is31fl3731/engine.h"

enum { BLINK_FIELDS = OPTION_BE | 0x07 };

static uint8_t next_noise(chip_t *chip) {
    chip->is31fl3731.noise = chip->is31fl3731.noise * 1664525U + 1013904223U;
    return (uint8_t)(((chip->is31fl3731.noise ^ (chip->is31fl3731.noise >> 15)) * 0x2C1B3C6DU) >>
                     24);
}

static void restart_scan(chip_t *chip) {
    scan_restart(&chip->scan, ROW_COUNT, chip_part(chip)->rates);
}

void is31fl3731_power_on(chip_t *chip, uint32_t seed) {
    memset(&chip->is31fl3731, 0, sizeof chip->is31fl3731);
    chip->audio_mv = 0;
    chip->is31fl3731.noise = seed;
    for (unsigned frame = 0; seed != 0 && frame < FRAME_COUNT; frame++) {
        for (unsigned reg = 0; reg < FRAME_SIZE; reg++) {
            chip->registers[frame][reg] = next_noise(chip);
        }
    }
    restart_scan(chip);
    scan_set_gain(&chip->scan, UNITY_GAIN);
}

uint8_t is31fl3731_status(const chip_t *chip, uint8_t reg) {
    (void)reg;
    return (uint8_t)((chip->is31fl3731.movie_ended ? STATE_INT : 0) | is31fl3731_frame_shown(chip));
}

void is31fl3731_write(chip_t *chip, access_t *access) {
    chip_store(chip, access);
    const uint8_t changed = access->previous ^ access->value;
    switch (access->reg) {
    case FN_CONFIGURATION:
        // Selecting picture mode when the chip is already in that mode does not interrupt a fade.
        // Selecting auto frame play again does restart the movie [movie-start].
        if (changed >> 3 != 0 || is31fl3731_mode(chip) == MODE_AUTO_PLAY) {
            player_start(chip);
        }
        break;
    case FN_PICTURE:
        player_switch_picture(chip);
        break;
    case FN_DISPLAY_OPTION:
        if (changed & BLINK_FIELDS) {
            chip->is31fl3731.blink_ticks = 0;
        }
        break;
    case FN_SHUTDOWN:
        if (changed & SHUTDOWN_SSD) {
            // The scan begins at its first row when the chip wakes [wake-at-first-row].
            restart_scan(chip);
        }
        break;
    case FN_ADC_RATE:
        chip->is31fl3731.audio.adc_ticks %= is31fl3731_adc_ticks(chip);
        break;
    default:
        break;
    }
    player_leave_finished_stages(chip);
}

// Unused bits read back as they were written. The frames can be read only in software shutdown, and
// return 00h while the chip runs [3731-reads].
void is31fl3731_read(chip_t *chip, access_t *access) {
    if (access->role == ROLE_RESERVED) {
        // Register 04h may return any value (application note, Q7).
        access->value = next_noise(chip);
    } else if (access->role == ROLE_STATUS) {
        chip->is31fl3731.movie_ended = false;
    } else if (role_is_for_leds(access->role) && chip_ssd(chip)) {
        access->outcome = ACCESS_RUNNING;
        access->value = 0;
    }
}
