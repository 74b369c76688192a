#include "sim/diagnosis/why.h"

#include <string.h>

#include <math.h>

#include "sim/phrase.h"
#include "sim/pictures/programme.h"

typedef struct {
    const diagnosis_t *diagnosis;
    const sim_t *sim;
    led_ref_t led;
    const light_t *light;
    chip_t chip;
    phrase_t name;
    answer_t *answer;
} question_t;

static void append_origin(char *text, size_t size, const gate_t *gate, const char *before,
                          const char *after) {
    if (gate->has_origin && !has_happened(gate->origin)) {
        text_append(text, size, "%s%s%s", before, unwritten_words(gate), after);
    } else if (gate->has_origin) {
        text_append(text, size, "%sline %u, at %.6f s%s", before, gate->origin.line,
                    (double)gate->origin.time_ns / NS_PER_S, after);
    }
}

void explain_gate(const gate_t *gate, char text[ANSWER_SIZE]) {
    text[0] = '\0';
    text_append(text, ANSWER_SIZE, "%s", gate->value);
    append_origin(text, ANSWER_SIZE, gate, ": ", "");
}

void explain_cause(const finding_t *cause, char text[ANSWER_SIZE]) {
    text[0] = '\0';
    text_append(text, ANSWER_SIZE, "Likely cause, at line %u: ", cause->origin.line);
    if (cause->address != NO_ADDRESS) {
        text_append(text, ANSWER_SIZE, "0x%02X: ", cause->address);
    }
    text_append(text, ANSWER_SIZE, "%s [%s].\nFix: %s", cause->message, cause->rule->id,
                cause->fix);
}

// A mistake that lost or misplaced bytes matters to a gate unless the gate's register was written
// after it.
static bool bears_on(const question_t *question, const finding_t *finding, const gate_t *gate) {
    const history_t *history = &question->diagnosis->chips[question->led.chip].history;
    const register_history_t *reg = &history->registers[gate->bits.page][gate->bits.reg];
    const bool is_duty =
        gate->bits.mask != 0 &&
        chip_register(&question->chip, gate->bits.page, gate->bits.reg)->role == ROLE_PWM;
    const bool is_here = finding->address == question->chip.address;
    if (finding->rule == &RULES[RULE_CHIP_UNUSED] || finding->rule == &RULES[RULE_NO_PICTURES] ||
        finding->rule == &RULES[RULE_ALL_ZERO]) {
        return is_here;
    }
    if (finding->rule->traits & TRAIT_OMITS) {
        return is_here && is_duty && (!reg->drawn || reg->written_line == 0);
    }
    if (finding->rule->traits & TRAIT_MISPLACES) {
        const bool is_unheard =
            !has_happened(question->diagnosis->chips[question->led.chip].answered);
        return (is_here || finding->address == NO_ADDRESS ||
                (is_unheard && finding->rule->layer == LAYER_BUS)) &&
               (is_unheard ||
                (gate->bits.mask != 0 && (reg->written_line <= finding->last_line ||
                                          finding->rule->layer <= LAYER_BUS || !gate->is_of_led)));
    }
    return finding->explains && finding->rule->layer <= LAYER_GATES &&
           finding->rule != &RULES[RULE_NEVER_LIT] && finding->rule != &RULES[RULE_HELD_DARK] &&
           finding->rule != &RULES[RULE_MASKED_LEDS] &&
           ((gate->has_origin && gate->origin.line == finding->origin.line) ||
            (is_here && is_duty && finding->rule->layer == LAYER_DATA) ||
            (is_here && gate->state == GATE_RANDOM));
}

static const finding_t *cause_of_darkness(const question_t *question) {
    const findings_t *findings = &question->diagnosis->findings;
    const gates_t *gates = &question->answer->gates;
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count;
         finding++) {
        for (const gate_t *gate = gates->items; gate < gates->items + gates->count; gate++) {
            if (gate->state >= GATE_RANDOM &&
                (finding->severity != SEVERITY_NOTE || finding->explains) &&
                bears_on(question, finding, gate)) {
                return finding;
            }
        }
    }
    return NULL;
}

// The first finding that makes the traffic to this chip anything but fine.
static const finding_t *first_doubt(const question_t *question) {
    const findings_t *findings = &question->diagnosis->findings;
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count;
         finding++) {
        if (finding->severity != SEVERITY_NOTE && finding->rule->layer <= LAYER_DATA &&
            (finding->address == question->chip.address || finding->address == NO_ADDRESS)) {
            return finding;
        }
    }
    return NULL;
}

