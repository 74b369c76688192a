#include "frontends/firmware/stm32/choice.h"

#include <inttypes.h>

#include "frontends/common/command/messages.h"
#include "frontends/firmware/stm32/identify.h"
#include "frontends/firmware/stm32/models.h"

// The STM32 series is identified by running the firmware briefly on each (identify.h). These times
// limit how long such a trial waits for the first GPIO access. The short CHECK_NS applies when
// --mcu or the board names the model, because the trial is then only a cross-check.
#define CHECK_NS (500 * NS_PER_MS)
#define DEFAULT_WAIT_NS (10 * NS_PER_S)
#define LONGEST_WAIT_NS (120 * NS_PER_S)

static uint64_t trial_wait_ns(moment_t until) {
    const bool runs_longer = !until.from_end && until.ns > DEFAULT_WAIT_NS;
    return runs_longer ? min_u64(until.ns, LONGEST_WAIT_NS) : DEFAULT_WAIT_NS;
}

static const model_t *find_named(const image_t *image, const char *path, const char *name,
                                 bool is_users_choice, const char *models, problem_t *problem) {
    const model_t *named = model_find(name, flash_needed_by(image));
    const model_t *identified = identify_model(image, CHECK_NS);
    const bool differs =
        identified != NULL && (named == NULL || named->series != identified->series);
    if (differs && !is_users_choice) {
        problem_set(
            problem,
            "%s: this firmware is for an %s, but the board's processor is %.40s; use the board "
            "that the firmware was built for, or choose the processor with --mcu",
            path, identified->series->name, name);
        return NULL;
    }
    if (named == NULL) {
        problem_set(problem,
                    "is31sim: %s %.40s is not simulated; the supported STM32 models are %s",
                    is_users_choice ? "the processor" : "the board's processor", name, models);
    } else if (differs) {
        tell_user(
            "the firmware seems to be built for an %s, but is being run on an %s because of --mcu",
            identified->series->name, named->name);
    }
    return named;
}

const model_t *choose_model(const image_t *image, const char *path, const char *mcu,
                            const board_t *board, moment_t until, problem_t *problem) {
    const char *name = mcu != NULL ? mcu : board->processor.name;
    char models[256];
    model_list(models, sizeof models);
    const model_t *model = name[0] != '\0'
                               ? find_named(image, path, name, mcu != NULL, models, problem)
                               : identify_model(image, trial_wait_ns(until));
    if (name[0] == '\0' && model == NULL) {
        problem_set(problem,
                    "%s: this firmware does not start up like any STM32 that is simulated (%s). It "
                    "may be for "
                    "another model, or for a similar chip such as a WB32 or AT32. If it is for one "
                    "of the listed models, perhaps it "
                    "uses no GPIO pin in its first %g s; name the model with --mcu",
                    path, models, (double)trial_wait_ns(until) / NS_PER_S);
    } else if (name[0] == '\0') {
        tell_user("the firmware was recognised as %s code, and is being run on an %s; use --mcu to "
                  "choose another model",
                  model->series->name, model->name);
    } else if (model != NULL && model->flash_kib * 1024U < flash_needed_by(image)) {
        problem_set(problem,
                    "%s: the firmware needs %" PRIu32 " KiB of flash, but an %s has only %u KiB",
                    path, (flash_needed_by(image) + 1023) / 1024, model->name, model->flash_kib);
        return NULL;
    }
    return model;
}
