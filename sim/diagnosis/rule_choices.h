// Numbers the rules, and holds the sets of rules that the user has switched off with --disable or
// made fatal with --deny.
#ifndef SIM_DIAGNOSIS_RULE_CHOICES_H
#define SIM_DIAGNOSIS_RULE_CHOICES_H

#include "base/problem.h"
#include "sim/diagnosis/rule.h"

enum { MAX_RULES = 128 };

// A set of rules, indexed by rule_number(). A zeroed set is empty.
typedef struct {
    bool has[MAX_RULES];
} rule_set_t;

typedef struct {
    rule_set_t disabled, denied;
} rule_choices_t;

// Returns the rule with this number, or null if there are no more. The rules of all the checkers
// are numbered consecutively from 0.
const rule_t *rule_at(size_t number);
size_t rule_number(const rule_t *rule);

// Adds the rules in a list of ids, such as "ghosts,long-busy". Returns false if an id is unknown.
bool rule_set_add(rule_set_t *set, const char *ids, problem_t *problem);

#endif
