// What the real chip answers in an experiment.
//
// The record gets each answer as an `expect` line, so `replay` fails on it just where the model
// differs from the chip.
#include <stdarg.h>
#include <string.h>

#include "frontends/hardware/answers.h"
#include "frontends/hardware/terminal.h"

// An experiment allows for the computer to be this late with a step.
#define LONGEST_STALL_NS (250 * NS_PER_MS)

// A longer write is only there to fill registers, and may go out in pieces.
enum { LONGEST_WHOLE_WRITE = 8, POLLS_PER_TIME = 200 };

typedef struct {
    real_bus_t *bus;
    uint8_t address;
    answers_t *answers;
    uint64_t start_began_ns, start_ended_ns; // the transfer that a time is counted from
    exchange_result_t fault;                 // EXCHANGE_DONE while there is none
} chip_run_t;

__attribute__((format(printf, 2, 3))) static void give_up(chip_run_t *run, const char *format,
                                                          ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->answers->obstacle, sizeof run->answers->obstacle, format, arguments);
    va_end(arguments);
}

static bool goes_on(const chip_run_t *run) {
    return run->fault == EXCHANGE_DONE && run->answers->obstacle[0] == '\0' &&
           !real_bus_must_stop(run->bus);
}

// ---- Transfers.

static void write_to_chip(void *context, uint8_t address, const uint8_t *bytes, size_t length) {
    chip_run_t *run = context;
    if (goes_on(run)) {
        run->fault = real_bus_exchange_in_pieces(
            run->bus, &(exchange_t){address, length, 0, bytes, NULL}, length);
    }
}

// A refusal is an answer. A chip that has gone for good shows when the next experiment is prepared.
static void transfer(chip_run_t *run, const step_t *step, answer_t *answer) {
    const exchange_t exchange = {run->address, step->write_length, step->read_length, step->out,
                                 answer->bytes};
    const exchange_result_t result =
        step->write_length > LONGEST_WHOLE_WRITE
            ? real_bus_exchange_in_pieces(run->bus, &exchange, step->write_length)
            : real_bus_exchange(run->bus, &exchange);
    answer->is_refused = result == EXCHANGE_REFUSED;
    if (result == EXCHANGE_UNSUPPORTED) {
        give_up(run, "the adapter cannot make one of its transfers");
    } else if (result == EXCHANGE_FAILED) {
        run->fault = result;
    }
}

static void record_expect(chip_run_t *run, uint64_t time_ns, expect_event_t expect) {
    real_bus_record(run->bus,
                    &(event_t){.time_ns = time_ns, .kind = EVENT_EXPECT, .expect = expect});
}

static void record_answer(chip_run_t *run, const step_t *step, const answer_t *answer) {
    const uint64_t now_ns = run->bus->ended_ns;
    if (answer->is_refused || step->read_length == 0) {
        record_expect(run, now_ns,
                      (expect_event_t){.kind = answer->is_refused ? EXPECT_NACK : EXPECT_ACK});
        return;
    }
    for (size_t i = 0; i < step->read_length; i++) {
        record_expect(run, now_ns,
                      (expect_event_t){.kind = EXPECT_READ,
                                       .low = {answer->bytes[i]},
                                       .read = {(uint16_t)i, (uint16_t)step->read_length}});
    }
}

// ---- Times.

static void record_register(chip_run_t *run, const step_t *step, uint64_t time_ns, uint8_t value) {
    const uint8_t page = part_get(run->bus->board->chips[0].part)->family->function_page;
    record_expect(
        run, time_ns,
        (expect_event_t){
            .kind = EXPECT_REG, .address = ANY_CHIP, .low = {value}, .reg = {page, step->out[0]}});
}

// Reading a status register clears it, so a replay of the polls would fit only a chip with just the
// model's clock. The record gives them as a comment. Its `expect` lines then say that the model's
// register changes within the tolerance of the chip's time.
static void record_time(chip_run_t *run, const step_t *step, const answer_t *answer,
                        uint64_t recorded_ns) {
    const uint64_t before_ns =
        run->start_ended_ns + (uint64_t)((double)answer->earliest_ns / (1 + TIME_TOLERANCE));
    if (answer->earliest_ns > 0) {
        real_bus_comment(run->bus, "Polls of %02Xh read 00h until %.4f s after the start.",
                         step->out[0], (double)answer->earliest_ns / NS_PER_S);
    }
    if (before_ns > recorded_ns) {
        record_register(run, step, before_ns, 0);
    }
    if (answer->latest_ns != NEVER) {
        const uint64_t after_ns =
            run->start_ended_ns + (uint64_t)((double)answer->latest_ns / (1 - TIME_TOLERANCE));
        real_bus_comment(run->bus, "A poll read %02Xh by %.4f s after the start.", answer->bytes[0],
                         (double)answer->latest_ns / NS_PER_S);
        real_bus_sleep_until(run->bus, after_ns);
        record_register(run, step, min_u64(after_ns, real_bus_now(run->bus)), answer->bytes[0]);
    }
}

