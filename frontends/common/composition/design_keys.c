#include "frontends/common/composition/design_keys.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/suggestion.h"
#include "base/units.h"
#include "frontends/common/composition/led_choice.h"

#define LONGEST_TIME_NS (3600 * NS_PER_S)
#define DEFAULT_BLINK_NS (540 * NS_PER_MS)

typedef enum { VALUE_TIME, VALUE_LOOPS, VALUE_WORD, VALUE_LEDS, VALUE_COLOUR } effect_value_kind_t;

// One KEY of an option's KEY=VALUE list: its name, its type, and where to store its value.
typedef struct {
    const char *name;
    effect_value_kind_t kind;
    optional_t *number;
    // For VALUE_WORD, the allowed words, separated by |. The value stored is the word's position in
    // this list.
    const char *words;
} effect_key_t;

typedef struct {
    const effect_key_t *keys; // The keys that the option accepts, ended by one with a null name.
    text_t leds, colour;
} effect_parser_t;

static bool parse_word(text_t value, const char *words, uint64_t *number) {
    text_t rest = text_of(words);
    for (*number = 0; rest.length > 0; ++*number) {
        const text_t word = text_split(&rest, '|');
        if (word.length == value.length && strncmp(word.at, value.at, word.length) == 0) {
            return true;
        }
    }
    return false;
}

static bool parse_time(text_t value, uint64_t *ns) {
    *ns = 0;
    return text_is(value, "0") || (parse_duration(value, ns) && *ns <= LONGEST_TIME_NS);
}

static bool take_value(effect_parser_t *parser, const effect_key_t *key, text_t value,
                       problem_t *problem) {
    if (key->kind == VALUE_LEDS || key->kind == VALUE_COLOUR) {
        text_t *kept = key->kind == VALUE_LEDS ? &parser->leds : &parser->colour;
        if (kept->at != NULL) {
            return problem_set(problem,
                               "%s= appears twice; use it once, and to choose several LEDs or "
                               "colours join them with +, as in leds=red+blue",
                               key->name);
        }
        *kept = value;
        return true;
    }
    if (key->number->is_given) {
        return problem_set(problem, "%s= appears twice; use it only once", key->name);
    }
    key->number->is_given = true;
    uint64_t *number = &key->number->value;
    switch (key->kind) {
    case VALUE_TIME:
        return parse_time(value, number) ||
               problem_set(problem,
                           "%s= takes a time with a unit, such as 840ms or 1.68s, of at most an "
                           "hour, not '%.*s'",
                           key->name, TEXT_ARGS(value));
    case VALUE_LOOPS:
        return text_is(value, "endless") ||
               (parse_digits(value, 10, number) && *number <= UINT16_MAX) ||
               problem_set(problem,
                           "loops= takes a number from 0 to 65535, or the word endless, not '%.*s'",
                           TEXT_ARGS(value));
    default:
        return parse_word(value, key->words, number) ||
               problem_set(problem, "%s= takes one of %s, not '%.*s'", key->name, key->words,
                           TEXT_ARGS(value));
    }
}

static const effect_key_t *find_key(const effect_parser_t *parser, text_t name) {
    name = text_is(name, "color") ? text_of("colour") : name;
    for (const effect_key_t *key = parser->keys; key->name != NULL; key++) {
        if (text_is(name, key->name)) {
            return key;
        }
    }
    return NULL;
}

static bool reject_key(const effect_parser_t *parser, text_t name, problem_t *problem) {
    suggestion_t suggestion = {.typed = name};
    problem_set(problem, "there is no key '%.*s'; write KEY=VALUE, where KEY is one of",
                TEXT_ARGS(name));
    for (const effect_key_t *key = parser->keys; key->name != NULL; key++) {
        suggestion_consider(&suggestion, key->name);
        APPEND(problem->message, "%s %s", key == parser->keys ? "" : ",", key->name);
    }
    if (suggestion.best != NULL) {
        APPEND(problem->message, "; did you mean %s?", suggestion.best);
    }
    return false;
}

// Removes the first KEY=VALUE item from `rest`, and returns it. A value may itself contain commas,
// as in leds=4,2 or the mistaken rise=1,68s. So an item ends only at a comma that is followed by
// another key and its =.
static text_t take_item(text_t *rest) {
    const char *start = rest->at;
    text_t last = text_split(rest, ',');
    for (text_t ahead = *rest; ahead.length > 0; *rest = ahead) {
        const text_t next = text_split(&ahead, ',');
        if (text_has(next, "=")) {
            break;
        }
        last = next;
    }
    return (text_t){start, (size_t)(last.at + last.length - start)};
}

// Parses one option's KEY=VALUE list. Pass null as `leds` if the option has no leds= and colour=
// keys.
static bool parse_effect(const char *text, const effect_key_t *keys, const board_t *board,
                         led_set_t *leds, problem_t *problem) {
    effect_parser_t parser = {.keys = keys};
    for (text_t rest = text_of(text); rest.length > 0;) {
        text_t value = take_item(&rest);
        const bool has_value = text_has(value, "=");
        const text_t name = text_trim(text_split(&value, '='));
        const effect_key_t *key = find_key(&parser, name);
        if (key == NULL || !has_value) {
            return key == NULL ? reject_key(&parser, name, problem)
                               : problem_set(problem, "%s needs a value; write %s=VALUE", key->name,
                                             key->name);
        }
        if (!take_value(&parser, key, text_trim(value), problem)) {
            return false;
        }
    }
    return leds == NULL || choose_leds(leds, board, parser.leds, parser.colour, problem);
}

