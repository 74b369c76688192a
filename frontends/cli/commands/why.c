#include "frontends/cli/command.h"
#include "frontends/cli/input.h"
#include "sim/diagnosis/explanation.h"
#include "sim/diagnosis/led_registers.h"
#include "sim/light/look.h"
#include "traces/text.h"

typedef struct {
    const sim_t *sim;
    history_t history;
    light_t lights[MAX_CHIPS];
} enquiry_t;

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    history_observe(context, sim, event, effect);
}

static void explain_one(const enquiry_t *enquiry, led_ref_t led) {
    const light_t *light = &enquiry->lights[led.chip];
    explanation_t explanation;
    explain_led(enquiry->sim, &enquiry->history, led, light, &explanation);
    print_verdict(stdout, enquiry->sim, led, light, &explanation);
    putchar('\n');
    for (const gate_t *gate = explanation.gates; gate < explanation.gates + explanation.count;
         gate++) {
        printf("  %-6s %-21s ", gate->cause != NULL ? "CLOSED" : "ok", gate->name);
        print_gate(stdout, gate);
        putchar('\n');
    }
}

// Groups the dark LEDs by their first cause, and explains one of them that was meant to be lit.
static void explain_chip(const enquiry_t *enquiry, size_t chip) {
    const chip_config_t *config = &enquiry->sim->board->chips[chip];
    const light_t *light = &enquiry->lights[chip];
    const char *causes[LED_SLOTS];
    unsigned lit = 0;
    int example = -1;
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        causes[led] = NULL;
        lit += light->duty[led] > 0;
        if (config->fitted[led] && light->duty[led] == 0) {
            explanation_t explanation;
            explain_led(enquiry->sim, &enquiry->history, (led_ref_t){(uint8_t)chip, (uint16_t)led},
                        light, &explanation);
            const gate_t *gate = first_closed(&explanation);
            const bool meant =
                chip_led_registers(&enquiry->sim->devices[chip].chip, led).duty > 0 ||
                enquiry->history.chips[chip].strays[PAGE_PWM][led].value > 0;
            causes[led] = gate != NULL ? gate->cause : "it is at the dark end of a fade";
            example = example < 0 && meant ? (int)led : example;
        }
    }
    printf("%s@0x%02X has %u LEDs lit.\n", part_get(config->part)->name, config->address, lit);
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        const char *cause = causes[led];
        unsigned count = 0;
        for (unsigned other = led; cause != NULL && other < LED_SLOTS; other++) {
            count += causes[other] == cause;
            causes[other] = causes[other] == cause ? NULL : causes[other];
        }
        if (count > 0) {
            char name[LED_NAME_SIZE];
            led_name(part_get(config->part), led, name);
            printf("  %u dark, such as %s, because %s.\n", count, name, cause);
            example = example < 0 && lit == 0 ? (int)led : example;
        }
    }
    if (example >= 0) {
        putchar('\n');
        explain_one(enquiry, (led_ref_t){(uint8_t)chip, (uint16_t)example});
    }
}

static bool find_subject(const board_t *board, const char *name, pixel_t *subject,
                         problem_t *problem) {
    text_t y_text = text_of(name);
    uint64_t x;
    uint64_t y;
    *subject = (pixel_t){.channel_count = 1};
    if (!parse_number(text_split(&y_text, ','), INT16_MAX, &x) ||
        !parse_number(y_text, INT16_MAX, &y)) {
        return board_find_led(board, name, &subject->channels[0], problem);
    }
    const pixel_t *pixel = board_pixel_at(board, (int)x, (int)y);
    *subject = pixel != NULL ? *pixel : *subject;
    return pixel != NULL ||
           problem_set(problem, "the board has no pixel %s; replay --json lists them", name);
}

static int why(session_t *session, const options_t *options) {
    static enquiry_t enquiry;
    static listener_t listener = {.context = &enquiry.history, .on_event = on_event};
    const board_t *board = session_sim(session)->board;
    problem_t problem;
    pixel_t subject = {0};
    if (board->chip_count == 0) {
        puts("No chip is simulated, so there is nothing to explain. Name it with --chip; `is31sim "
             "check` finds traffic that went to a wrong address.");
        return STATUS_DONE;
    }
    if (options->operands.count > 1 &&
        !find_subject(board, options->operands.items[1], &subject, &problem)) {
        return refuse_with("%s", problem.message);
    }
    enquiry.sim = session_sim(session);
    sim_listen(session_sim(session), &listener);
    if (!session_run(session, options->at, &problem)) {
        return refuse(&problem);
    }
    look_board(enquiry.sim, true, enquiry.lights);
    for (size_t i = 0; i < (subject.channel_count > 0 ? subject.channel_count : board->chip_count);
         i++) {
        fputs(i > 0 ? "\n" : "", stdout);
        if (subject.channel_count > 0) {
            explain_one(&enquiry, subject.channels[i]);
        } else {
            explain_chip(&enquiry, i);
        }
    }
    return STATUS_DONE;
}

static int run(const options_t *options) {
    return with_session(options, why);
}

const command_t why_command = {.name = "why",
                               .operands = "FILE [LED | X,Y]",
                               .summary =
                                   "Explains an LED's brightness, a pixel's, or the whole picture.",
                               .example = "is31sim why capture.sr SW1-CS1",
                               .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT,
                               .min_operands = 1,
                               .max_operands = 2,
                               .run = run};
