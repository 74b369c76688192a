// Runs an experiment on the real chip, and collects the chip's answers.
//
// Each answer is also written to the recording as an `expect` line. Replaying that recording
// therefore fails exactly where the model differs from the chip.
#include <stdarg.h>
#include <string.h>

#include "frontends/hardware/answers.h"
#include "frontends/hardware/terminal.h"

// If a step ends more than this much later than it should, the computer has stalled. The
// experiment's timing then cannot be trusted, and the experiment is abandoned.
#define LONGEST_STALL_NS (250 * NS_PER_MS)

// A write of more than LONGEST_WHOLE_WRITE bytes only serves to fill registers, so it may be split
// into pieces if the adapter needs that.
enum { LONGEST_WHOLE_WRITE = 8, POLLS_PER_TIME = 200 };

typedef struct {
    real_bus_t *bus;
    uint8_t address;
    experiment_answers_t *answers;
    uint64_t start_began_ns, start_ended_ns; // when the transfer marked `start` began and ended
    exchange_result_t fault; // the bus failure that ended the run, or EXCHANGE_DONE if none
} chip_run_t;

__attribute__((format(printf, 2, 3))) static void give_up(chip_run_t *run, const char *format,
                                                          ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->answers->skip_reason, sizeof run->answers->skip_reason, format, arguments);
    va_end(arguments);
}

static bool can_continue(const chip_run_t *run) {
    return run->fault == EXCHANGE_DONE && run->answers->skip_reason[0] == '\0' &&
           !real_bus_must_stop(run->bus);
}

// ---- Transfers.

static void write_to_chip(void *context, uint8_t address, const uint8_t *bytes, size_t length) {
    chip_run_t *run = context;
    if (can_continue(run)) {
        run->fault = real_bus_exchange_in_pieces(
            run->bus, &(exchange_t){address, length, 0, bytes, NULL}, length);
    }
}

// Makes a step's transfer. A NACK is recorded as the chip's answer, and is not an error. If the
// chip has stopped answering altogether, that is noticed when the next experiment is prepared.
static void transfer(chip_run_t *run, const experiment_step_t *step, step_answer_t *answer) {
    const exchange_t exchange = {run->address, step->write_length, step->read_length, step->out,
                                 answer->bytes};
    const exchange_result_t result =
        step->write_length > LONGEST_WHOLE_WRITE
            ? real_bus_exchange_in_pieces(run->bus, &exchange, step->write_length)
            : real_bus_exchange(run->bus, &exchange);
    answer->is_nacked = result == EXCHANGE_NACKED;
    if (result == EXCHANGE_UNSUPPORTED) {
        give_up(run, "the adapter does not support a transfer that this experiment needs");
    } else if (result == EXCHANGE_FAILED) {
        run->fault = result;
    }
}

static void record_expect(chip_run_t *run, uint64_t time_ns, expect_event_t expect) {
    real_bus_record(run->bus,
                    &(event_t){.time_ns = time_ns, .kind = EVENT_EXPECT, .expect = expect});
}

static void record_answer(chip_run_t *run, const experiment_step_t *step,
                          const step_answer_t *answer) {
    const uint64_t now_ns = run->bus->ended_ns;
    if (answer->is_nacked || step->read_length == 0) {
        record_expect(run, now_ns,
                      (expect_event_t){.kind = answer->is_nacked ? EXPECT_NACK : EXPECT_ACK});
        return;
    }
    for (size_t i = 0; i < step->read_length; i++) {
        record_expect(run, now_ns,
                      (expect_event_t){.kind = EXPECT_READ,
                                       .low = {answer->bytes[i]},
                                       .read = {(uint16_t)i, (uint16_t)step->read_length}});
    }
}

// ---- Measuring times.

static void record_register(chip_run_t *run, const experiment_step_t *step, uint64_t time_ns,
                            uint8_t value) {
    const uint8_t page = part_get(run->bus->board->chips[0].part)->family->function_page;
    record_expect(
        run, time_ns,
        (expect_event_t){
            .kind = EXPECT_REG, .address = ANY_CHIP, .low = {value}, .reg = {page, step->out[0]}});
}

