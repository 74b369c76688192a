// Works out what a chip of the 3733 family shows, from its registers and state, without running it.
#include <string.h>

#include "model/is31fl3733/engine.h"
#include "model/ramp.h"

unsigned is31fl3733_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]) {
    static const uint8_t FULL[ABM_COUNT] = {FULL_LEVEL, FULL_LEVEL, FULL_LEVEL};
    const int held_row = is31fl3733_held_row(chip);
    picture_t *picture = &pictures[0];
    memset(picture, 0, sizeof *picture);
    for (unsigned row = 0; row < SW_COUNT; row++) {
        if (held_row < 0 || held_row == (int)row) {
            is31fl3733_row_duties(chip, row, FULL, &picture->duty[row * CS_COUNT]);
        }
    }
    picture->gain = chip->registers[PAGE_FUNCTION][REG_GCC];
    return 1;
}

bool is31fl3733_is_animated(const chip_t *chip) {
    for (unsigned led = 0; is31fl3733_config(chip, CONFIG_B_EN) && led < LED_SLOTS; led++) {
        const int abm = is31fl3733_abm_of(chip, led);
        if (abm >= 0 && chip->is31fl3733.breath[abm].phase != PHASE_ENDED) {
            return true;
        }
    }
    return false;
}

// There is one signal for each auto breath mode, which shows its phase: 1 to 4 for T1 to T4, 5 once
// it has ended, and 0 while B_EN is clear.
unsigned is31fl3733_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]) {
    static const char *const NAMES[ABM_COUNT] = {"ABM1_PHASE", "ABM2_PHASE", "ABM3_PHASE"};
    for (unsigned abm = 0; abm < ABM_COUNT; abm++) {
        const unsigned phase = chip->is31fl3733.breath[abm].phase + 1;
        signals[abm] =
            (signal_t){NAMES[abm], 3, is31fl3733_config(chip, CONFIG_B_EN) ? (uint8_t)phase : 0};
    }
    return ABM_COUNT;
}