static void append_effects(question_t *question) {
    programme_t programme;
    programme_of(&question->chip, &programme);
    unsigned effect = 0;
    for (unsigned i = 0; i < programme.count && effect == 0; i++) {
        effect = programme.effect_of[i][question->led.led];
    }
    if (effect != 0) {
        APPEND(question->answer->headline, " Its effect is %s.", programme.effects[effect]);
    }
    if (programme.playback[0] != '\0') {
        APPEND(question->answer->headline, " The chip is set to %s.", programme.playback);
    }
}

static void append_causes(question_t *question, gate_state_t least, const char *opening) {
    answer_t *answer = question->answer;
    for (const gate_t *gate = answer->gates.items; gate < answer->gates.items + answer->gates.count;
         gate++) {
        if (gate->state >= least) {
            APPEND(answer->headline, "%s%s", opening, gate->cause);
            append_origin(answer->headline, sizeof answer->headline, gate, " (", ")");
            const bool is_new = strstr(answer->headline, gate->hint) == NULL;
            APPEND(answer->headline, "%s%s.", is_new ? ", " : "", is_new ? gate->hint : "");
            opening = "\nAlso, ";
        }
    }
}

static void append_since(question_t *question) {
    answer_t *answer = question->answer;
    const history_t *history = &question->diagnosis->chips[question->led.chip].history;
    origin_t since = {0};
    // The first gate is the address, whose line is just that of the last answer.
    for (const gate_t *gate = answer->gates.items + 1;
         gate < answer->gates.items + answer->gates.count; gate++) {
        since = gate->has_origin && is_after(gate->origin, since) ? gate->origin : since;
    }
    const origin_t written =
        history_written(history, chip_led_bits(&question->chip, question->led.led, ROLE_PWM));
    if (has_happened(since)) {
        APPEND(answer->headline, ", since line %u", since.line);
    }
    if (has_happened(since) && evidence_has_times(&question->diagnosis->evidence)) {
        APPEND(answer->headline, ", %s ago",
               phrase_duration(question->sim->now_ns - since.time_ns).text);
    }
    if (has_happened(written)) {
        APPEND(answer->headline,
               written.line == since.line ? "; nothing has written its duty since"
                                          : "; its duty was last written by line %u",
               written.line);
    }
}

static void answer_lit(question_t *question) {
    answer_t *answer = question->answer;
    const part_t *part = chip_part(&question->chip);
    const unsigned led = question->led.led;
    const finding_t *doubt = first_doubt(question);
    const bool lost_power = doubt != NULL && doubt->rule == &RULES[RULE_POWER_LOST];
    APPEND(answer->headline,
           lost_power ? "%s is probably dark on the board, as its chip seems to have lost power. "
                        "In the model, which kept its state, it"
                      : "%s",
           question->name.text);
    APPEND(answer->headline, " is lit, at duty %u and %.4g mA%s", question->light->duty[led],
           question->light->current_ma[led],
           part_assumes(part, FIGURE_CURRENT) ? " (assumed)" : "");
    append_since(question);
    APPEND(answer->headline, ".");
    append_effects(question);
    answer->cause = lost_power ? doubt : NULL;
    char assumed[EVIDENCE_TEXT_SIZE];
    const bool assumes =
        evidence_describe(&question->diagnosis->evidence,
                          TOPIC_ACKS | TOPIC_SDB | TOPIC_MESSAGES |
                              (question->diagnosis->evidence.warm ? TOPIC_START : 0),
                          assumed);
    if (assumes) {
        APPEND(answer->remark, "Assumed: %s.\n", assumed);
    }
    if (doubt != NULL && !lost_power) {
        APPEND(answer->remark,
               "If the board shows otherwise, the traffic has a fault at line %u: %s [%s].\n",
               doubt->origin.line, doubt->message, doubt->rule->id);
    } else if (doubt == NULL) {
        const led_pins_t pins = part_led_pins(part, led);
        APPEND(answer->remark,
               "If it is dark on the board, %s look at the LED and at its two pins, %s (anode) and "
               "%s (cathode).\n",
               assumes ? "check that first. Then" : "the traffic is fine:",
               phrase_pin(part, pins.anode).text, phrase_pin(part, pins.cathode).text);
    }
}

