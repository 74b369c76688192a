#include "sim/diagnosis/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "sim/diagnosis/causes.h"
#include "sim/names.h"

// The sort keys of one finding. A group is a root cause together with its results. Groups are
// sorted by `urgency` and then by `root_depth`, and the findings within a group by `depth`.
typedef struct {
    unsigned urgency;    // the urgency of the finding's group; the lowest value is listed first
    uint64_t root_depth; // depth_of() the group's root cause
    uint64_t depth;      // depth_of() this finding, or 0 if it is the root cause
    size_t index, root;
    bool is_kept;
} ranking_t;

// Returns a sort key that orders findings by the stage at which the mistake happens (layer_t), then
// by rule, and then in the order in which they were emitted.
static uint64_t depth_of(const findings_t *findings, size_t index) {
    const rule_t *rule = findings->items[index].rule;
    return 1 + ((uint64_t)rule->layer * rule_count() + rule_number(rule)) * MAX_FINDINGS + index;
}

// Returns a sort key that orders findings by severity. Within a severity, findings about the input
// and findings that explain wrong light come first, and advice comes last.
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

// Returns the first line at which the input shows that it lost some traffic, or UINT32_MAX if there
// is none.
static uint32_t first_gap(const findings_t *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule->loss == LOSS_GAP) {
            return findings->items[i].origin.line;
        }
    }
    return UINT32_MAX;
}

// Allows for traffic that the capture missed. If it began after a chip's set-up, this drops the
// findings that are valid only when the set-up was seen. If it lost traffic part-way through, later
// errors become warnings, because the missing traffic may be the only thing wrong.
static void adjust_for_missing_evidence(findings_t *findings, ranking_t *rankings) {
    const uint32_t gap_line = first_gap(findings);
    for (size_t i = 0; i < findings->count; i++) {
        finding_t *finding = &findings->items[i];
        const unsigned traits = finding->rule->traits;
        rankings[i] = (ranking_t){.index = i,
                                  .is_kept = !(traits & TRAIT_NEEDS_START) ||
                                             !missed_the_start(findings, finding->address)};
        if (finding->severity == SEVERITY_ERROR && finding->origin.line >= gap_line &&
            !(traits & TRAIT_DESPITE_GAPS)) {
            finding->severity = SEVERITY_WARNING;
        }
    }
}

static void apply_choices(findings_t *findings, ranking_t *rankings,
                          const rule_choices_t *choices) {
    for (size_t i = 0; i < findings->count; i++) {
        const rule_t *rule = findings->items[i].rule;
        rankings[i].is_kept = rankings[i].is_kept && !rule_set_has(&choices->disabled, rule);
        findings->items[i].is_denied = rule_set_has(&choices->denied, rule);
    }
}

// If the simulated board is not the one that the firmware was built for, its parts, addresses, pins
// and LEDs may all differ. So the other findings get a caveat, and errors become warnings.
static void adjust_for_wrong_board(findings_t *findings) {
    bool is_wrong_board = false;
    for (size_t i = 0; i < findings->count; i++) {
        is_wrong_board |= (findings->items[i].rule->traits & TRAIT_WRONG_BOARD) != 0;
    }
    for (size_t i = 0; is_wrong_board && i < findings->count; i++) {
        finding_t *finding = &findings->items[i];
        if (finding->rule->layer != LAYER_INPUT && !finding->is_advice) {
            const size_t length = strlen(finding->message);
            const bool is_sentence = length > 0 && finding->message[length - 1] == '.';
            APPEND(finding->message,
                   "%s may be only because the keyboard folder does not match the firmware image%s",
                   is_sentence ? " This" : "; this", is_sentence ? "." : "");
            finding->severity =
                finding->severity == SEVERITY_ERROR ? SEVERITY_WARNING : finding->severity;
        }
    }
}