// The host knows only that each transfer took place at some moment of its system call. So a time
// has an earliest and a latest value.
static void measure_time(chip_run_t *run, const step_t *step, const answer_t *model,
                         answer_t *answer) {
    real_bus_t *bus = run->bus;
    const uint64_t model_ns = model->latest_ns != NEVER ? model->latest_ns : model->earliest_ns;
    const uint64_t recorded_ns = bus->ended_ns;
    bus->is_recording_paused = true;
    answer->latest_ns = NEVER;
    while (goes_on(run) && !answer->is_refused && answer->latest_ns == NEVER &&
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
    const bool is_vague =
        answer->latest_ns != NEVER &&
        (double)(answer->latest_ns - answer->earliest_ns) > TIME_TOLERANCE * (double)model_ns;
    if (is_vague && answers_agree(step, model, answer)) {
        give_up(run, "the computer was too slow to time it; try again");
    }
    if (goes_on(run) && !answer->is_refused) {
        record_time(run, step, answer, recorded_ns);
    }
}

// ---- A person's eyes and hands.

static void ask_what_is_seen(chip_run_t *run, const step_t *step, answer_t *answer) {
    static const char LETTERS[] = "dsc"; // in the order of sight_t
    const char letter =
        terminal_ask("Are they [d]ark, lit and [s]teady, or [c]hanging? Enter skips this.");
    const char *place = letter != '\0' ? strchr(LETTERS, letter) : NULL;
    if (place == NULL) {
        give_up(run, "it was skipped");
        return;
    }
    answer->sight = (sight_t)(place - LETTERS);
    real_bus_comment(run->bus, "The user saw the LEDs %s.", answer_in_words(step, answer).text);
}

static const char *instruction_for(const event_t *event) {
    if (event->kind == EVENT_POWER_CYCLE) {
        return "Switch the chip's power off for a few seconds, and on again";
    }
    if (event->pin.pin == PIN_SDB) {
        return event->pin.level ? "Let the SDB pin go high again"
                                : "Take the SDB pin low, if the board lets you";
    }
    return event->pin.level ? "Take the IICRST pin high, if the board lets you"
                            : "Let the IICRST pin go low again";
}

static void ask_for_a_hand(chip_run_t *run, const step_t *step) {
    char question[160];
    snprintf(question, sizeof question, "%s, and then type d for done. Enter skips this.",
             instruction_for(&step->event));
    if (terminal_ask(question) != 'd') {
        give_up(run, "it was skipped");
        return;
    }
    event_t event = step->event;
    event.time_ns = real_bus_now(run->bus);
    real_bus_record(run->bus, &event);
}

// ---- Steps.

static void record_fault(chip_run_t *run, event_t event, bool is_cleared) {
    event.time_ns = real_bus_now(run->bus);
    event.fault.fault = is_cleared ? FAULT_NONE : event.fault.fault;
    real_bus_record(run->bus, &event);
}

static void wait_and_watch(chip_run_t *run, const step_t *step, answer_t *answer) {
    if (step->mark == MARK_WATCH) {
        fputs("Watch the LEDs, which may be dim.\n", stderr);
    }
    real_bus_sleep_until(run->bus, real_bus_now(run->bus) + step->wait_ns);
    if (step->mark == MARK_WATCH && goes_on(run)) {
        ask_what_is_seen(run, step, answer);
    }
}

static void take_transfer(chip_run_t *run, const step_t *step, const answer_t *model,
                          answer_t *answer) {
    transfer(run, step, answer);
    if (step->mark == MARK_START) {
        run->start_began_ns = run->bus->began_ns;
        run->start_ended_ns = run->bus->ended_ns;
    } else if (step->mark == MARK_GIVEN && goes_on(run) && !answer->is_refused &&
               !answers_agree(step, model, answer)) {
        give_up(run, "it needs %.*s", (int)step->label.length, step->label.at);
    }
}

static void take_step(chip_run_t *run, const step_t *step, const answer_t *model,
                      answer_t *answer) {
    const uint64_t due_ns = real_bus_now(run->bus) + step->wait_ns;
    if (step->mark == MARK_TIME) {
        measure_time(run, step, model, answer);
    } else if (step->kind == STEP_TRANSFER) {
        take_transfer(run, step, model, answer);
    } else if (step->kind == STEP_WAIT) {
        wait_and_watch(run, step, answer);
    } else if (step->kind == STEP_BY_HAND) {
        ask_for_a_hand(run, step);
    } else {
        record_fault(run, step->event, false);
    }
    const bool has_own_pace = step->mark == MARK_TIME || step->mark == MARK_WATCH ||
                              step->kind == STEP_BY_HAND ||
                              step->write_length > LONGEST_WHOLE_WRITE;
    if (goes_on(run) && !has_own_pace && real_bus_now(run->bus) > due_ns + LONGEST_STALL_NS) {
        give_up(run, "the computer stalled in the middle of it; try again");
    }
    answer->is_known = goes_on(run);
    if (answer->is_known &&
        (step->mark == MARK_ANSWER || (answer->is_refused && step->mark != MARK_TIME))) {
        record_answer(run, step, answer);
    }
    if (answer->is_known && answer->is_refused && step->mark != MARK_ANSWER) {
        give_up(run, "the chip refused a transfer that the rest depends on");
    }
}

bool ask_chip(const experiment_t *experiment, real_bus_t *bus, const answers_t *model,
              answers_t *answers, problem_t *problem) {
    chip_run_t run = {.bus = bus, .address = bus->board->chips[0].address, .answers = answers};
    memset(answers, 0, sizeof *answers);
    real_bus_comment(bus, "---- %s", experiment->assumption);
    prepare_chip(experiment, &bus->board->chips[0], (driver_port_t){write_to_chip, &run});
    size_t done = 0;
    for (; done < experiment->step_count && goes_on(&run); done++) {
        take_step(&run, &experiment->steps[done], &model->steps[done], &answers->steps[done]);
    }
    for (size_t i = 0; i < done; i++) {
        if (experiment->steps[i].kind == STEP_FAULT) {
            record_fault(&run, experiment->steps[i].event, true);
        }
    }
    if (answers->obstacle[0] != '\0') {
        real_bus_comment(bus, "The rest was not tried: %s.", answers->obstacle);
    }
    return run.fault == EXCHANGE_DONE || real_bus_explain(bus, run.address, run.fault, problem);
}
