// is31sim-stm32: the `stm32` command, apart because Unicorn is under the GPL and is optional.
#include <inttypes.h>
#include <string.h>

#include "frontends/firmware/processor/keyboard_choice.h"
#include "frontends/firmware/processor/run.h"
#include "frontends/firmware/stm32/choice.h"
#include "frontends/firmware/stm32/core.h"
#include "frontends/firmware/stm32/crystal.h"
#include "frontends/firmware/stm32/incidents.h"
#include "frontends/firmware/stm32/stall.h"
#include "frontends/session/command.h"
#include "frontends/session/helper.h"

enum { LEAST_CRYSTAL_HZ = 1000000, MOST_CRYSTAL_HZ = 50000000 };

// The board is brought up to date this often, so that a window keeps moving.
#define BEAT_NS (4 * NS_PER_MS)

// A shorter wait is not worth a word, and a longer one than ST's drivers allow is for ever.
#define NOTABLE_STALL_NS (100 * NS_PER_MS)
#define ENDLESS_STALL_NS (6 * NS_PER_S)

// Older keyboards sleep for 1.5 s while they start.
#define NOTABLE_SLEEP_NS (2 * NS_PER_S)

// Most keyboards have lit by then.
#define SLOW_START_NS (3 * NS_PER_S)

// No transfer that DMA can finish by itself takes longer.
#define LONGEST_TRANSFER_NS (10 * NS_PER_S)

static image_t image;

static bool is_stuck(const stall_t *stall, uint64_t least_ns) {
    return stall->on_missing_part && stall->is_polling && stall->length_ns >= least_ns;
}

// ST's drivers wait until a timeout, and the firmware's error handler then halts.
static bool gave_up_on_missing_part(const core_status_t *status, const stall_t *stall) {
    return status->state == CORE_HALTED && is_stuck(stall, 0);
}

// Says why the firmware may have stopped short, as a clause that begins with "it". It is empty if
// nothing points to that.
static void describe_ending(char *text, size_t size, const core_status_t *status, const mcu_t *mcu,
                            const stall_t *stall) {
    enum { SUSPECT_RESETS = 3 };
    const double seconds = (double)status->end_ns / NS_PER_S;
    const bool is_silent = !harness_saw_traffic(mcu->wiring->harness);
    text[0] = '\0';
    if (status->state == CORE_HALTED || status->state == CORE_IN_BOOTLOADER) {
        snprintf(text, size, "%s after %.6f s, at address 0x%08" PRIX32, status->cause, seconds,
                 status->address);
        const size_t used = strlen(text);
        if (mcu_holds_bus(mcu)) {
            snprintf(text + used, size - used, ", and left the I2C bus stuck in a transfer");
        } else if (gave_up_on_missing_part(status, stall)) {
            snprintf(text + used, size - used, ", and the last thing that it waited on was %s",
                     stall->subject);
        }
    } else if (mcu->resets >= SUSPECT_RESETS) {
        snprintf(text, size, "it reset itself %" PRIu64 " times", mcu->resets);
    } else if (stall->on_bus ||
               (stall->length_ns >= NOTABLE_STALL_NS && (is_silent || stall->on_missing_part))) {
        snprintf(text, size, "%s", stall->clause);
    } else if (is_silent && status->asleep_since_ns < mcu->now_ns &&
               mcu->now_ns - status->asleep_since_ns >= NOTABLE_SLEEP_NS) {
        snprintf(text, size,
                 "it went to sleep after %.6f s, at address 0x%08" PRIX32
                 ", and nothing has woken it",
                 (double)status->asleep_since_ns / NS_PER_S, status->address);
    } else if (mcu->wiring->eeprom.was_used && !mcu->wiring->chip_has_answered) {
        snprintf(text, size,
                 "it has used its EEPROM and no LED driver yet, and can take 15 s to set that "
                 "EEPROM up");
    }
}

static void tell_of_firmware(const char *clause) {
    tell_user("the firmware %s", clause + strlen("it "));
}

// In a window the run has no end at which to explain a dark board. True once it has.
static bool explain_darkness(const core_status_t *status, const mcu_t *mcu, const stall_t *stall) {
    char ending[sizeof stall->clause];
    describe_ending(ending, sizeof ending, status, mcu, stall);
    if (!harness_saw_traffic(mcu->wiring->harness)) {
        tell_user("the firmware has sent nothing on its I2C bus so far%s%s",
                  ending[0] != '\0' ? "; " : "", ending);
        return true;
    }
    const bool may_go_on =
        (stall->on_missing_part || stall->on_bus) && stall->length_ns < SLOW_START_NS;
    if (ending[0] != '\0' && !may_go_on) {
        tell_of_firmware(ending);
        return true;
    }
    return false;
}