// Writes a measured time to the recording. The polls themselves are not recorded as transfers:
// reading a status register clears it, so they would replay correctly only if the chip's clock were
// exactly the model's. Instead, a comment summarises the polls, and `expect reg` lines check that
// the model's register changes within the tolerance of the chip's time.
static void record_time(chip_run_t *run, const experiment_step_t *step, const step_answer_t *answer,
                        uint64_t recorded_ns) {
    const uint64_t before_ns =
        run->start_ended_ns + (uint64_t)((double)answer->earliest_ns / (1 + TIME_TOLERANCE));
    if (answer->earliest_ns > 0) {
        real_bus_comment(
            run->bus,
            "Register %02Xh was polled, and still read 00h %.4f s after the timing began.",
            step->out[0], (double)answer->earliest_ns / NS_PER_S);
    }
    if (before_ns > recorded_ns) {
        record_register(run, step, before_ns, 0);
    }
    if (answer->latest_ns != NEVER) {
        const uint64_t after_ns =
            run->start_ended_ns + (uint64_t)((double)answer->latest_ns / (1 - TIME_TOLERANCE));
        real_bus_comment(run->bus,
                         "The polled register read %02Xh at most %.4f s after the timing began.",
                         answer->bytes[0], (double)answer->latest_ns / NS_PER_S);
        real_bus_sleep_until(run->bus, after_ns);
        record_register(run, step, min_u64(after_ns, real_bus_now(run->bus)), answer->bytes[0]);
    }
}

// Polls a register until it is not 00h, to measure a time. We know only that each transfer happened
// at some point during its system call, so the result is a lower and an upper bound.
static void measure_time(chip_run_t *run, const experiment_step_t *step, const step_answer_t *model,
                         step_answer_t *answer) {
    real_bus_t *bus = run->bus;
    const uint64_t model_ns = model->latest_ns != NEVER ? model->latest_ns : model->earliest_ns;
    const uint64_t recorded_ns = bus->ended_ns;
    bus->is_recording_paused = true;
    answer->latest_ns = NEVER;
    while (can_continue(run) && !answer->is_nacked && answer->latest_ns == NEVER &&
           answer->earliest_ns < 3 * model_ns) {
        transfer(run, step, answer);
        if (answer->bytes[0] != 0) {
            answer->latest_ns = bus->ended_ns - run->start_began_ns;
        } else {
            answer->earliest_ns = bus->began_ns - run->start_ended_ns;
            real_bus_sleep_until(bus, bus->began_ns + model_ns / POLLS_PER_TIME + 1);
        }
    }
    bus->is_recording_paused = false;
    const bool is_imprecise =
        answer->latest_ns != NEVER &&
        (double)(answer->latest_ns - answer->earliest_ns) > TIME_TOLERANCE * (double)model_ns;
    if (is_imprecise && answers_agree(step, model, answer)) {
        give_up(run, "the computer was too slow to measure the time precisely; try again");
    }
    if (can_continue(run) && !answer->is_nacked) {
        record_time(run, step, answer, recorded_ns);
    }
}

// ---- Steps that need the user to watch the LEDs, or to change a pin or the power.

static void ask_what_is_seen(chip_run_t *run, const experiment_step_t *step,
                             step_answer_t *answer) {
    static const char LETTERS[] = "dsc"; // the key for each sight_t, in that enum's order
    const char letter =
        terminal_ask("Are the LEDs [d]ark, lit and [s]teady, or [c]hanging? Press Enter to skip.");
    const char *place = letter != '\0' ? strchr(LETTERS, letter) : NULL;
    if (place == NULL) {
        give_up(run, "the user skipped this experiment");
        return;
    }
    answer->sight = (sight_t)(place - LETTERS);
    real_bus_comment(run->bus, "The user reported that the LEDs were %s.",
                     answer_in_words(step, answer).text);
}

static const char *instruction_for(const event_t *event) {
    if (event->kind == EVENT_POWER_CYCLE) {
        return "Switch the chip's power off for a few seconds, and on again";
    }
    if (event->pin.pin == PIN_SDB) {
        return event->pin.level ? "Let the SDB pin go high again"
                                : "Pull the SDB pin low, if your board allows that";
    }
    return event->pin.level ? "Pull the IICRST pin high, if your board allows that"
                            : "Let the IICRST pin go low again";
}

