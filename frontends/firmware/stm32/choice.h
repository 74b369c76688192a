// Chooses which STM32 model runs a firmware image. --mcu comes first, then the board's processor.
// If neither names a model, it is identified from the image.
#ifndef FRONTENDS_FIRMWARE_STM32_CHOICE_H
#define FRONTENDS_FIRMWARE_STM32_CHOICE_H

#include "frontends/common/command/options.h"
#include "frontends/firmware/image/image.h"
#include "frontends/firmware/stm32/model.h"

// Returns a model whose flash is large enough for the image, or null after setting `problem`.
const model_t *choose_model(const image_t *image, const options_t *options, const board_t *board,
                            problem_t *problem);

#endif
