#include "sim/diagnosis/findings.h"

#include <string.h>

finding_t *findings_find(findings_t *findings, const rule_t *rule, uint8_t address) {
    for (finding_t *old = findings->items; old < findings->items + findings->count; old++) {
        if (old->rule == rule && old->address == address) {
            return old;
        }
    }
    return NULL;
}

void findings_remove(findings_t *findings, finding_t *finding) {
    findings->count--;
    memmove(finding, finding + 1,
            (size_t)(findings->items + findings->count - finding) * sizeof *finding);
}

static bool is_disabled(const findings_t *findings, const rule_t *rule) {
    for (size_t i = 0; i < findings->disabled.count; i++) {
        if (findings->disabled.rules[i] == rule) {
            return true;
        }
    }
    return false;
}

// A full list gives up its last finding that is less severe, so that the exit status stays right.
static bool make_room(findings_t *findings, severity_t severity) {
    for (size_t i = findings->count; findings->count == MAX_FINDINGS && i-- > 0;) {
        if (findings->items[i].severity > severity) {
            findings_remove(findings, &findings->items[i]);
        }
    }
    return findings->count < MAX_FINDINGS;
}

finding_t *findings_add(findings_t *findings, const rule_t *rule, uint8_t address,
                        origin_t origin) {
    finding_t *old = findings_find(findings, rule, address);
    if (old != NULL) {
        old->count++;
        old->last_line = origin.line;
    }
    if (old != NULL || is_disabled(findings, rule) || !make_room(findings, rule->severity)) {
        return &findings->ignored;
    }
    finding_t *finding = &findings->items[findings->count++];
    origin.line += origin.line == 0;
    *finding = (finding_t){.rule = rule,
                           .severity = rule->severity,
                           .fix = rule->fix,
                           .explains = rule->traits & TRAIT_EXPLAINS,
                           .origin = origin,
                           .last_line = origin.line,
                           .address = address,
                           .count = 1};
    return finding;
}

// Within a layer, the shared rules come in their table's order. A family's own come before the
// shared symptoms, which they may have caused.
static size_t place_of(const rule_t *rule) {
    for (size_t index = 0; index < RULE_COUNT; index++) {
        if (rule == &RULES[index]) {
            return index;
        }
    }
    return rule->layer == LAYER_DATA    ? RULE_UNREADABLE_REGISTER
           : rule->layer == LAYER_GATES ? RULE_CONFIG_OVERWRITTEN
                                        : RULE_COUNT;
}

static bool is_further_out(const finding_t *a, const finding_t *b) {
    if (a->rule->layer != b->rule->layer) {
        return a->rule->layer < b->rule->layer;
    }
    const size_t first = place_of(a->rule);
    const size_t second = place_of(b->rule);
    return first != second ? first < second : is_after(b->origin, a->origin);
}

// A mistake in the traffic has effects only from its own line on. What is wrong with the input or
// the bus as a whole reaches every chip.
static bool follows_from(const finding_t *symptom, const finding_t *cause) {
    if (!(symptom->rule->traits & TRAIT_SYMPTOM) || symptom->rule == cause->rule) {
        return false;
    }
    if (cause->rule->layer == LAYER_GATES && cause->origin.line == symptom->origin.line &&
        cause->explains && symptom->explains) {
        return true;
    }
    const bool left_out =
        symptom->rule == &RULES[RULE_NO_TRAFFIC] || symptom->rule == &RULES[RULE_CHIP_UNUSED];
    if (!(cause->rule->traits & (TRAIT_MISPLACES | TRAIT_OMITS)) ||
        (cause->severity == SEVERITY_NOTE && !cause->explains)) {
        return false;
    }
    if (left_out) {
        return cause->rule->layer <= LAYER_BUS &&
               (cause->rule != &RULES[RULE_CHIP_NOT_SIMULATED] || symptom->address == NO_ADDRESS) &&
               (cause->address == symptom->address || cause->address == NO_ADDRESS ||
                symptom->address == NO_ADDRESS || cause->rule == &RULES[RULE_NO_CHIP]);
    }
    if (cause->address != symptom->address && cause->address != NO_ADDRESS) {
        return false;
    }
    if (cause->rule->traits & TRAIT_OMITS) {
        return symptom->rule == &RULES[RULE_UNWRITTEN_RAM] && symptom->explains;
    }
    return symptom->explains || symptom->origin.line >= cause->origin.line;
}

// What explains the last picture comes before a warning about something else, such as a flash at
// start-up.
static unsigned urgency_of(const finding_t *finding) {
    const bool is_cause = finding->severity == SEVERITY_WARNING &&
                          (finding->explains || (finding->rule->traits & TRAIT_MISPLACES) ||
                           finding->rule->layer <= LAYER_BUS);
    return finding->severity == SEVERITY_ERROR     ? 0
           : is_cause                              ? 1
           : finding->explains                     ? 2
           : finding->severity == SEVERITY_WARNING ? 3
                                                   : 4;
}

static void move_to(findings_t *findings, size_t from, size_t to) {
    const finding_t moved = findings->items[from];
    memmove(&findings->items[to + 1], &findings->items[to], (from - to) * sizeof moved);
    findings->items[to] = moved;
}

// Returns the index after the last of them.
static size_t gather_symptoms(findings_t *findings, size_t cause) {
    size_t end = cause + 1;
    for (size_t i = end; i < findings->count; i++) {
        finding_t *symptom = &findings->items[i];
        bool follows = false;
        for (size_t link = cause; link < end; link++) {
            follows = follows || follows_from(symptom, &findings->items[link]);
        }
        if (follows) {
            symptom->follows_from = findings->items[cause].rule;
            // Traffic that the input lost may be all that is wrong.
            if (symptom->follows_from == &RULES[RULE_INPUT_GAPS] &&
                symptom->severity == SEVERITY_ERROR && symptom->rule != &RULES[RULE_NO_TRAFFIC]) {
                symptom->severity = SEVERITY_WARNING;
            }
            move_to(findings, i, end++);
        }
    }
    return end;
}

void findings_fold(findings_t *findings) {
    for (size_t i = 1; i < findings->count; i++) {
        size_t to = i;
        while (to > 0 && is_further_out(&findings->items[i], &findings->items[to - 1])) {
            to--;
        }
        move_to(findings, i, to);
    }
    // Each group is as urgent as its most urgent member, and goes after those that are as urgent.
    unsigned urgencies[MAX_FINDINGS] = {0};
    for (size_t first = 0, end; first < findings->count; first = end) {
        end = gather_symptoms(findings, first);
        unsigned urgency = urgency_of(&findings->items[first]);
        for (size_t i = first + 1; i < end; i++) {
            const unsigned own = urgency_of(&findings->items[i]);
            urgency = own < urgency ? own : urgency;
        }
        for (size_t i = first; i < end; i++) {
            size_t to = i;
            for (; to > 0 && urgencies[to - 1] > urgency; to--) {
                urgencies[to] = urgencies[to - 1];
            }
            urgencies[to] = urgency;
            move_to(findings, i, to);
        }
    }
}

bool findings_fail(const findings_t *findings, bool strict) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].severity <= (strict ? SEVERITY_WARNING : SEVERITY_ERROR)) {
            return true;
        }
    }
    return false;
}