// Runs until the limit, or until the firmware stops or is stuck for good.
static const core_status_t *run_core(core_t *core, mcu_t *mcu, harness_t *harness,
                                     uint64_t limit_ns) {
    const core_status_t *status = core_run(core, 0);
    bool may_explain = limit_ns == TIME_LIMIT_NS;
    while (status->state == CORE_RUNNING && mcu->now_ns < limit_ns &&
           !harness_stop(harness).wanted) {
        const stall_t stall = stall_find(&status->accesses, mcu);
        if (is_stuck(&stall, ENDLESS_STALL_NS)) {
            break;
        }
        if (may_explain && mcu->now_ns >= SLOW_START_NS) {
            may_explain = !explain_darkness(status, mcu, &stall);
        }
        const uint64_t from_ns = mcu->now_ns;
        core_run(core, min_u64(from_ns + BEAT_NS, limit_ns));
        incidents_tell(status, from_ns);
        if (mcu->crystal_wanted) {
            crystal_guess(mcu, &image);
        }
        harness_wait_until(harness, min_u64(mcu->now_ns, limit_ns));
    }
    if (status->state == CORE_HALTED) {
        mcu_finish_transfer(mcu, min_u64(mcu->now_ns + LONGEST_TRANSFER_NS, limit_ns));
    }
    mcu_end_run(mcu);
    return status;
}

static int run_firmware(core_t *core, mcu_t *mcu, harness_t *harness, const options_t *options) {
    const core_status_t *status = run_core(core, mcu, harness, run_limit_ns(options));
    const bool runs_on = status->state == CORE_RUNNING;
    const bool crashed = status->state == CORE_CRASHED || status->state == CORE_UNDEFINED;
    const stall_t stall = stall_find(&status->accesses, mcu);
    if (runs_on && is_stuck(&stall, NOTABLE_STALL_NS)) {
        return refuse_with("the firmware is stuck: %s", stall.clause);
    }
    char ending[sizeof stall.clause];
    describe_ending(ending, sizeof ending, status, mcu, &stall);
    const bool is_explained = !crashed && ending[0] != '\0';
    if (is_explained && harness_saw_traffic(harness)) {
        tell_of_firmware(ending);
    }
    const run_end_t end = {.time_ns = mcu->now_ns,
                           .halted = !runs_on && !crashed,
                           .crash = crashed ? status->cause : NULL,
                           .address = status->address,
                           .bus = "I2C",
                           .hint = is_explained ? ending : NULL};
    const int result = run_finish(harness, options, &end);
    const bool is_doubtful =
        incidents_show_bug(status) ||
        (runs_on ? is_explained : mcu_holds_bus(mcu) || gave_up_on_missing_part(status, &stall));
    return result == STATUS_DONE && options->strict && is_doubtful ? STATUS_FAILED : result;
}

static pin_set_t pins_of(const model_t *model) {
    pin_set_t pins = {0};
    for (const block_t *block = model->series->blocks; block->name != NULL; block++) {
        if (block->behaviour != NULL && block->behaviour->purpose == PURPOSE_GPIO) {
            pins.ports[port_of(block)] = UINT16_MAX;
        }
    }
    return pins;
}

static int drive(harness_t *harness, const options_t *options) {
    static wiring_t wiring;
    const board_t *board = harness_sim(harness)->board;
    problem_t problem;
    const model_t *model = choose_model(&image, options, board, &problem);
    if (model == NULL) {
        return refuse(&problem);
    }
    const pin_set_t pins = pins_of(model);
    if (!wiring_open(&wiring, harness, options, &pins, model->name, &problem)) {
        return refuse(&problem);
    }
    const uint32_t crystal_hz =
        options->mcu_hz != 0 ? (uint32_t)options->mcu_hz : board->processor.clock_hz;
    mcu_t *mcu = mcu_open(model, &image, crystal_hz, &wiring);
    const core_pace_t pace = options->sim.tick ? RUN_EVERY_INSTRUCTION : SKIP_IDLE_LOOPS;
    core_t *core = mcu != NULL ? core_open(mcu, pace) : NULL;
    const int status = core != NULL ? run_firmware(core, mcu, harness, options)
                                    : refuse_with("Unicorn could not make an %s", model->name);
    core_close(core);
    mcu_close(mcu);
    return status;
}

static int run(const options_t *options) {
    const char *path = options->operands.items[0];
    problem_t problem;
    if (options->mcu_hz != 0 &&
        (options->mcu_hz < LEAST_CRYSTAL_HZ || options->mcu_hz > MOST_CRYSTAL_HZ)) {
        return refuse_with("on an STM32, --freq is the crystal's, from 1M to 50M, and the firmware "
                           "sets the core's clock; try 8M, or leave it out");
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    const int status =
        image_read(&image, path, &problem) && image_require(&image, PROCESSOR_STM32, path, &problem)
            ? with_harness_for_image(&image, options, drive)
            : refuse(&problem);
    image_free(&image);
    return status;
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
