#include "sim/diagnosis/explanation.h"

const gate_t *first_closed(const explanation_t *explanation) {
    for (const gate_t *gate = explanation->gates; gate < explanation->gates + explanation->count;
         gate++) {
        if (gate->cause != NULL) {
            return gate;
        }
    }
    return NULL;
}

static void print_origin(FILE *out, const gate_t *gate, const char *before, const char *after) {
    if (gate->has_origin && gate->origin.line == 0) {
        fprintf(out, "%snever written%s", before, after);
    } else if (gate->has_origin) {
        fprintf(out, "%sline %u, at %.6f s%s", before, gate->origin.line,
                (double)gate->origin.time_ns / NS_PER_S, after);
    }
}

static void print_causes(FILE *out, const explanation_t *explanation, const char *subject) {
    const gate_t *const end = explanation->gates + explanation->count;
    const gate_t *first = first_closed(explanation);
    bool curable = false;
    for (const gate_t *gate = first; gate < end; gate++) {
        if (gate->cause != NULL) {
            fprintf(out, gate == first ? "%s dark because %s" : "%.0sAlso, %s", subject,
                    gate->cause);
            print_origin(out, gate, " (", ")");
            fprintf(out, ".%s%s\n", gate->near_miss[0] != '\0' ? " " : "", gate->near_miss);
            curable = curable || gate->cure[0] != '\0';
        }
    }
    fputs(curable ? "\nThese lines would cure it:\n" : "", out);
    for (const gate_t *gate = first; gate < end; gate++) {
        fputs(gate->cause != NULL ? gate->cure : "", out);
    }
}

void print_verdict(FILE *out, const sim_t *sim, led_ref_t led, const light_t *light,
                   const explanation_t *explanation) {
    char name[LED_NAME_SIZE];
    char subject[2 * LED_NAME_SIZE];
    chip_t chip;
    sim_chip(sim, led.chip, &chip);
    board_led_name(sim->board, led, name);
    snprintf(subject, sizeof subject, "%s is", name);
    if (light->duty[led.led] > 0 && sim_led_unwritten(sim, led, &chip)) {
        fprintf(
            out,
            "%s lit only by chance: the input never wrote its duty (PWM) or its on/off bit, and "
            "that RAM is random at power-on.\n",
            subject);
    } else if (light->duty[led.led] > 0) {
        fprintf(out,
                "%s lit, at duty %u and %.4g mA. If it is dark on the board, the traffic is fine: "
                "look at the LED, and at the two lines that its name gives.\n",
                subject, light->duty[led.led], light->current_ma[led.led]);
    } else if (first_closed(explanation) != NULL) {
        print_causes(out, explanation, subject);
    } else {
        fprintf(out, "%s dark in the next scan, at the dark end of a fade or a blink.\n", subject);
    }
}

void print_gate(FILE *out, const gate_t *gate) {
    fputs(gate->value, out);
    print_origin(out, gate, ": ", "");
}
