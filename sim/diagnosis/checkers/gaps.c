// Reports the places where the input itself lost traffic, so that the simulation may have missed
// some writes.
#include "base/arrays.h"
#include "sim/diagnosis/checker.h"

enum { INPUT_GAPS };

static const rule_t RULES[] = {
    [INPUT_GAPS] = {"input-gaps", LAYER_INPUT, SEVERITY_WARNING, TRAIT_CHEAP,
                    .meaning =
                        "The capture lost events, or has bytes or lines that could not be read.",
                    .effect = "The simulation missed whatever was sent there, so from then on it "
                              "may differ from the real board.",
                    .fix = "Make a new capture that loses nothing. Until then, treat the findings "
                           "after this point as uncertain.",
                    .source = "the input file", .loss = LOSS_GAP},
};

static void judge_bus(const inspection_t *at) {
    const input_evidence_t *input = &at->evidence->input;
    const struct {
        occurrences_t found;
        const char *words;
    } KINDS[] = {
        {input->gaps, "the input shows that it lost some traffic here"},
        {input->unread_lines,
         "is31sim did not understand this line, which may have contained traffic"},
        {input->broken_bytes,
         "a byte is incomplete here, perhaps because of a glitch or too low a sample rate"}};
    uint64_t count = 0;
    size_t first = 0;
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        const occurrences_t found = KINDS[i].found;
        const bool is_ahead =
            at->evidence->cut_short && found.first_line > at->bus->last_transfer.line;
        if (found.count > 0 && !is_ahead) {
            first = count == 0 || found.first_line < KINDS[first].found.first_line ? i : first;
            count += found.count;
        }
    }
    if (count > 0) {
        finding_t finding =
            new_finding(at, &RULES[INPUT_GAPS], (origin_t){0, KINDS[first].found.first_line}, "%s",
                        KINDS[first].words);
        finding.count = count;
        finding.lost.is_everything = true;
        emit(at, &finding);
    }
}

const checker_t GAPS_CHECKER = {RULES_OF(RULES), .judge_bus = judge_bus};
