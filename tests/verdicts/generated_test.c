// The diagnosis, held against generated firmware. IS31SIM_ROUNDS multiplies the number of cases.
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"
#include "tests/verdicts/generator.h"

#define ON(kind) (1U << (kind))
#define LOCKED (ON(CHIP_3733) | ON(CHIP_3741A))
#define MASKED (ON(CHIP_3733) | ON(CHIP_3731) | ON(CHIP_SNLED))
#define PAGED (ON(CHIP_3733) | ON(CHIP_SNLED))
#define ALL (MASKED | ON(CHIP_3741A))

// What `why` must make of an LED.
typedef enum {
    STAYS_LIT, // the mistake does not darken it
    BY_GATE,   // it is dark, and `why` gives the gate that the finding names, and a cure
    BY_CAUSE,  // it is dark, and `why` gives the finding as the cause, and a cure
    NO_CURE,   // likewise, but no write would help
    UNJUDGED   // the mistake may or may not reach it
} verdict_t;

typedef struct {
    mistake_t mistake;
    unsigned kinds;
    const char *rule;
    verdict_t verdict;
    const char *words; // in the finding, and with BY_GATE in `why` too
} plant_t;

static const plant_t PLANTS[] = {
    {WAKES_FIRST, ON(CHIP_3731), "unwritten-ram", STAYS_LIT, "flash"},
    {SKIPS_ON_OFF, ON(CHIP_3731), "unwritten-ram", BY_CAUSE, "on/off bytes (00h-11h)"},
    {SKIPS_ON_OFF, PAGED, "never-lit", BY_GATE, "on/off bit is 0 (never written)"},
    {SKIPS_SCALING, ON(CHIP_3741A), "never-lit", BY_GATE, "scaling"},
    {SKIPS_RUN_BIT, ALL, "never-lit", BY_GATE, "run bit (SSD) is 0"},
    {SKIPS_CURRENT, LOCKED, "never-lit", BY_GATE, "(GCC) is 0"},
    {WRITES_RESET, ON(CHIP_3733), "reset-written", STAYS_LIT, "only a read"},
    {IS_REPLUGGED, ALL, "power-lost", BY_CAUSE, "not set up again"},
    {LEAVES_SDB_LOW, ALL, "never-lit", BY_GATE, "SDB pin is low"},
    {LOSES_UNLOCK, LOCKED, "page-locked", BY_CAUSE, "was ignored"},
    {COMPUTES_PAGE_0, PAGED, "wrong-page", BY_CAUSE, "never selected"},
    {FORGETS_PAGE, MASKED, "wrong-page", BY_CAUSE, "duties went to page"},
    {ADDS_COUNT, ALL, "smbus-count", UNJUDGED, "SMBus"},
    {ADDS_ZERO, ALL, "stray-byte", BY_CAUSE, "00h"},
    {SENDS_ONE_SHORT, ALL, "burst-short", BY_CAUSE, "one short"},
    {OVERFLOWS_WIRE, ALL, "burst-cut", BY_CAUSE, "32 bytes"},
    {LOOPS_TOO_FAR, PAGED, "past-the-end", STAYS_LIT, "ran on to"},
    {OVERWRITES_RUN_BIT, ON(CHIP_3733), "config-overwritten", BY_CAUSE, "run bit"},
    {CLEARS_ONE_BIT, MASKED, "masked-leds", BY_GATE, "on/off bit"},
    {SHIFTS_MASK, ON(CHIP_3731), "never-lit", BY_GATE, "on/off bit is 0"},
    {ENABLES_UNFITTED, ON(CHIP_3731), "unfitted-on", UNJUDGED, "39 places"},
    {MASKS_ONE_FRAME, ON(CHIP_3731), "frame-masks-differ", STAYS_LIT, "only in frame 0"},
    {NEVER_FLIPS, ON(CHIP_3731), "frame-not-shown", BY_CAUSE, "drawn in frame 1"},
    {IGNORES_GAPS, ON(CHIP_3733), "wrong-layout", STAYS_LIT, "no LED on an is31fl3736"},
    {SCALES_TO_ZERO, ALL, "all-zero", BY_CAUSE, "every duty"},
    {SKIPS_DE_GHOSTING, ON(CHIP_3733), "ghosts", STAYS_LIT, "stray current"},
    {RUNS_BRIGHT, ON(CHIP_3733), "supply-budget", STAYS_LIT, "500 mA"},
    {BREATHES_ON_STILL, ON(CHIP_3731), "still-breath", STAYS_LIT, "pause 28 ms"},
    {RESENDS_ALL, ALL, "wasted-bytes", STAYS_LIT, "to PWM registers"},
    {SELECTS_EACH_BYTE, ALL, "page-overhead", STAYS_LIT, "selected again"},
    {NEVER_PAUSES, ALL, "long-busy", STAYS_LIT, "without a pause"},
    {USES_OTHER_LIBRARY, ON(CHIP_3733) | ON(CHIP_3731), "no-chip", UNJUDGED, "for another part"},
    {SHIFTS_ADDRESS_RIGHT, ALL, "no-chip", NO_CURE, "shifted right"},
    {SHIFTS_ADDRESS_LEFT, ALL, "no-chip", NO_CURE, "8-bit form"},
    {SHARES_WITH_EEPROM, ON(CHIP_3733), "shared-address", STAYS_LIT, "EEPROM"},
    {FORGETS_SECOND_CHIP, ALL, "chip-unused", BY_CAUSE, "no transfer"},
    {HAS_OPEN_JOINT, ON(CHIP_3733), "faulty-leds", UNJUDGED, "the pin CS1"},
};

