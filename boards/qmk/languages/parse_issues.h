// Records what could not be understood in a QMK keyboard's files: conditions whose value is
// unknown, and outright mistakes. Reading continues after either. That way the keyboard can still
// be identified, and if it has a simpler problem, such as a driver that is not simulated, the user
// is told about that problem instead.
//
// An unknown condition often has no effect on the LEDs or the keys. So the keyboard is read once
// for each combination of values that the unknown conditions could have, and it is rejected only if
// the results differ.
#ifndef BOARDS_QMK_LANGUAGES_PARSE_ISSUES_H
#define BOARDS_QMK_LANGUAGES_PARSE_ISSUES_H

#include "base/problem.h"

enum { MAX_UNKNOWN_CONDITIONS = 5 };

// The issues that were met in one reading of a keyboard. Set `assumed` before reading, and zero the
// other fields.
typedef struct {
    unsigned assumed;    // if bit n is set, unknown condition number n is assumed to be true
    unsigned count;      // how many unknown conditions have been met so far
    problem_t condition; // describes the last unknown condition that was assumed to be true
    bool has_mistake;    // the files contain a mistake, which no assumption can resolve
    problem_t mistake;   // describes the first mistake
} parse_issues_t;

// Records a condition whose value is unknown, and returns the value to assume for it. `reason` is a
// clause that explains why the value is unknown.
bool issues_assume_condition(parse_issues_t *issues, const char *path, unsigned line,
                             const char *reason);

void issues_note_mistake(parse_issues_t *issues, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Returns true if no mistake has been recorded. Otherwise it copies the first mistake into
// `problem`, and returns false.
bool issues_check_no_mistake(const parse_issues_t *issues, problem_t *problem);

#endif
