// The rules that a user has switched off with --disable, or made fatal with --deny.
#ifndef SIM_DIAGNOSIS_RULE_CHOICES_H
#define SIM_DIAGNOSIS_RULE_CHOICES_H

#include "sim/diagnosis/rule.h"
#include "sim/problem.h"

enum { MAX_RULES = 128 };

// By each rule's number. It starts zeroed, which is empty.
typedef struct {
    bool has[MAX_RULES];
} rule_set_t;

typedef struct {
    rule_set_t disabled, denied;
} rule_choices_t;

// Every checker's rules in turn, from 0; null past the last.
const rule_t *rule_at(size_t number);
size_t rule_number(const rule_t *rule);

// Adds the rules of a list such as "ghosts,long-busy".
bool rule_set_add(rule_set_t *set, const char *ids, problem_t *problem);

#endif
