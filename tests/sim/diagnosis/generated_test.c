// Tests `check`, `why` and `diff` on randomly generated firmware, both correct and with one
// mistake. The environment variable IS31SIM_ROUNDS multiplies the number of cases.
#include <stdio.h>

#include "tests/sim/diagnosis/plants.h"
#include "tests/support/replay.h"

START_TEST(correct_firmware_gets_no_error_and_no_warning) {
    uint64_t seed = 14;
    for (unsigned round = 0; round < rounds(60); round++) {
        const show_t show = random_show(&seed, round % CHIP_KINDS);
        const style_t style = random_style(&seed, &show);
        write_firmware("a.trace", &show, &style, NO_MISTAKES);
        const outcome_t outcome =
            shell_unchecked("is31sim check a.trace --strict --json --disable ghosts");
        require(outcome.status == 0, "correct firmware fails `check --strict`", round,
                "check a.trace");
        const cJSON *report = json_of(outcome);
        require(strcmp(text_at(report, "chips/0/part"), CHIPS[show.kind].part) == 0,
                "another part was guessed", round, "check a.trace");
        static const char *const ADVICE[] = {"wasted-bytes", "page-overhead", "long-busy",
                                             "supply-budget", "data-resent"};
        const cJSON *note;
        cJSON_ArrayForEach(note, json_at(report, "findings")) {
            bool is_advice = false;
            for (size_t i = 0; i < COUNT_OF(ADVICE); i++) {
                is_advice = is_advice || strcmp(text_at(note, "rule"), ADVICE[i]) == 0;
            }
            require(is_advice, "a note reports a mistake in correct firmware", round,
                    "check a.trace --all");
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
        write_firmware("a.trace", &show, &first, NO_MISTAKES);
        write_firmware("b.trace", &show, &second, NO_MISTAKES);
        const outcome_t outcome = shell_unchecked("is31sim diff a.trace b.trace --json");
        cJSON *result = cJSON_Parse(outcome.out);
        require(outcome.status == 0 && cJSON_IsTrue(json_at(result, "same")),
                "`diff` reports a difference between the same pictures", round,
                "diff a.trace b.trace");
        require(number_at(result, "pictures_compared") >= show.frame_count * show.chip_count,
                "`diff` missed some pictures", round, "diff a.trace b.trace");
        cJSON_Delete(result);
    }
}
END_TEST

// The two runs end with the same picture, so `diff` finds the difference only if it compares every
// picture.
START_TEST(diff_finds_other_pictures_in_any_style) {
    uint64_t seed = 16;
    for (unsigned round = 0; round < rounds(24); round++) {
        show_t show = random_show(&seed, round % CHIP_KINDS);
        show.by_on_off_bits = false;
        const style_t first = random_style(&seed, &show);
        const style_t second = random_style(&seed, &show);
        write_firmware("a.trace", &show, &first, NO_MISTAKES);
        show.odd_frame = 1 + (unsigned)random_below(&seed, show.frame_count - 1);
        write_firmware("b.trace", &show, &second, NO_MISTAKES);
        const outcome_t outcome = shell_unchecked("is31sim diff a.trace b.trace");
        require(outcome.status == 1, "`diff` reports different pictures as the same", round,
                "diff a.trace b.trace");
    }
}
END_TEST

static void check_why(const plant_t *plant, const show_t *show, unsigned round) {
    const part_sheet_t *facts = &CHIPS[show->kind];
    const bool at_end = plant->mistake == SENDS_ONE_SHORT || plant->mistake == OVERFLOWS_WIRE;
    char command[128];
    char led[32];
    snprintf(led, sizeof led, "0x%02X:%s", facts->addresses[show->chip_count - 1],
             at_end ? facts->last_led : facts->first_led);
    snprintf(command, sizeof command, "why a.trace %s", led);
    cJSON *answer = cJSON_Parse(shell("is31sim %s --json", command).out);
    if (plant->verdict == STAYS_LIT) {
        require(number_at(answer, "leds/0/duty") > 0 &&
                    json_at(answer, "leds/0/gates/state=random") == NULL,
                "`why` does not report the LED as lit", round, command);
    } else if (plant->verdict == BY_GATE) {
        require(has_pattern(text_at(answer, "leds/0/answer"), plant->words) &&
                    cJSON_IsNull(json_at(answer, "leds/0/cause")),
                "`why` reports a different cause", round, command);
    } else {
        require(strcmp(text_at(answer, "leds/0/cause/rule"), plant->rule) == 0,
                "`why` reports a different cause", round, command);
    }
    const char *cure = text_at(answer, "leds/0/cure");
    require((cure[0] != '\0') == (plant->verdict == BY_GATE || plant->verdict == BY_CAUSE),
            "`why` omits a cure that is needed, or offers one that is not", round, command);
    if (cure[0] != '\0') {
        write_file("cure.trace", cure);
        const outcome_t cured = shell_unchecked(
            "(cat a.trace cure.trace; echo 'expect led %s 1..255') | is31sim replay -", led);
        require(cured.status == 0, "the cure does not light the LED", round, command);
    }
    cJSON_Delete(answer);
}

START_TEST(first_finding_names_a_planted_mistake_and_why_agrees) {
    uint64_t seed = 17;
    unsigned round = 0;
    for (unsigned pass = 0; pass < rounds(1); pass++) {
        for (size_t i = 0; i < PLANT_COUNT * CHIP_KINDS; i++) {
            const plant_t *plant = &PLANTS[i / CHIP_KINDS];
            if (!(plant->kinds & ON(i % CHIP_KINDS))) {
                continue;
            }
            show_t show = random_show(&seed, i % CHIP_KINDS);
            style_t style = random_style(&seed, &show);
            adapt_to_mistake(plant->mistake, &show, &style);
            write_firmware("a.trace", &show, &style, only(plant->mistake));
            const char *command = plant->mistake == SKIPS_DE_GHOSTING
                                      ? "check a.trace --disable data-resent"
                                      : "check a.trace --disable ghosts,data-resent";
            const outcome_t outcome = shell_unchecked("is31sim %s --json", command);
            ck_assert_msg(outcome.status == 0 || outcome.status == 1, "%s", outcome.err);
            cJSON *verdict = cJSON_Parse(outcome.out);
            require(strcmp(text_at(verdict, "findings/0/rule"), plant->rule) == 0 &&
                        has_pattern(text_at(verdict, "findings/0/message"), plant->words),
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
