// Tests the linking of findings to their causes, on generated firmware that has two or three
// mistakes at once. The check is an experiment: if finding B is reported as a result of A, then the
// same firmware without mistake A must not get B.
#include <stdio.h>

#include "tests/sim/diagnosis/plants.h"

enum { MOST_PLANTS = 3 };

typedef struct {
    show_t show;
    style_t style;
    size_t count;
    const plant_t *plants[MOST_PLANTS];
    mistakes_t mistakes;
} faulty_firmware_t;

// Returns true for a mistake that cannot be combined with others, because it changes the board or
// the way that the firmware arranges its writes, or hides every other mistake.
static bool stands_alone(mistake_t mistake) {
    const mistakes_t alone = only(COMPUTES_PAGE_0) | only(USES_OTHER_LIBRARY) |
                             only(ENABLES_UNFITTED) | only(IGNORES_GAPS) | only(RESENDS_ALL) |
                             only(SELECTS_EACH_BYTE) | only(NEVER_PAUSES);
    return (alone & only(mistake)) != 0;
}

// Returns true if `mistake` conflicts with one that the firmware already makes (`planted`). If two
// mistakes are in the same group below, the generator can make only one of them. Removing that one
// would then bring out the other, which would spoil the experiment.
static bool excludes(mistakes_t planted, mistake_t mistake) {
    const mistakes_t groups[] = {only(SHIFTS_ADDRESS_RIGHT) | only(SHIFTS_ADDRESS_LEFT),
                                 only(LOSES_UNLOCK) | only(UNLOCK_IS_REFUSED) | only(FORGETS_PAGE),
                                 only(FORGETS_SECOND_CHIP) | only(STARVES_SECOND_CHIP),
                                 only(ADDS_COUNT) | only(ADDS_ZERO),
                                 // Duties that land on the function page also overwrite the run
                                 // bit, so the two mistakes cannot be told apart.
                                 only(FORGETS_PAGE) | only(OVERWRITES_RUN_BIT)};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if ((groups[i] & only(mistake)) && (groups[i] & planted)) {
            return true;
        }
    }
    return (planted & only(mistake)) != 0;
}

static faulty_firmware_t random_firmware(uint64_t *seed, chip_kind_t kind) {
    faulty_firmware_t firmware = {.show = random_show(seed, kind)};
    firmware.style = random_style(seed, &firmware.show);
    const size_t wanted = 2 + random_below(seed, 2);
    unsigned chip_count = 1;
    while (firmware.count < wanted) {
        const plant_t *plant = &PLANTS[random_below(seed, PLANT_COUNT)];
        if ((plant->kinds & ON(kind)) && !stands_alone(plant->mistake) &&
            !excludes(firmware.mistakes, plant->mistake)) {
            adapt_to_mistake(plant->mistake, &firmware.show, &firmware.style);
            chip_count = firmware.show.chip_count > 1 ? 2 : chip_count;
            firmware.plants[firmware.count++] = plant;
            firmware.mistakes |= only(plant->mistake);
        }
    }
    firmware.show.chip_count = chip_count;
    firmware.style.names_chips = true;
    return firmware;
}

static cJSON *check(const char *path, const char *options) {
    const outcome_t outcome = shell_unchecked("is31sim check %s --json %s", path, options);
    ck_assert_msg(outcome.status == 0 || outcome.status == 1, "%s", outcome.err);
    cJSON *verdict = cJSON_Parse(outcome.out);
    ck_assert_msg(cJSON_IsArray(json_at(verdict, "findings")), "%s", outcome.err);
    return verdict;
}

// Returns the finding in `verdict` that has the same rule and address as `finding`, or null.
static const cJSON *find_matching(const cJSON *verdict, const cJSON *finding) {
    const cJSON *other;
    cJSON_ArrayForEach(other, json_at(verdict, "findings")) {
        if (strcmp(text_at(other, "rule"), text_at(finding, "rule")) == 0 &&
            strcmp(text_at(other, "address"), text_at(finding, "address")) == 0) {
            return other;
        }
    }
    return NULL;
}

