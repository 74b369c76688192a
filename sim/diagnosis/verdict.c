#include "sim/diagnosis/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "sim/diagnosis/causes.h"
#include "sim/phrase.h"

// A finding's place in the verdict. Groups are sorted by the first two, and their members by the
// last.
typedef struct {
    unsigned urgency;    // of its group: the lowest comes first
    uint64_t root_depth; // of the group's cause
    uint64_t depth;      // 0 for that cause itself
    size_t index, root;
    bool is_kept;
} place_t;

// From the outside in: by layer, then by rule, then as they were emitted.
static uint64_t depth_of(const findings_t *findings, size_t index) {
    const rule_t *rule = findings->items[index].rule;
    return 1 + ((uint64_t)rule->layer * MAX_RULES + rule_number(rule)) * MAX_FINDINGS + index;
}

// Among findings that are equally severe, what explains the light comes before the rest.
static unsigned urgency_of(const finding_t *finding) {
    enum { STEPS = 3 };
    const bool is_prominent = finding->explains || finding->rule->layer == LAYER_INPUT;
    return finding->severity * STEPS + (finding->is_advice ? 2 : is_prominent ? 0 : 1);
}

static bool missed_the_start(const findings_t *findings, uint8_t address) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule->loss == LOSS_BEFORE_CAPTURE &&
            findings->items[i].address == address) {
            return true;
        }
    }
    return false;
}

// The line of the input's first gap, or UINT32_MAX.
static uint32_t first_gap(const findings_t *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule->loss == LOSS_GAP) {
            return findings->items[i].origin.line;
        }
    }
    return UINT32_MAX;
}

// Traffic that the input lost may be all that is wrong after a gap, so no error there is certain.
static void weigh_by_evidence(findings_t *findings, place_t *places) {
    const uint32_t gap_line = first_gap(findings);
    for (size_t i = 0; i < findings->count; i++) {
        finding_t *finding = &findings->items[i];
        const unsigned traits = finding->rule->traits;
        places[i] = (place_t){.index = i,
                              .is_kept = !(traits & TRAIT_NEEDS_START) ||
                                         !missed_the_start(findings, finding->address)};
        if (finding->severity == SEVERITY_ERROR && finding->origin.line >= gap_line &&
            !(traits & TRAIT_DESPITE_GAPS)) {
            finding->severity = SEVERITY_WARNING;
        }
    }
}

static void apply_choices(findings_t *findings, place_t *places, const rule_choices_t *choices) {
    for (size_t i = 0; i < findings->count; i++) {
        const size_t number = rule_number(findings->items[i].rule);
        places[i].is_kept = places[i].is_kept && !choices->disabled.has[number];
        findings->items[i].is_denied = choices->denied.has[number];
    }
}

// Another board may have other parts, addresses, pins and LEDs. So against the wrong one, no
// finding on the firmware is certain.
static void weigh_by_board(findings_t *findings) {
    bool is_doubted = false;
    for (size_t i = 0; i < findings->count; i++) {
        is_doubted |= (findings->items[i].rule->traits & TRAIT_DOUBTS_BOARD) != 0;
    }
    for (size_t i = 0; is_doubted && i < findings->count; i++) {
        finding_t *finding = &findings->items[i];
        if (finding->rule->layer != LAYER_INPUT && !finding->is_advice) {
            const size_t length = strlen(finding->message);
            const bool is_sentence = length > 0 && finding->message[length - 1] == '.';
            APPEND(finding->message,
                   "%s may come from the folder, which does not match the image%s",
                   is_sentence ? " This" : "; this", is_sentence ? "." : "");
            finding->severity =
                finding->severity == SEVERITY_ERROR ? SEVERITY_WARNING : finding->severity;
        }
    }
}

// The outermost cause that is kept. Findings that explain each other in a ring have none.
static size_t find_root(const finding_t *const *causes, const findings_t *findings,
                        const place_t *places, size_t index) {
    size_t root = index;
    size_t steps = 0;
    for (const finding_t *cause = causes[index]; cause != NULL;) {
        const size_t place = (size_t)(cause - findings->items);
        if (++steps > findings->count) {
            return index;
        }
        root = places[place].is_kept ? place : root;
        cause = causes[place];
    }
    return root;
}

static void link_causes(diagnosis_t *diagnosis, const sim_t *sim, place_t *places) {
    findings_t *findings = &diagnosis->findings;
    const finding_t *causes[MAX_FINDINGS] = {NULL};
    for (size_t i = 0; i < findings->count; i++) {
        causes[i] = cause_of(diagnosis, sim, &findings->items[i]);
    }
    for (size_t i = 0; i < findings->count; i++) {
        const size_t root = find_root(causes, findings, places, i);
        places[i].root = root;
        places[i].root_depth = depth_of(findings, root);
        places[i].depth = root == i ? 0 : depth_of(findings, i);
        findings->items[i].follows_from = root == i ? NULL : findings->items[root].rule;
    }
}

// Each group is as urgent as its most urgent member.
static void rank_groups(const findings_t *findings, place_t *places) {
    for (size_t i = 0; i < findings->count; i++) {
        places[i].urgency = UINT32_MAX;
        for (size_t other = 0; other < findings->count; other++) {
            if (places[other].root == places[i].root && places[other].is_kept) {
                places[i].urgency =
                    (unsigned)min_u64(places[i].urgency, urgency_of(&findings->items[other]));
            }
        }
    }
}

static int compare_places(const void *first, const void *second) {
    const place_t *a = first;
    const place_t *b = second;
    if (a->is_kept != b->is_kept) {
        return a->is_kept ? -1 : 1;
    }
    if (a->urgency != b->urgency) {
        return a->urgency < b->urgency ? -1 : 1;
    }
    if (a->root_depth != b->root_depth) {
        return a->root_depth < b->root_depth ? -1 : 1;
    }
    return (a->depth > b->depth) - (a->depth < b->depth);
}

// Moves each finding to its place. One that an earlier swap moved away is found by following the
// places from where it was.
static void rearrange(findings_t *findings, const place_t *places) {
    size_t kept = 0;
    for (; kept < findings->count && places[kept].is_kept; kept++) {
        size_t from = places[kept].index;
        while (from < kept) {
            from = places[from].index;
        }
        const finding_t moved = findings->items[kept];
        findings->items[kept] = findings->items[from];
        findings->items[from] = moved;
    }
    findings->count = kept;
}

void verdict_form(diagnosis_t *diagnosis, const sim_t *sim, const rule_choices_t *choices) {
    findings_t *findings = &diagnosis->findings;
    place_t places[MAX_FINDINGS] = {0};
    weigh_by_evidence(findings, places);
    weigh_by_board(findings);
    if (choices != NULL) {
        apply_choices(findings, places, choices);
    }
    link_causes(diagnosis, sim, places);
    rank_groups(findings, places);
    qsort(places, findings->count, sizeof places[0], compare_places);
    rearrange(findings, places);
}

bool verdict_denies(const findings_t *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].is_denied) {
            return true;
        }
    }
    return false;
}

bool verdict_fails(const findings_t *findings, bool strict) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].severity <= (strict ? SEVERITY_WARNING : SEVERITY_ERROR)) {
            return true;
        }
    }
    return verdict_denies(findings);
}

const finding_t *verdict_root(const finding_t *finding) {
    while (finding->follows_from != NULL) {
        finding--;
    }
    return finding;
}
