#include "frontends/session/report/difference.h"

#include <inttypes.h>
#include <string.h>

#include "sim/phrase.h"
#include "sim/report/findings.h"
#include "sim/report/json.h"

static const char *const KEYS[SIDES] = {"a", "b"};

enum { LEDS_SHOWN = 10, PLACES = MAX_PICTURES * MAX_LEDS };

// The first place, of an LED in a frame, from `place` on where the pictures differ; or PLACES.
static unsigned next_difference(const comparison_result_t *result, unsigned place) {
    while (place < PLACES &&
           same_led(result->pictures[0], result->pictures[1], place / MAX_LEDS, place % MAX_LEDS)) {
        place++;
    }
    return place;
}

static unsigned count_differences(const comparison_result_t *result) {
    unsigned count = 0;
    for (unsigned place = 0; (place = next_difference(result, place)) < PLACES; place++) {
        count++;
    }
    return count;
}

static phrase_t name_at(const comparison_result_t *result, unsigned place) {
    char name[LED_NAME_SIZE];
    phrase_t phrase = {""};
    led_name(result->part, place % MAX_LEDS, name);
    APPEND(phrase.text, "0x%02X:%s", result->address, name);
    return phrase;
}

static void print_led(FILE *out, const comparison_result_t *result, unsigned place) {
    fprintf(out, "  %-14s", name_at(result, place).text);
    if (result->pictures[0]->frame_count > 1 || result->pictures[1]->frame_count > 1) {
        fprintf(out, " in frame %u of the movie:", place / MAX_LEDS);
    }
    for (size_t side = 0; side < SIDES; side++) {
        const led_look_t led = result->pictures[side]->frames[place / MAX_LEDS][place % MAX_LEDS];
        fprintf(out, "%s duty %3u, %.4g mA%s", side > 0 ? "  against " : "", led.duty,
                (double)led.current_ma, part_mark(result->part, FIGURE_CURRENT));
        fprintf(out, led.effect != 0 ? " (%s)" : "%s", result->pictures[side]->effects[led.effect]);
    }
    fputc('\n', out);
}

static void print_side(FILE *out, const comparison_result_t *result, size_t side,
                       const char *name) {
    const appearance_t *picture = result->pictures[side];
    const origin_t origin = picture->settled.origin;
    problem_t line;
    if (!has_happened(origin)) {
        problem_set(&line, "  %s never lights this chip", name);
    } else {
        problem_set(&line,
                    result->has_next[side]
                        ? "  %s shows it from line %u, at %.6f s"
                        : "  %s has no more pictures after that of line %u, at %.6f s",
                    name, origin.line, (double)origin.time_ns / NS_PER_S);
    }
    const bool plays_otherwise =
        strcmp(picture->playback, result->pictures[1 - side]->playback) != 0;
    fprintf(out, plays_otherwise && picture->playback[0] != '\0' ? "%s, set to %s\n" : "%s\n",
            line.message, picture->playback);
}

static void print_difference(FILE *out, const comparison_result_t *result,
                             session_t *const sessions[SIDES]) {
    const unsigned count = count_differences(result);
    fprintf(out, "Picture %" PRIu64 " of 0x%02X differs, in %s:\n", result->number, result->address,
            count > 0 ? phrase_count(count, "LED").text : "how it is played");
    for (size_t side = 0; side < SIDES; side++) {
        print_side(out, result, side, session_input(sessions[side])->name);
    }
    unsigned place = 0;
    for (unsigned shown = 0;
         shown < LEDS_SHOWN && (place = next_difference(result, place)) < PLACES; shown++) {
        print_led(out, result, place++);
    }
    fprintf(out, "Before it, %s matched.\n",
            phrase_count(result->compared, "settled picture").text);
}

void difference_print(FILE *out, const comparison_result_t *result,
                      session_t *const sessions[SIDES]) {
    if (result->differs) {
        print_difference(out, result, sessions);
    } else {
        fprintf(out, "Both show the same %s, on %s",
                phrase_count(result->compared, "settled picture").text,
                phrase_count(result->chip_count, "chip").text);
        fprintf(out, result->with_effects > 0 ? ", with the same effects in %" PRIu64 ".\n" : ".\n",
                result->with_effects);
    }
    if (result->passed_over > 0) {
        fprintf(out,
                "Passed over: %s that only one input shows, briefly, on the way to its next.\n",
                phrase_count(result->passed_over, "partial picture").text);
    }
    for (size_t side = 0; side < SIDES; side++) {
        const evidence_t evidence = session_evidence(sessions[side]);
        problem_t opening;
        problem_set(&opening, "Assumed of %s:", session_input(sessions[side])->name);
        evidence_print(out, &evidence, TOPIC_START | TOPIC_MESSAGES, opening.message);
    }
}

static void add_side(cJSON *entry, const comparison_result_t *result, size_t side) {
    const appearance_t *picture = result->pictures[side];
    cJSON_AddBoolToObject(entry, "has_picture", result->has_next[side]);
    json_add_integer(entry, "line", picture->settled.origin.line);
    json_add_integer(entry, "time_ns", picture->settled.origin.time_ns);
    json_add_text(entry, "playback", picture->playback);
}

static void add_difference(cJSON *entry, const comparison_result_t *result) {
    json_add_address(entry, result->address);
    json_add_integer(entry, "picture", result->number);
    for (size_t side = 0; side < SIDES; side++) {
        add_side(cJSON_AddObjectToObject(entry, KEYS[side]), result, side);
    }
    cJSON *leds = cJSON_AddArrayToObject(entry, "leds");
    for (unsigned place = 0; (place = next_difference(result, place)) < PLACES; place++) {
        cJSON *one = json_append(leds);
        json_add_text(one, "led", name_at(result, place).text);
        json_add_integer(one, "frame", place / MAX_LEDS);
        for (size_t side = 0; side < SIDES; side++) {
            const led_look_t led =
                result->pictures[side]->frames[place / MAX_LEDS][place % MAX_LEDS];
            cJSON *look = cJSON_AddObjectToObject(one, KEYS[side]);
            json_add_integer(look, "duty", led.duty);
            json_add_real(look, "current_ma", led.current_ma);
            json_add_text(look, "effect", result->pictures[side]->effects[led.effect]);
        }
    }
}

bool difference_print_json(FILE *out, const comparison_result_t *result,
                           session_t *const sessions[SIDES], problem_t *problem) {
    cJSON *root = cJSON_CreateObject();
    cJSON_AddBoolToObject(root, "same", !result->differs);
    json_add_integer(root, "pictures_compared", result->compared);
    json_add_integer(root, "pictures_with_effects", result->with_effects);
    json_add_integer(root, "pictures_passed_over", result->passed_over);
    json_add_integer(root, "chips_compared", result->chip_count);
    if (result->differs) {
        add_difference(cJSON_AddObjectToObject(root, "difference"), result);
    } else {
        cJSON_AddNullToObject(root, "difference");
    }
    cJSON *both = cJSON_AddObjectToObject(root, "evidence");
    for (size_t side = 0; side < SIDES; side++) {
        const evidence_t evidence = session_evidence(sessions[side]);
        evidence_add_json(both, KEYS[side], &evidence);
    }
    const bool printed = json_print(out, root, problem);
    cJSON_Delete(root);
    return printed;
}
