// The options that choose which findings are printed, and which of them fail a run.
#ifndef FRONTENDS_COMMON_RULE_OPTIONS_H
#define FRONTENDS_COMMON_RULE_OPTIONS_H

#include "frontends/common/command/options.h"

typedef struct {
    bool strict, all;
    word_list_t disabled, denied; // Each word is a list of rules, separated by commas.
} rule_options_t;

extern const option_group_t RULE_OPTIONS;   // --strict, --disable, --deny and --all
extern const option_group_t DISABLE_OPTION; // --disable alone. Its value is a word_list_t.

#endif
