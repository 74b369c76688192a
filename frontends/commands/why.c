#include <string.h>

#include "frontends/cli/command.h"
#include "frontends/cli/session.h"
#include "sim/explain/why.h"
#include "sim/look.h"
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

static const gate_t *first_closed(const explanation_t *explanation) {
    for (const gate_t *gate = explanation->gates; gate < explanation->gates + explanation->count;
         gate++) {
        if (gate->cause != NULL) {
            return gate;
        }
    }
    return NULL;
}

static void print_origin(const gate_t *gate, const char *before, const char *after) {
    if (gate->has_origin && gate->origin.line == 0) {
        printf("%snever written%s", before, after);
    } else if (gate->has_origin) {
        printf("%sline %u, at %.6f s%s", before, gate->origin.line,
               (double)gate->origin.time_ns / NS_PER_S, after);
    }
}

static void print_causes(const explanation_t *explanation, const char *subject) {
    const gate_t *const end = explanation->gates + explanation->count;
    const gate_t *first = first_closed(explanation);
    bool curable = false;
    for (const gate_t *gate = first; gate < end; gate++) {
        if (gate->cause != NULL) {
            printf(gate == first ? "%s dark because %s" : "%.0sAlso, %s", subject, gate->cause);
            print_origin(gate, " (", ")");
            printf(".%s%s\n", gate->near_miss[0] != '\0' ? " " : "", gate->near_miss);
            curable = curable || gate->cure[0] != '\0';
        }
    }
    fputs(curable ? "\nThese lines would cure it:\n" : "", stdout);
    for (const gate_t *gate = first; gate < end; gate++) {
        fputs(gate->cause != NULL ? gate->cure : "", stdout);
    }
}

static void explain_one(const enquiry_t *enquiry, led_ref_t led) {
    const light_t *light = &enquiry->lights[led.chip];
    explanation_t explanation;
    char name[LED_NAME_SIZE];
    char subject[2 * LED_NAME_SIZE];
    explain_led(enquiry->sim, &enquiry->history, led, light, &explanation);
    chip_t chip;
    sim_chip(enquiry->sim, led.chip, &chip);
    board_led_name(enquiry->sim->board, led, name);
    snprintf(subject, sizeof subject, "%s is", name);
    if (light->duty[led.led] > 0 && sim_led_unwritten(enquiry->sim, led, &chip)) {
        printf("%s lit only by chance: the input never wrote its duty (PWM) or its on/off bit, and "
               "that RAM is random at power-on.\n",
               subject);
    } else if (light->duty[led.led] > 0) {
        printf("%s lit, at duty %u and %.4g mA. If it is dark on the board, the traffic is fine: "
               "look at the LED, and at the two lines that its name gives.\n",
               subject, light->duty[led.led], light->current_ma[led.led]);
    } else if (first_closed(&explanation) != NULL) {
        print_causes(&explanation, subject);
    } else {
        printf("%s dark in the next scan, at the dark end of a fade or a blink.\n", subject);
    }
    putchar('\n');
    for (const gate_t *gate = explanation.gates; gate < explanation.gates + explanation.count;
         gate++) {
        printf("  %-6s %-21s %s", gate->cause != NULL ? "CLOSED" : "ok", gate->name, gate->value);
        print_origin(gate, ": ", "");
        putchar('\n');
    }
}

// Groups the dark LEDs by their first cause, and explains one of them that was meant to be lit.
static void explain_chip(const enquiry_t *enquiry, size_t chip) {
    const chip_config_t *config = &enquiry->sim->board->chips[chip];
    const light_t *light = &enquiry->lights[chip];
    const char *causes[MAX_LEDS];
    unsigned lit = 0;
    int example = -1;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        causes[led] = NULL;
        lit += light->duty[led] > 0;
        if (config->fitted[led] && light->duty[led] == 0) {
            explanation_t explanation;
            explain_led(enquiry->sim, &enquiry->history, (led_ref_t){(uint8_t)chip, (uint8_t)led},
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
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        const char *cause = causes[led];
        unsigned count = 0;
        for (unsigned other = led; cause != NULL && other < MAX_LEDS; other++) {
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
        explain_one(enquiry, (led_ref_t){(uint8_t)chip, (uint8_t)example});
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
