// Works out which STM32 series a firmware image was built for. The file does not say, so the image
// is given a short trial run on each series, to see whose memory map its start-up code matches.
#ifndef FRONTENDS_FIRMWARE_STM32_IDENTIFY_H
#define FRONTENDS_FIRMWARE_STM32_IDENTIFY_H

#include "frontends/firmware/image/image.h"
#include "frontends/firmware/stm32/model.h"

// Returns the default model of the image's series, or null if no simulated series fits. The
// firmware must access a GPIO port within `wait_ns` to be recognised.
const model_t *identify_model(const image_t *image, uint64_t wait_ns);

// Returns the bytes of flash that the image needs, including any space below it for a bootloader.
uint32_t flash_needed_by(const image_t *image);

#endif
