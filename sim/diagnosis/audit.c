#include "sim/diagnosis/audit.h"

#include <string.h>
#include <strings.h>

void audit_end(audit_t *audit, const sim_t *sim, const bus_timing_t *timing) {
    checker_t *checker = &audit->checker;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        peaks_sample(&audit->peaks, sim, chip, checker->transfer_line);
    }
    if (checker->thorough) {
        check_run(checker, sim, &audit->peaks, timing);
    }
    check_picture(checker, sim);
    check_board(checker, sim, &audit->peaks);
    sort_findings(checker);
}

size_t audit_size(const audit_t *audit) {
    return offsetof(audit_t, checker.findings) + audit->checker.count * sizeof(finding_t);
}

bool audit_fails(const audit_t *audit, bool strict) {
    return audit->checker.count > 0 && audit->checker.findings[0].rule->severity <=
                                           (strict ? SEVERITY_WARNING : SEVERITY_ERROR);
}

bool audit_disable(audit_t *audit, const char *rules, problem_t *problem) {
    while (*rules != '\0') {
        const size_t length = strcspn(rules, ",");
        size_t rule = 0;
        while (rule < RULE_COUNT && (strncasecmp(rules, RULES[rule].id, length) != 0 ||
                                     RULES[rule].id[length] != '\0')) {
            rule++;
        }
        if (rule == RULE_COUNT) {
            return problem_set(problem, "there is no rule '%.*s'; docs/checks.md lists them",
                               (int)sooner(length, 40), rules);
        }
        audit->checker.disabled[rule] = true;
        rules += length + (rules[length] == ',');
    }
    return true;
}
