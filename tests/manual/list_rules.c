// Prints a line for each rule, for tables.py. Its fields are separated by tabs: the rule's layer,
// id, severity, whether `replay` runs it, and meaning.
#include <stdio.h>

#include "sim/diagnosis/rule_choices.h"

int main(void) {
    for (size_t number = 0; rule_at(number) != NULL; number++) {
        const rule_t *rule = rule_at(number);
        printf("%d\t%s\t%s\t%d\t%s\n", rule->layer, rule->id,
               rule->traits & TRAIT_ADVICE ? "advice" : severity_name(rule->severity),
               (rule->traits & TRAIT_CHEAP) != 0, rule->meaning != NULL ? rule->meaning : "");
    }
    return 0;
}
