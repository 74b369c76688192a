// Chooses the model that runs an image: by --mcu, else by the board, else by the image itself.
#ifndef FRONTENDS_FIRMWARE_STM32_CHOICE_H
#define FRONTENDS_FIRMWARE_STM32_CHOICE_H

#include "frontends/firmware/processor/image.h"
#include "frontends/firmware/stm32/model.h"
#include "frontends/session/options.h"

// The image fits the flash of the model that is returned. Null if there is a problem.
const model_t *choose_model(const image_t *image, const options_t *options, const board_t *board,
                            problem_t *problem);

#endif
