// Chooses which STM32 model runs a firmware image. --mcu comes first, then the board's processor.
// If neither names a model, it is identified from the image.
#ifndef FRONTENDS_FIRMWARE_STM32_CHOICE_H
#define FRONTENDS_FIRMWARE_STM32_CHOICE_H

#include "frontends/common/moment.h"
#include "frontends/firmware/image/image.h"
#include "frontends/firmware/stm32/model.h"
#include "sim/board.h"

// Returns a model whose flash is large enough for the image, or null after setting `problem`.
// `path` is the image's file, `mcu` is the value of --mcu or null, and the run lasts up to `until`.
const model_t *choose_model(const image_t *image, const char *path, const char *mcu,
                            const board_t *board, moment_t until, problem_t *problem);

#endif
