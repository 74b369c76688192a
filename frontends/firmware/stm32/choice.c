#include "frontends/firmware/stm32/choice.h"

#include <inttypes.h>

#include "frontends/firmware/stm32/identify.h"
#include "frontends/firmware/stm32/models.h"
#include "frontends/session/command.h"

// How long the firmware may take to use its first pin. It gets less time where the model is named,
// as the trial is then only a check.
#define CHECK_NS (500 * NS_PER_MS)
#define USUAL_WAIT_NS (10 * NS_PER_S)
#define LONGEST_WAIT_NS (120 * NS_PER_S)

static uint64_t trial_wait_ns(const options_t *options) {
    const bool runs_longer = !options->at.from_end && options->at.ns > USUAL_WAIT_NS;
    return runs_longer ? min_u64(options->at.ns, LONGEST_WAIT_NS) : USUAL_WAIT_NS;
}

static const model_t *find_named(const image_t *image, const options_t *options, const char *name,
                                 const char *models, problem_t *problem) {
    const char *path = options->operands.items[0];
    const model_t *named = model_find(name, flash_needed_by(image));
    const model_t *identified = identify_model(image, CHECK_NS);
    const bool differs =
        identified != NULL && (named == NULL || named->series != identified->series);
    if (differs && options->mcu == NULL) {
        problem_set(problem,
                    "%s: it is for an %s, but the board's processor is %.40s; give the board "
                    "that it was built for, or choose the processor with --mcu",
                    path, identified->series->name, name);
        return NULL;
    }
    if (named == NULL) {
        problem_set(problem, "is31sim: %s %.40s is not simulated; the STM32 models that are: %s",
                    options->mcu != NULL ? "the processor" : "the board's processor", name, models);
    } else if (differs) {
        tell_user("the firmware seems to be for an %s, and is run on an %s",
                  identified->series->name, named->name);
    }
    return named;
}

const model_t *choose_model(const image_t *image, const options_t *options, const board_t *board,
                            problem_t *problem) {
    const char *path = options->operands.items[0];
    const char *name = options->mcu != NULL ? options->mcu : board->processor.name;
    char models[256];
    model_list(models, sizeof models);
    const model_t *model = name[0] != '\0' ? find_named(image, options, name, models, problem)
                                           : identify_model(image, trial_wait_ns(options));
    if (name[0] == '\0' && model == NULL) {
        problem_set(problem,
                    "%s: it does not start up like any STM32 that is simulated (%s). It may be for "
                    "another model, or for a look-alike such as a WB32 or AT32. If not, or if it "
                    "uses no pin in its first %g s, name its processor with --mcu",
                    path, models, (double)trial_wait_ns(options) / NS_PER_S);
    } else if (name[0] == '\0') {
        tell_user("the firmware is for an %s, and is run on an %s; --mcu chooses another",
                  model->series->name, model->name);
    } else if (model != NULL && model->flash_kib * 1024U < flash_needed_by(image)) {
        problem_set(problem, "%s: it needs %" PRIu32 " KiB of flash, and an %s has %u KiB", path,
                    (flash_needed_by(image) + 1023) / 1024, model->name, model->flash_kib);
        return NULL;
    }
    return model;
}
