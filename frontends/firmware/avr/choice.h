// Which processor an image runs on, and how that is wired. An option wins over what the image or
// the keyboard's folder says.
#ifndef FRONTENDS_FIRMWARE_AVR_CHOICE_H
#define FRONTENDS_FIRMWARE_AVR_CHOICE_H

#include "frontends/firmware/avr/mcu.h"
#include "frontends/session/options.h"

typedef struct {
    const mcu_t *mcu;
    uint32_t hz;
    mcu_pin_t sdb, intb; // either may be no pin
} mcu_choice_t;

// Refuses an image that is for another processor than the board's, or that does not fit.
bool mcu_choose(mcu_choice_t *choice, const image_t *image, const board_t *board,
                const options_t *options, problem_t *problem);

#endif
