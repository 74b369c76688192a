#include "frontends/common/rule_options.h"

static const option_t DISABLE[] = {
    {"--disable", "RULE[,RULE...]", "do not report the findings of these rules",
     .set = option_add_word},
};
const option_group_t DISABLE_OPTION = {OPTION_TABLE(word_list_t, DISABLE)};

static const option_t RULES[] = {
    {"--strict", NULL, "fail on any error or warning", FLAG_FIELD(rule_options_t, strict)},
    GROUP_FIELD(rule_options_t, disabled, DISABLE_OPTION),
    {"--deny", "RULE[,RULE...]", "fail on any finding of these rules, whatever its severity",
     LIST_FIELD(rule_options_t, denied)},
    {"--all", NULL, "print every note in full, instead of summarising routine advice",
     FLAG_FIELD(rule_options_t, all)},
};
const option_group_t RULE_OPTIONS = {OPTION_TABLE(rule_options_t, RULES)};