static unsigned rounds(unsigned usual) {
    const char *factor = getenv("IS31SIM_ROUNDS");
    return usual * (factor != NULL ? (unsigned)strtoul(factor, NULL, 10) : 1);
}

static const char *text_at(const cJSON *root, const char *path) {
    const char *text = cJSON_GetStringValue(json_at(root, path));
    return text != NULL ? text : "";
}

// A failing case is kept, as its folder is not.
static void require(bool holds, const char *what, unsigned round, const char *command) {
    if (!holds) {
        shell("cp a.trace b.trace " BUILD_DIR "/");
        ck_abort_msg("round %u: %s; see a.trace in the build folder\n%.2500s", round, what,
                     shell("is31sim %s 2>&1", command).out);
    }
}

START_TEST(correct_firmware_gets_no_error_and_no_warning) {
    uint64_t seed = 14;
    for (unsigned round = 0; round < rounds(60); round++) {
        const show_t show = random_show(&seed, round % CHIP_KINDS);
        const style_t style = random_style(&seed, &show);
        write_firmware("a.trace", &show, &style, NO_MISTAKE);
        const outcome_t outcome = shell("is31sim check a.trace --strict --disable ghosts");
        require(outcome.status == 0, "it does not pass", round, "check a.trace");
        require(strstr(outcome.out, CHIPS[show.kind].part) != NULL, "another part was guessed",
                round, "check a.trace");
        static const char *const ADVICE[] = {"[wasted-bytes]", "[page-overhead]", "[long-busy]",
                                             "[supply-budget]"};
        for (const char *note = outcome.out; (note = strstr(note, ": note: ")) != NULL; note++) {
            bool is_advice = false;
            for (size_t i = 0; i < COUNT_OF(ADVICE); i++) {
                const char *found = strstr(note, ADVICE[i]);
                is_advice = is_advice || (found != NULL && found < strchr(note, '\n'));
            }
            require(is_advice, "a note speaks of a mistake", round, "check a.trace");
        }
    }
}
END_TEST