// Generates the firmware again without the mistake behind the finding `cause`, and returns true if
// `cause` and `symptom` both disappear. If several of the firmware's mistakes trigger the rule of
// `cause`, they are all removed together. If none does, `cause` is a side effect of some other
// mistake, so each mistake is removed in turn.
static bool disappears_with_cause(const faulty_firmware_t *firmware, const cJSON *cause,
                                  const cJSON *symptom) {
    mistakes_t named = NO_MISTAKES;
    for (size_t i = 0; i < firmware->count; i++) {
        if (strcmp(firmware->plants[i]->rule, text_at(cause, "rule")) == 0) {
            named |= only(firmware->plants[i]->mistake);
        }
    }
    bool goes = false;
    for (size_t i = 0; i < firmware->count && !goes; i++) {
        const mistakes_t taken_out =
            named | (named == NO_MISTAKES ? only(firmware->plants[i]->mistake) : 0);
        write_firmware("b.trace", &firmware->show, &firmware->style,
                       firmware->mistakes & ~taken_out);
        cJSON *verdict = check("b.trace", "");
        goes = find_matching(verdict, cause) == NULL && find_matching(verdict, symptom) == NULL;
        cJSON_Delete(verdict);
    }
    return goes;
}

START_TEST(a_result_disappears_when_its_cause_is_removed) {
    uint64_t seed = 23;
    unsigned folded = 0;
    for (unsigned round = 0; round < rounds(200); round++) {
        const faulty_firmware_t firmware = random_firmware(&seed, round % CHIP_KINDS);
        write_firmware("a.trace", &firmware.show, &firmware.style, firmware.mistakes);
        cJSON *verdict = check("a.trace", "");
        const cJSON *cause = NULL;
        const cJSON *finding;
        cJSON_ArrayForEach(finding, json_at(verdict, "findings")) {
            if (cJSON_IsNull(json_at(finding, "follows_from"))) {
                cause = finding;
                continue;
            }
            folded++;
            ck_assert_str_eq(text_at(finding, "follows_from"), text_at(cause, "rule"));
            require(disappears_with_cause(&firmware, cause, finding), text_at(finding, "rule"),
                    round, "check a.trace");
        }
        cJSON_Delete(verdict);
    }
    ck_assert_uint_ge(folded, rounds(200) / 4);
}
END_TEST

static void require_same_except(const char *rule, const cJSON *all, unsigned round) {
    static const char *const KEYS[] = {"severity", "line", "count", "message", "fix"};
    char command[96];
    snprintf(command, sizeof command, "check a.trace --disable %s", rule);
    cJSON *rest = check("a.trace", command + strlen("check a.trace"));
    int kept = 0;
    const cJSON *finding;
    cJSON_ArrayForEach(finding, json_at(all, "findings")) {
        const cJSON *same = find_matching(rest, finding);
        const bool is_disabled = strcmp(text_at(finding, "rule"), rule) == 0;
        require((same == NULL) == is_disabled, text_at(finding, "rule"), round, command);
        for (size_t i = 0; same != NULL && i < COUNT_OF(KEYS); i++) {
            require(cJSON_Compare(json_at(finding, KEYS[i]), json_at(same, KEYS[i]), true), KEYS[i],
                    round, command);
        }
        kept += !is_disabled;
    }
    require(cJSON_GetArraySize(json_at(rest, "findings")) == kept, "there is a new finding", round,
            command);
    cJSON_Delete(rest);
}

START_TEST(disabling_a_rule_changes_nothing_but_that_rule) {
    uint64_t seed = 24;
    unsigned disabled = 0;
    for (unsigned round = 0; round < rounds(40); round++) {
        const faulty_firmware_t firmware = random_firmware(&seed, round % CHIP_KINDS);
        write_firmware("a.trace", &firmware.show, &firmware.style, firmware.mistakes);
        cJSON *all = check("a.trace", "");
        const cJSON *finding;
        cJSON_ArrayForEach(finding, json_at(all, "findings")) {
            require_same_except(text_at(finding, "rule"), all, round);
            disabled++;
        }
        cJSON_Delete(all);
    }
    ck_assert_uint_ge(disabled, rounds(40));
}
END_TEST

int main(void) {
    return RUN_TESTS(a_result_disappears_when_its_cause_is_removed,
                     disabling_a_rule_changes_nothing_but_that_rule);
}
