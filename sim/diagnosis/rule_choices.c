#include "sim/diagnosis/rule_choices.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/diagnosis/checker.h"

size_t rule_count(void) {
    size_t count = 0;
    for (checker_cursor_t cursor = {0}; checker_next(&cursor);) {
        count += cursor.checker->rule_count;
    }
    return count;
}

const rule_t *rule_at(size_t number) {
    for (checker_cursor_t cursor = {0}; checker_next(&cursor);) {
        if (number < cursor.checker->rule_count) {
            return &cursor.checker->rules[number];
        }
        number -= cursor.checker->rule_count;
    }
    return NULL;
}

size_t rule_number(const rule_t *rule) {
    size_t number = 0;
    for (checker_cursor_t cursor = {0}; checker_next(&cursor);) {
        for (size_t i = 0; i < cursor.checker->rule_count; i++, number++) {
            if (&cursor.checker->rules[i] == rule) {
                return number;
            }
        }
    }
    return number;
}

static bool add_rule(rule_set_t *set, const char *id, size_t length) {
    const rule_t *rule;
    for (size_t number = 0; (rule = rule_at(number)) != NULL; number++) {
        if (strncasecmp(id, rule->id, length) == 0 && rule->id[length] == '\0') {
            set->has[number] = true;
            return true;
        }
    }
    return false;
}

bool rule_set_add(rule_set_t *set, const char *ids, problem_t *problem) {
    static const char SEPARATORS[] = ", \t";
    // NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): the list of rules is never empty.
    if (set->has == NULL && (set->has = calloc(rule_count(), sizeof *set->has)) == NULL) {
        return problem_set(problem, "out of memory");
    }
    while (*(ids += strspn(ids, SEPARATORS)) != '\0') {
        const size_t length = strcspn(ids, SEPARATORS);
        if (!add_rule(set, ids, length)) {
            return problem_set(problem, "there is no rule '%.*s'; docs/checks.md lists the rules",
                               (int)min_u64(length, 40), ids);
        }
        ids += length;
    }
    return true;
}

void rule_choices_free(rule_choices_t *choices) {
    free(choices->disabled.has);
    free(choices->denied.has);
    *choices = (rule_choices_t){0};
}
