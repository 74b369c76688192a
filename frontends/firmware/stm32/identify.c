#include "frontends/firmware/stm32/identify.h"

#include "base/arrays.h"
#include "frontends/firmware/stm32/core.h"
#include "frontends/firmware/stm32/models.h"
#include "frontends/firmware/stm32/rcc.h"

// How long the firmware goes on running on a candidate series after it first uses a GPIO port or
// the I2C bus. It cannot usefully go further, because this trial has no chips to answer on the bus.
#define TRIAL_NS (200 * NS_PER_MS)
#define TRIAL_STEP_NS NS_PER_MS

uint32_t flash_needed_by(const image_t *image) {
    return image->start - FLASH_BASE + image->size;
}

static bool is_ruled_out(const core_status_t *status) {
    const accesses_t *accesses = &status->accesses;
    return accesses->first_reserved != 0 || (accesses->used_gpio && !accesses->gpio_had_clock);
}

// Runs the image on `model`, with no board, and returns whether it seems to be built for that
// series. It does if, before it first uses a GPIO port, it enables the port's clock at the bit
// where that series has it, and if it accesses no peripheral address that the series lacks.
static bool fits(const model_t *model, const image_t *image, uint64_t wait_ns) {
    stm32_mcu_t *mcu = model->flash_kib * 1024U >= flash_needed_by(image)
                           ? mcu_open(model, image, DEFAULT_CRYSTAL_HZ, NULL)
                           : NULL;
    core_t *core = mcu != NULL ? core_open(mcu, SKIP_IDLE_LOOPS) : NULL;
    bool fitting = false;
    if (core != NULL) {
        const core_status_t *status;
        uint64_t end_ns = wait_ns;
        do {
            status = core_run(core, mcu->now_ns + TRIAL_STEP_NS);
            if (status->accesses.used_gpio || mcu->clues.uses_i2c) {
                end_ns = min_u64(end_ns, mcu->now_ns + TRIAL_NS);
            }
        } while (status->state == CORE_RUNNING && !is_ruled_out(status) && mcu->now_ns < end_ns);
        // The F0's memory map is almost the same as the F3's, so rule the F0 out if the firmware
        // uses an instruction that a Cortex-M0 lacks.
        fitting = status->accesses.used_gpio && !is_ruled_out(status) &&
                  (status->state != CORE_UNDEFINED || model->series->core != CORTEX_M0);
    }
    core_close(core);
    mcu_close(mcu);
    return fitting;
}

const model_t *identify_model(const image_t *image, uint64_t wait_ns) {
    static const char *const DEFAULT_MODELS[] = {"F072", "F303", "L432", "F103", "F411", "F405"};
    for (size_t i = 0; i < COUNT_OF(DEFAULT_MODELS); i++) {
        const model_t *model = model_find(DEFAULT_MODELS[i], flash_needed_by(image));
        if (fits(model, image, wait_ns)) {
            return model;
        }
    }
    return NULL;
}
