// The list of the STM32 models that are simulated, and how to find one by name.
#ifndef FRONTENDS_FIRMWARE_STM32_MODELS_H
#define FRONTENDS_FIRMWARE_STM32_MODELS_H

#include "frontends/firmware/stm32/model.h"

extern const series_t STM32F0, STM32F1, STM32F3, STM32F4, STM32L4;

// Finds a model by a name such as "STM32F303", "f303" or "stm32f303cct6". Returns null if there is
// none. If the model comes in several flash sizes, this picks the smallest that holds both
// `flash_bytes` and the size that the part number implies, or the largest if none does.
const model_t *model_find(const char *name, uint32_t flash_bytes);

// Writes the names of all the models into `text`, as "F042, F070, ...".
void model_list(char *text, size_t size);

#endif
