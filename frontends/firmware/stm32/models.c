#include "frontends/firmware/stm32/models.h"

#include <stdio.h>
#include <string.h>

#include "base/arrays.h"
#include "base/text.h"

// Each model has the RAM of its largest variant, because a QMK keyboard's folder does not say which
// variant the keyboard uses.
static const model_t MODELS[] = {
    // Columns: name, series, device id, then the KiB of flash, flash page, RAM and second RAM.
    {"STM32F042", &STM32F0, 0x445, 32, 1, 6, 0},
    {"STM32F070", &STM32F0, 0x448, 128, 2, 16, 0},
    {"STM32F072", &STM32F0, 0x448, 128, 2, 16, 0},
    {"STM32F103", &STM32F1, 0x410, 128, 1, 64, 0},
    {"STM32F103", &STM32F1, 0x414, 512, 2, 64, 0},
    {"STM32F303", &STM32F3, 0x422, 256, 2, 64, 16},
    {"STM32F303", &STM32F3, 0x446, 512, 2, 64, 16},
    {"STM32F401", &STM32F4, 0x423, 256, 0, 96, 0},
    {"STM32F401", &STM32F4, 0x433, 512, 0, 96, 0},
    {"STM32F405", &STM32F4, 0x413, 1024, 0, 128, 64},
    {"STM32F407", &STM32F4, 0x413, 1024, 0, 128, 64},
    {"STM32F411", &STM32F4, 0x431, 512, 0, 128, 0},
    {"STM32L412", &STM32L4, 0x464, 128, 2, 40, 8},
    {"STM32L422", &STM32L4, 0x464, 128, 2, 40, 8},
    {"STM32L432", &STM32L4, 0x435, 256, 2, 64, 16},
    {"STM32L433", &STM32L4, 0x435, 256, 2, 64, 16},
    {"STM32L442", &STM32L4, 0x435, 256, 2, 64, 16},
    {"STM32L443", &STM32L4, 0x435, 256, 2, 64, 16},
};
enum { MODEL_COUNT = COUNT_OF(MODELS), PREFIX_LENGTH = sizeof "STM32" - 1 };

// Returns the flash size that a part number such as F103RE implies, from the letter after the
// package letter (E in this example). Returns 0 unless that letter is C, D or E.
static uint32_t flash_in_part_number(text_t name) {
    enum { SIZE_AT = 5 };
    const text_t code = text_after(name, name.length > SIZE_AT ? SIZE_AT : name.length);
    if (text_starts(code, "C")) {
        return 256 * 1024;
    }
    return text_starts(code, "D") || text_starts(code, "E") ? 512 * 1024 : 0;
}

const model_t *model_find(const char *name, uint32_t flash_bytes) {
    const text_t whole = text_of(name);
    const text_t text = text_starts(whole, "STM32") ? text_after(whole, PREFIX_LENGTH) : whole;
    const uint32_t named_bytes = flash_in_part_number(text);
    const uint32_t min_bytes = named_bytes > flash_bytes ? named_bytes : flash_bytes;
    const model_t *found = NULL;
    for (const model_t *model = MODELS; model < MODELS + MODEL_COUNT; model++) {
        if (text_starts(text, model->name + PREFIX_LENGTH) &&
            (found == NULL || found->flash_kib * 1024U < min_bytes)) {
            found = model;
        }
    }
    return found;
}

void model_list(char *text, size_t size) {
    text[0] = '\0';
    for (size_t i = 0; i < MODEL_COUNT; i++) {
        const size_t used = strlen(text);
        if (i == 0 || strcmp(MODELS[i].name, MODELS[i - 1].name) != 0) {
            snprintf(text + used, size - used, "%s%s", i == 0 ? "" : ", ",
                     MODELS[i].name + PREFIX_LENGTH);
        }
    }
}
