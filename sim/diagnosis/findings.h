// The list of what the rules found: one finding for each rule and address.
#ifndef SIM_DIAGNOSIS_FINDINGS_H
#define SIM_DIAGNOSIS_FINDINGS_H

#include "sim/diagnosis/rules.h"
#include "sim/origin.h"

enum { MAX_FINDINGS = 160, MAX_DISABLED = 128, MESSAGE_SIZE = 448 };

// In place of an address: the finding is about the whole input, bus or board.
enum { NO_ADDRESS = 0 };

typedef struct finding {
    const rule_t *rule;
    severity_t severity; // the rule's, unless the evidence in this case is weaker or stronger
    const char *fix;     // likewise the rule's, or one that fits this case
    bool explains;       // see TRAIT_EXPLAINS
    origin_t origin;     // of the first time; repeats only raise the count
    uint32_t last_line;
    uint8_t address;
    uint64_t count;
    const rule_t *follows_from; // once folded: the rule of the last finding before it that has none
    char message[MESSAGE_SIZE];
} finding_t;

typedef struct {
    size_t count;
    const rule_t *rules[MAX_DISABLED];
} rule_set_t;

// It starts zeroed.
typedef struct {
    rule_set_t disabled;
    size_t count;
    finding_t items[MAX_FINDINGS];
    finding_t ignored; // stands in for a repeat, or for a finding that is not kept
} findings_t;

// Returns the new finding, with an empty message. If there is none, because this is a repeat or the
// rule is off, it returns `ignored`.
finding_t *findings_add(findings_t *findings, const rule_t *rule, uint8_t address, origin_t origin);

finding_t *findings_find(findings_t *findings, const rule_t *rule, uint8_t address); // or null
void findings_remove(findings_t *findings, finding_t *finding);

// Puts the cause first, and after each finding those that follow from it.
void findings_fold(findings_t *findings);

// Whether there is an error, or if `strict` a warning.
bool findings_fail(const findings_t *findings, bool strict);

#endif