// Follows a finding's chain of causes, and returns the index of the last cause in the chain that is
// still to be shown (`is_kept`). If the chain is a cycle, the finding is treated as its own root.
static size_t find_root(const finding_t *const *causes, const findings_t *findings,
                        const ranking_t *rankings, size_t index) {
    size_t root = index;
    size_t steps = 0;
    for (const finding_t *cause = causes[index]; cause != NULL;) {
        const size_t place = (size_t)(cause - findings->items);
        if (++steps > findings->count) {
            return index;
        }
        root = rankings[place].is_kept ? place : root;
        cause = causes[place];
    }
    return root;
}

static void link_causes(diagnosis_t *diagnosis, const sim_t *sim, ranking_t *rankings) {
    findings_t *findings = &diagnosis->findings;
    const finding_t *causes[MAX_FINDINGS] = {NULL};
    for (size_t i = 0; i < findings->count; i++) {
        causes[i] = cause_of(diagnosis, sim, &findings->items[i]);
    }
    for (size_t i = 0; i < findings->count; i++) {
        const size_t root = find_root(causes, findings, rankings, i);
        rankings[i].root = root;
        rankings[i].root_depth = depth_of(findings, root);
        rankings[i].depth = root == i ? 0 : depth_of(findings, i);
        findings->items[i].follows_from = root == i ? NULL : findings->items[root].rule;
    }
}

// Gives every finding the urgency of the most urgent finding that has the same root cause, so that
// a cause and its results are listed together.
static void rank_groups(const findings_t *findings, ranking_t *rankings) {
    for (size_t i = 0; i < findings->count; i++) {
        rankings[i].urgency = UINT32_MAX;
        for (size_t other = 0; other < findings->count; other++) {
            if (rankings[other].root == rankings[i].root && rankings[other].is_kept) {
                rankings[i].urgency =
                    (unsigned)min_u64(rankings[i].urgency, urgency_of(&findings->items[other]));
            }
        }
    }
}

static int compare_rankings(const void *first, const void *second) {
    const ranking_t *a = first;
    const ranking_t *b = second;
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

// Reorders the findings in place to match the sorted `rankings`, and drops those that are not kept.
// If an earlier swap has moved a finding, its new position is found by following the chain of
// indices.
static void rearrange(findings_t *findings, const ranking_t *rankings) {
    size_t kept = 0;
    for (; kept < findings->count && rankings[kept].is_kept; kept++) {
        size_t from = rankings[kept].index;
        while (from < kept) {
            from = rankings[from].index;
        }
        const finding_t moved = findings->items[kept];
        findings->items[kept] = findings->items[from];
        findings->items[from] = moved;
    }
    findings->count = kept;
}

// Records in each finding whether places in the input are called lines or transfers, and appends
// "(line N)" or "(transfer N)" to the messages that cite a place.
static void name_places(findings_t *findings, const input_evidence_t *input) {
    for (size_t i = 0; i < findings->count; i++) {
        finding_t *finding = &findings->items[i];
        finding->counts_transfers = input->counts_transfers;
        if (finding->cited_line != 0) {
            APPEND(finding->message, " (%s)",
                   phrase_place(input->counts_transfers, finding->cited_line).text);
        }
    }
}

void verdict_form(diagnosis_t *diagnosis, const sim_t *sim, const rule_choices_t *choices) {
    findings_t *findings = &diagnosis->findings;
    ranking_t rankings[MAX_FINDINGS] = {0};
    name_places(findings, &diagnosis->evidence.input);
    adjust_for_missing_evidence(findings, rankings);
    adjust_for_wrong_board(findings);
    if (choices != NULL) {
        apply_choices(findings, rankings, choices);
    }
    link_causes(diagnosis, sim, rankings);
    rank_groups(findings, rankings);
    qsort(rankings, findings->count, sizeof rankings[0], compare_rankings);
    rearrange(findings, rankings);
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
        const severity_t severity = findings->items[i].severity;
        if (severity == SEVERITY_ERROR || (strict && severity == SEVERITY_WARNING)) {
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
