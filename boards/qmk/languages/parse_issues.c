#include "boards/qmk/languages/parse_issues.h"

#include <stdarg.h>
#include <stdio.h>

bool issues_assume_condition(parse_issues_t *issues, const char *path, unsigned line,
                             const char *reason) {
    problem_t about;
    problem_set(&about, "%s:%u:1: this condition cannot be evaluated, because %s", path, line,
                reason);
    if (issues->count == MAX_UNKNOWN_CONDITIONS) {
        issues_note_mistake(issues,
                            "%s; is31sim allows at most %d such conditions, so describe this "
                            "keyboard in a board file instead",
                            about.message, MAX_UNKNOWN_CONDITIONS);
        return false;
    }
    const bool holds = (issues->assumed >> issues->count++ & 1) != 0;
    if (holds) {
        issues->condition = about;
    }
    return holds;
}

void issues_note_mistake(parse_issues_t *issues, const char *format, ...) {
    if (issues->has_mistake) {
        return;
    }
    issues->has_mistake = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(issues->mistake.message, sizeof issues->mistake.message, format, arguments);
    va_end(arguments);
}

bool issues_check_no_mistake(const parse_issues_t *issues, problem_t *problem) {
    return !issues->has_mistake || problem_set(problem, "%s", issues->mistake.message);
}
