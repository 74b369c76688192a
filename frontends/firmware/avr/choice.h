// Chooses the AVR that an image runs on, its clock frequency, and the pins that are wired to SDB
// and INTB. A command-line option overrides both the image and the board.
#ifndef FRONTENDS_FIRMWARE_AVR_CHOICE_H
#define FRONTENDS_FIRMWARE_AVR_CHOICE_H

#include "frontends/firmware/avr/mcu.h"
#include "frontends/firmware/commands/processor.h"

typedef struct {
    const avr_spec_t *mcu;
    uint32_t hz;
    mcu_pin_t sdb, intb; // each is zeroed if it is not connected
} mcu_choice_t;

// Fills in `choice` for the image that was read from `path`. It fails if the image was built for a
// different processor than the board's, or does not fit into the processor's memory.
bool mcu_choose(mcu_choice_t *choice, const image_t *image, const char *path, const board_t *board,
                const mcu_options_t *options, problem_t *problem);

#endif