// Where the input or the bus is at fault, the model's registers say little, and writes cure
// nothing.
static void answer_dark(question_t *question) {
    answer_t *answer = question->answer;
    const bool by_chance = gates_first(&answer->gates, GATE_CLOSED) == NULL;
    answer->cause = cause_of_darkness(question);
    const rule_t *rule = answer->cause != NULL ? answer->cause->rule : NULL;
    if (rule == &RULES[RULE_STARTS_LATE]) {
        APPEND(answer->headline,
               "%s is dark only in the model, as the capture seems to begin after the chip was set "
               "up: give --warm to see what it showed.",
               question->name.text);
        return;
    }
    if (rule != NULL && rule->layer == LAYER_BUS && answer->gates.items[0].state == GATE_CLOSED) {
        APPEND(answer->headline, "%s is dark because %s.", question->name.text,
               answer->gates.items[0].cause);
        return;
    }
    APPEND(answer->headline, "%s is %s", question->name.text,
           !by_chance ? "dark"
           : question->light->duty[question->led.led] > 0
               ? "lit only by chance, and may well be dark on the board,"
               : "dark by chance, and may be lit on the board,");
    append_causes(question, by_chance ? GATE_RANDOM : GATE_CLOSED, " because ");
    find_cure(question->diagnosis, question->sim, question->led, answer->cure);
    char assumed[EVIDENCE_TEXT_SIZE];
    if (evidence_describe(&question->diagnosis->evidence, TOPIC_START | TOPIC_MESSAGES, assumed)) {
        APPEND(answer->remark, "Assumed: %s.\n", assumed);
    }
}

void explain_led(const diagnosis_t *diagnosis, const sim_t *sim, led_ref_t led,
                 const light_t *light, answer_t *answer) {
    question_t question = {diagnosis,       sim, led, light, .name = phrase_led(sim->board, led),
                           .answer = answer};
    sim_chip(sim, led.chip, &question.chip);
    answer->headline[0] = answer->remark[0] = answer->cure[0] = '\0';
    answer->cause = NULL;
    gates_of_led(diagnosis, sim, led, &question.chip, light, &answer->gates);
    const gate_t *waiting = gates_first(&answer->gates, GATE_WAITING);
    const bool is_lit = light->duty[led.led] > 0;
    if (gates_first(&answer->gates, GATE_RANDOM) != NULL ||
        (!is_lit && gates_first(&answer->gates, GATE_CLOSED) != NULL)) {
        answer_dark(&question);
    } else if (is_lit) {
        answer_lit(&question);
    } else {
        APPEND(answer->headline, "%s is dark just now, and needs no cure: %s.", question.name.text,
               waiting != NULL ? waiting->cause : "it is at the dark end of a fade");
        append_effects(&question);
    }
}

static const char *name_of_mix(const unsigned duties[3]) {
    static const char *const HUES[] = {"red",   "orange",     "yellow",  "yellow-green",
                                       "green", "blue-green", "cyan",    "azure",
                                       "blue",  "violet",     "magenta", "pink"};
    enum { HUE_COUNT = sizeof HUES / sizeof HUES[0] };
    const double red = duties[0];
    const double green = duties[1];
    const double blue = duties[2];
    const double most = fmax(red, fmax(green, blue));
    if (most == 0 || fmin(red, fmin(green, blue)) > 0.75 * most) {
        return most == 0 ? "dark" : "white";
    }
    const double turns = atan2(sqrt(3) * (green - blue), 2 * red - green - blue) / (2 * M_PI);
    return HUES[lround((turns + 1) * HUE_COUNT) % HUE_COUNT];
}

void explain_pixel(const board_t *board, const pixel_t *pixel, const light_t *lights,
                   char text[SENTENCE_SIZE]) {
    unsigned duties[3] = {0};
    for (size_t i = 0; i < pixel->channel_count; i++) {
        duties[i] = lights[pixel->channels[i].chip].duty[pixel->channels[i].led];
    }
    const led_ref_t led = pixel->channels[0];
    text[0] = '\0';
    if (pixel->channel_count == 1) {
        text_append(text, SENTENCE_SIZE, "Pixel %d,%d is %s (duty %u).", pixel->x, pixel->y,
                    duties[0] > 0 ? colour_name(board->chips[led.chip].colour[led.led]) : "dark",
                    duties[0]);
    } else {
        text_append(text, SENTENCE_SIZE, "Pixel %d,%d is %s (red %u, green %u, blue %u).", pixel->x,
                    pixel->y, name_of_mix(duties), duties[0], duties[1], duties[2]);
    }
}
