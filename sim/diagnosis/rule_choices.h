// Numbers the rules, and holds the sets of rules that the user has switched off with --disable or
// made fatal with --deny.
#ifndef SIM_DIAGNOSIS_RULE_CHOICES_H
#define SIM_DIAGNOSIS_RULE_CHOICES_H

#include "base/problem.h"
#include "sim/diagnosis/rule.h"

// A set of rules. A zeroed set is empty.
typedef struct {
    bool *has; // indexed by rule_number(); null until the first rule is added
} rule_set_t;

typedef struct {
    rule_set_t disabled, denied;
} rule_choices_t;

// The rules of all the checkers are numbered consecutively from 0. rule_at returns null for a
// number that no rule has.
size_t rule_count(void);
const rule_t *rule_at(size_t number);
size_t rule_number(const rule_t *rule);

// Adds the rules in a list of ids, such as "ghosts,long-busy". Returns false if an id is unknown,
// or if memory runs out.
bool rule_set_add(rule_set_t *set, const char *ids, problem_t *problem);

static inline bool rule_set_has(const rule_set_t *set, const rule_t *rule) {
    return set->has != NULL && set->has[rule_number(rule)];
}

// Frees both sets, and leaves them empty.
void rule_choices_free(rule_choices_t *choices);

#endif
