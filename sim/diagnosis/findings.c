// Keeps the findings: one for each rule and address.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "sim/diagnosis/reporting.h"

void stand_at(checker_t *checker, const sim_t *sim, size_t chip, uint32_t line) {
    checker->address = sim->board->chips[chip].address;
    checker->last_line = line != 0 ? line : checker->transfer_line + (checker->transfer_line == 0);
}

void report(checker_t *checker, const sim_t *sim, rule_id_t rule, const char *format, ...) {
    for (finding_t *old = checker->findings; old < checker->findings + checker->count; old++) {
        if (old->rule == &RULES[rule] && old->address == checker->address) {
            old->count++;
            return;
        }
    }
    if (checker->disabled[rule]) {
        return;
    }
    finding_t *finding = &checker->findings[checker->count++];
    *finding = (finding_t){&RULES[rule], checker->last_line, sim->now_ns, checker->address, 1, ""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
}

static int by_severity_then_rule(const void *first, const void *second) {
    const finding_t *a = first;
    const finding_t *b = second;
    if (a->rule->severity != b->rule->severity) {
        return (int)a->rule->severity - (int)b->rule->severity;
    }
    return a->rule != b->rule ? (int)(a->rule - b->rule) : a->address - b->address;
}

void sort_findings(checker_t *checker) {
    qsort(checker->findings, checker->count, sizeof(finding_t), by_severity_then_rule);
}