START_TEST(restyling_changes_nothing_for_diff) {
    uint64_t seed = 15;
    for (unsigned round = 0; round < rounds(60); round++) {
        const show_t show = random_show(&seed, round % CHIP_KINDS);
        const style_t first = random_style(&seed, &show);
        const style_t second = random_style(&seed, &show);
        write_firmware("a.trace", &show, &first, NO_MISTAKE);
        write_firmware("b.trace", &show, &second, NO_MISTAKE);
        cJSON *result = cJSON_Parse(shell("is31sim diff a.trace b.trace --json").out);
        require(cJSON_IsTrue(json_at(result, "same")), "they differ", round,
                "diff a.trace b.trace");
        require(number_at(result, "pictures_compared") >= show.frame_count * show.chip_count,
                "frames were missed", round, "diff a.trace b.trace");
        cJSON_Delete(result);
    }
}
END_TEST

// The last frame is the same in both, so only following every picture finds it.
START_TEST(diff_finds_other_pictures_in_any_style) {
    uint64_t seed = 16;
    for (unsigned round = 0; round < rounds(24); round++) {
        show_t show = random_show(&seed, round % CHIP_KINDS);
        show.by_on_off_bits = false;
        const style_t first = random_style(&seed, &show);
        const style_t second = random_style(&seed, &show);
        write_firmware("a.trace", &show, &first, NO_MISTAKE);
        show.odd_frame = 1 + (unsigned)random_below(&seed, show.frame_count - 1);
        write_firmware("b.trace", &show, &second, NO_MISTAKE);
        const outcome_t outcome = shell("is31sim diff a.trace b.trace");
        require(outcome.status == 1, "they pass as the same", round, "diff a.trace b.trace");
    }
}
END_TEST

// Leaves out the styles in which the mistake cannot be made, or would be another one.
static void make_room_for(mistake_t mistake, show_t *show, style_t *style) {
    const bool is_advice = mistake == RESENDS_ALL || mistake == SELECTS_EACH_BYTE ||
                           mistake == NEVER_PAUSES || mistake == RUNS_BRIGHT ||
                           mistake == SKIPS_DE_GHOSTING || mistake == LOOPS_TOO_FAR;
    const bool is_unanswered = mistake == USES_OTHER_LIBRARY || mistake == SHIFTS_ADDRESS_RIGHT ||
                               mistake == SHIFTS_ADDRESS_LEFT;
    const bool cuts_bursts =
        mistake == SENDS_ONE_SHORT || mistake == OVERFLOWS_WIRE || mistake == ADDS_COUNT;
    show->by_on_off_bits = false;
    show->chip_count = mistake == FORGETS_SECOND_CHIP ? 2 : 1;
    show->frame_count = mistake == RESENDS_ALL       ? 30
                        : mistake == NEVER_PAUSES    ? 9
                        : mistake == MASKS_ONE_FRAME ? 4
                                                     : show->frame_count;
    show->pattern = mistake == IGNORES_GAPS || mistake == NEVER_PAUSES ? NOISE
                    : mistake == SKIPS_DE_GHOSTING                     ? SPARSE
                    : mistake == HAS_OPEN_JOINT || mistake == ENABLES_UNFITTED || is_advice
                        ? SOLID
                        : show->pattern;
    style->names_chips =
        (style->names_chips || is_unanswered || mistake == FORGETS_SECOND_CHIP ||
         mistake == IGNORES_GAPS || mistake == COMPUTES_PAGE_0 ||
         (mistake == ADDS_ZERO && show->kind == CHIP_SNLED) || mistake == HAS_OPEN_JOINT) &&
        mistake != USES_OTHER_LIBRARY && mistake != ENABLES_UNFITTED;
    style->is_capture = style->is_capture && !is_unanswered;
    style->only_changes =
        style->only_changes && !is_advice && !cuts_bursts && mistake != SCALES_TO_ZERO;
    style->double_buffered = mistake == MASKS_ONE_FRAME || mistake == NEVER_FLIPS ||
                             (style->double_buffered && mistake != BREATHES_ON_STILL &&
                              mistake != FORGETS_PAGE && mistake != RESENDS_ALL);
    style->resends_on_off = style->resends_on_off && mistake != FORGETS_PAGE;
    if (is_advice) {
        style->selects_each_time = mistake == SELECTS_EACH_BYTE;
        style->burst = mistake == SELECTS_EACH_BYTE ? 1 : style->burst < 16 ? 16 : style->burst;
        style->frame_ms = mistake == NEVER_PAUSES ? 0 : 16;
        style->speed_khz = mistake == NEVER_PAUSES ? 100 : 400;
        style->pause_us = 0;
        style->has_other_devices = false;
    }
    if (cuts_bursts) {
        // Pieces of 32 that each lose a byte are just what a full Wire buffer gives.
        const bool fills_wire = mistake == OVERFLOWS_WIRE || style->burst % 32 == 0;
        style->burst = fills_wire || style->burst % 4 != 0 ? 255 : style->burst;
    }
}