static bool parse_breath(breath_design_t *breath, const char *text, const board_t *board,
                         problem_t *problem) {
    optional_t *knobs = breath->knobs;
    const effect_key_t keys[] = {
        {knob_name(KNOB_RISE), VALUE_TIME, &knobs[KNOB_RISE], NULL},
        {knob_name(KNOB_HOLD), VALUE_TIME, &knobs[KNOB_HOLD], NULL},
        {knob_name(KNOB_FALL), VALUE_TIME, &knobs[KNOB_FALL], NULL},
        {knob_name(KNOB_OFF), VALUE_TIME, &knobs[KNOB_OFF], NULL},
        {knob_name(KNOB_LOOPS), VALUE_LOOPS, &knobs[KNOB_LOOPS], NULL},
        {knob_name(KNOB_BEGIN), VALUE_WORD, &knobs[KNOB_BEGIN], "rise|hold|fall|off"},
        {knob_name(KNOB_END), VALUE_WORD, &knobs[KNOB_END], "off|on"},
        {"interrupt", VALUE_WORD, &breath->interrupt, "off|on|pulse"},
        {"leds", VALUE_LEDS, NULL, NULL},
        {"colour", VALUE_COLOUR, NULL, NULL},
        {0}};
    return parse_effect(text, keys, board, &breath->leds, problem);
}

static bool parse_blink(design_t *design, const char *text, const board_t *board,
                        problem_t *problem) {
    const effect_key_t keys[] = {{"period", VALUE_TIME, &design->blink_period_ns, NULL},
                                 {"leds", VALUE_LEDS, NULL, NULL},
                                 {"colour", VALUE_COLOUR, NULL, NULL},
                                 {0}};
    const bool is_valid = parse_effect(text, keys, board, &design->blinking, problem);
    if (!design->blink_period_ns.is_given) {
        design->blink_period_ns = (optional_t){true, DEFAULT_BLINK_NS};
    }
    return is_valid;
}

static bool parse_movie(design_t *design, const char *text, problem_t *problem) {
    const effect_key_t keys[] = {{"frame", VALUE_TIME, &design->picture_ns, NULL},
                                 {"loops", VALUE_LOOPS, &design->loops, NULL},
                                 {0}};
    design->forbids_movie = strcmp(text, "off") == 0;
    design->wants_movie = !design->forbids_movie;
    return design->forbids_movie || parse_effect(text, keys, NULL, NULL, problem);
}

static bool prefix_with_option(const char *option, problem_t *problem) {
    return problem_set(problem, "%s: %s", option, problem->message);
}

// Rejects interrupt= on an endless breath. The interrupt marks the end of the last loop, so it
// would never come.
static bool check_ending(const breath_design_t *breath, const design_t *design,
                         problem_t *problem) {
    const bool ends = breath->knobs[KNOB_LOOPS].value > 0 || design->loops.value > 0;
    return ends || breath->interrupt.value == INTERRUPT_NONE ||
           problem_set(problem,
                       "interrupt= has no effect on an endless breath, because the interrupt comes "
                       "after the last loop; add a count, such as loops=3");
}

bool design_from_options(design_t *design, const design_options_t *options, const board_t *board,
                         problem_t *problem) {
    memset(design, 0, sizeof *design);
    design->brightness = options->brightness;
    design->bus_hz = options->bus_hz > 0 ? options->bus_hz : DEFAULT_BUS_HZ;
    design->max_burst = options->max_burst > 0 ? (size_t)options->max_burst : LONGEST_BURST;
    if (options->movie != NULL && !parse_movie(design, options->movie, problem)) {
        return prefix_with_option("--movie", problem);
    }
    if (options->blink != NULL && !parse_blink(design, options->blink, board, problem)) {
        return prefix_with_option("--blink", problem);
    }
    if (options->breaths.count > MAX_BREATHS) {
        return problem_set(problem,
                           "--breathe can be used at most %d times, because no chip can run more "
                           "breaths than that",
                           MAX_BREATHS);
    }
    for (; design->breath_count < options->breaths.count; design->breath_count++) {
        breath_design_t *breath = &design->breaths[design->breath_count];
        if (!parse_breath(breath, options->breaths.items[design->breath_count], board, problem) ||
            !check_ending(breath, design, problem)) {
            return prefix_with_option("--breathe", problem);
        }
    }
    if (options->pictures_per_second > 0) {
        if (design->picture_ns.is_given) {
            return problem_set(problem, "--fps and --movie frame= both set how long each picture "
                                        "is shown; use only one of them");
        }
        design->picture_ns =
            (optional_t){true, (uint64_t)llround(NS_PER_S / options->pictures_per_second)};
    }
    return true;
}
