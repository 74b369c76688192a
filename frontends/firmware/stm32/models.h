// The STM32s that are simulated.
#ifndef FRONTENDS_FIRMWARE_STM32_MODELS_H
#define FRONTENDS_FIRMWARE_STM32_MODELS_H

#include "frontends/firmware/stm32/model.h"

extern const series_t STM32F0, STM32F1, STM32F3, STM32F4, STM32L4;

// Takes "STM32F303", "f303" or "stm32f303cct6". Of several sizes, it gives the smallest whose flash
// has `flash_bytes` and the size that the name gives, or else the largest. Null if there is no such
// model.
const model_t *model_find(const char *name, uint32_t flash_bytes);

// The names, as "F042, F070, ...".
void model_list(char *text, size_t size);

#endif