static void ask_for_manual_step(chip_run_t *run, const experiment_step_t *step) {
    char question[160];
    snprintf(question, sizeof question, "%s. Then type d for done, or just press Enter to skip.",
             instruction_for(&step->event));
    if (terminal_ask(question) != 'd') {
        give_up(run, "the user skipped this experiment");
        return;
    }
    event_t event = step->event;
    event.time_ns = real_bus_now(run->bus);
    real_bus_record(run->bus, &event);
}

// ---- Running the steps.

static void record_fault(chip_run_t *run, event_t event, bool is_cleared) {
    event.time_ns = real_bus_now(run->bus);
    event.fault.fault = is_cleared ? FAULT_NONE : event.fault.fault;
    real_bus_record(run->bus, &event);
}

static void wait_and_watch(chip_run_t *run, const experiment_step_t *step, step_answer_t *answer) {
    if (step->mark == MARK_WATCH) {
        fputs("Watch the LEDs, which may be dim.\n", stderr);
    }
    real_bus_sleep_until(run->bus, real_bus_now(run->bus) + step->wait_ns);
    if (step->mark == MARK_WATCH && can_continue(run)) {
        ask_what_is_seen(run, step, answer);
    }
}

static void take_transfer(chip_run_t *run, const experiment_step_t *step,
                          const step_answer_t *model, step_answer_t *answer) {
    transfer(run, step, answer);
    if (step->mark == MARK_START) {
        run->start_began_ns = run->bus->began_ns;
        run->start_ended_ns = run->bus->ended_ns;
    } else if (step->mark == MARK_GIVEN && can_continue(run) && !answer->is_nacked &&
               !answers_agree(step, model, answer)) {
        give_up(run, "this experiment needs %.*s", (int)step->label.length, step->label.at);
    }
}

static void take_step(chip_run_t *run, const experiment_step_t *step, const step_answer_t *model,
                      step_answer_t *answer) {
    const uint64_t due_ns = real_bus_now(run->bus) + step->wait_ns;
    if (step->mark == MARK_TIME) {
        measure_time(run, step, model, answer);
    } else if (step->kind == STEP_TRANSFER) {
        take_transfer(run, step, model, answer);
    } else if (step->kind == STEP_WAIT) {
        wait_and_watch(run, step, answer);
    } else if (step->kind == STEP_BY_HAND) {
        ask_for_manual_step(run, step);
    } else {
        record_fault(run, step->event, false);
    }
    const bool may_take_long = step->mark == MARK_TIME || step->mark == MARK_WATCH ||
                               step->kind == STEP_BY_HAND ||
                               step->write_length > LONGEST_WHOLE_WRITE;
    if (can_continue(run) && !may_take_long && real_bus_now(run->bus) > due_ns + LONGEST_STALL_NS) {
        give_up(run,
                "the computer stalled during this experiment, which spoilt its timing; try again");
    }
    answer->is_known = can_continue(run);
    if (answer->is_known &&
        (step->mark == MARK_ANSWER || (answer->is_nacked && step->mark != MARK_TIME))) {
        record_answer(run, step, answer);
    }
    if (answer->is_known && answer->is_nacked && step->mark != MARK_ANSWER) {
        give_up(run,
                "the chip did not acknowledge a transfer that the rest of the experiment needs");
    }
}

bool ask_chip(const experiment_t *experiment, real_bus_t *bus, const experiment_answers_t *model,
              experiment_answers_t *answers, problem_t *problem) {
    chip_run_t run = {.bus = bus, .address = bus->board->chips[0].address, .answers = answers};
    memset(answers, 0, sizeof *answers);
    real_bus_comment(bus, "---- %s", experiment->assumption);
    prepare_chip(experiment, &bus->board->chips[0], (driver_port_t){write_to_chip, &run});
    size_t done = 0;
    for (; done < experiment->step_count && can_continue(&run); done++) {
        take_step(&run, &experiment->steps[done], &model->steps[done], &answers->steps[done]);
    }
    for (size_t i = 0; i < done; i++) {
        if (experiment->steps[i].kind == STEP_FAULT) {
            record_fault(&run, experiment->steps[i].event, true);
        }
    }
    if (answers->skip_reason[0] != '\0') {
        real_bus_comment(bus, "The rest of this experiment was not tried: %s.",
                         answers->skip_reason);
    }
    return run.fault == EXCHANGE_DONE || real_bus_explain(bus, run.address, run.fault, problem);
}