static void check_why(const plant_t *plant, const show_t *show, unsigned round) {
    const chip_facts_t *facts = &CHIPS[show->kind];
    const bool at_end = plant->mistake == SENDS_ONE_SHORT || plant->mistake == OVERFLOWS_WIRE;
    char command[128];
    char led[32];
    snprintf(led, sizeof led, "0x%02X:%s", facts->addresses[show->chip_count - 1],
             at_end ? facts->last_led : facts->first_led);
    snprintf(command, sizeof command, "why a.trace %s", led);
    cJSON *answer = cJSON_Parse(shell("is31sim %s --json", command).out);
    if (plant->verdict == STAYS_LIT) {
        require(strstr(text_at(answer, "leds/0/answer"), " is lit, ") != NULL, "it is not lit",
                round, command);
    } else if (plant->verdict == BY_GATE) {
        require(strstr(text_at(answer, "leds/0/answer"), plant->words) != NULL &&
                    cJSON_IsNull(json_at(answer, "leds/0/cause")),
                "why gives another cause", round, command);
    } else {
        require(strcmp(text_at(answer, "leds/0/cause/rule"), plant->rule) == 0,
                "why gives another cause", round, command);
    }
    const char *cure = text_at(answer, "leds/0/cure");
    require((cure[0] != '\0') == (plant->verdict == BY_GATE || plant->verdict == BY_CAUSE),
            "a cure is missing, or needless", round, command);
    if (cure[0] != '\0') {
        write_file("cure.trace", cure);
        const outcome_t cured =
            shell("(cat a.trace cure.trace; echo 'expect led %s 1..255') | is31sim replay -", led);
        require(cured.status == 0, "the cure does not light it", round, command);
    }
    cJSON_Delete(answer);
}

START_TEST(first_finding_names_a_planted_mistake_and_why_agrees) {
    uint64_t seed = 17;
    unsigned round = 0;
    for (unsigned pass = 0; pass < rounds(1); pass++) {
        for (size_t i = 0; i < COUNT_OF(PLANTS) * CHIP_KINDS; i++) {
            const plant_t *plant = &PLANTS[i / CHIP_KINDS];
            if (!(plant->kinds & ON(i % CHIP_KINDS))) {
                continue;
            }
            show_t show = random_show(&seed, i % CHIP_KINDS);
            style_t style = random_style(&seed, &show);
            make_room_for(plant->mistake, &show, &style);
            write_firmware("a.trace", &show, &style, plant->mistake);
            const char *command = plant->mistake == SKIPS_DE_GHOSTING
                                      ? "check a.trace"
                                      : "check a.trace --disable ghosts";
            cJSON *verdict = cJSON_Parse(shell("is31sim %s --json", command).out);
            require(strcmp(text_at(verdict, "findings/0/rule"), plant->rule) == 0 &&
                        strstr(text_at(verdict, "findings/0/message"), plant->words) != NULL,
                    plant->rule, ++round, command);
            cJSON_Delete(verdict);
            if (plant->verdict != UNJUDGED) {
                check_why(plant, &show, round);
            }
        }
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(correct_firmware_gets_no_error_and_no_warning,
                     restyling_changes_nothing_for_diff, diff_finds_other_pictures_in_any_style,
                     first_finding_names_a_planted_mistake_and_why_agrees);
}
