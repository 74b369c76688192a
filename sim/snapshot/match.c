#include "sim/snapshot/match.h"

#include <stdlib.h>

#include "sim/snapshot/reader.h"

// A run that is slower than the snapshot fails if it shows fewer than a tenth of the snapshot's
// pictures before its time limit.
enum { MIN_PROGRESS_DIVISOR = 10 };

struct snapshot_match {
    snapshot_reader_t *reader;
    sequence_t *sequence;
    comparison_t *comparison;
    snapshot_outcome_t outcome;
};

// Feeds pictures from the snapshot file to the comparison, until it needs a picture from the run or
// has its result.
static void feed_snapshot_pictures(snapshot_match_t *match) {
    int side;
    while ((side = comparison_next_side(match->comparison)) == SIDE_SNAPSHOT) {
        const appearance_t *picture = snapshot_next_picture(match->reader);
        if (picture != NULL) {
            comparison_add(match->comparison, SIDE_SNAPSHOT, picture);
        } else {
            comparison_end(match->comparison, SIDE_SNAPSHOT, snapshot_ending(match->reader));
        }
    }
    if (side < 0) {
        sequence_drop_pictures(match->sequence);
    }
}

static void on_picture(void *context, const appearance_t *picture) {
    snapshot_match_t *match = context;
    comparison_add(match->comparison, SIDE_RUN, picture);
    feed_snapshot_pictures(match);
}

snapshot_match_t *snapshot_match_new(FILE *in, const char *name, tolerances_t tolerances,
                                     sim_t *sim) {
    snapshot_match_t *match = calloc(1, sizeof *match);
    if (match == NULL) {
        return NULL;
    }
    const comparison_settings_t comparing = {.allows_cut_off = CUT_OFF_BY_SAME_TIME_LIMIT,
                                             .compares_times = tolerances.time >= 0,
                                             .time_tolerance = tolerances.time};
    const sequence_settings_t following = {
        .measure = MEASURE_SETTINGS, .on_picture = on_picture, .context = match};
    if ((match->reader = snapshot_reader_new(in, name)) == NULL ||
        (match->comparison = comparison_new(comparing)) == NULL ||
        (match->sequence = sequence_new(sim, following)) == NULL) {
        snapshot_match_free(match);
        return NULL;
    }
    match->outcome.comparison = match->comparison;
    match->outcome.tolerances = tolerances;
    return match;
}

void snapshot_match_free(snapshot_match_t *match) {
    if (match != NULL) {
        sequence_free(match->sequence);
        comparison_free(match->comparison);
        snapshot_reader_free(match->reader);
    }
    free(match);
}

// Returns true if a byte count has grown from `before` to `now` by more than the tolerance. If a
// run was cut off, the counts may include part of one more update for each chip, so that much extra
// is allowed.
static bool has_grown(const comparison_result_t *result, uint64_t before, uint64_t now,
                      double tolerance) {
    const uint64_t update = min_u64(before / result->compared, MAX_LEDS);
    const uint64_t leeway = result->costs_are_rough ? update * result->chip_count : 0;
    return tolerance >= 0 && (double)now > (double)before * (1 + tolerance) + (double)leeway;
}

// Returns true if a finding is new, and so should fail the snapshot test. The finding is new if its
// rule was enabled in the snapshot's run but found nothing, or if the rule produced only a note
// then and produces a warning or an error in this run. Advice about bus cost is never new, because
// it depends on how the writes are grouped.
static bool finding_is_new(const finding_t *finding, const snapshot_reader_t *reader) {
    const rule_result_t then = snapshot_rule_result(reader, finding->rule);
    if (!then.was_tried) {
        return false;
    }
    if (finding->severity == SEVERITY_NOTE) {
        const bool is_about_grouping = finding->is_advice && finding->rule->layer == LAYER_COST;
        return !is_about_grouping && !then.has_fired;
    }
    return !then.has_fired || then.worst == SEVERITY_NOTE;
}

const snapshot_outcome_t *snapshot_match_end(snapshot_match_t *match, const findings_t *findings,
                                             bool is_at_time_limit, problem_t *problem) {
    const run_ending_t *ending = sequence_end(match->sequence, is_at_time_limit);
    comparison_end(match->comparison, SIDE_RUN, ending);
    feed_snapshot_pictures(match);
    const comparison_result_t *result = comparison_result(match->comparison);
    if (!snapshot_read_to_end(match->reader, problem)) {
        return NULL;
    }
    if (result->out_of_memory) {
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    snapshot_outcome_t *outcome = &match->outcome;
    outcome->end_ns[SIDE_SNAPSHOT] = snapshot_ending(match->reader)->time_ns;
    outcome->end_ns[SIDE_RUN] = ending->time_ns;
    outcome->picture_differs = result->differs;
    outcome->reached_too_few =
        !result->differs && MIN_PROGRESS_DIVISOR * result->compared <
                                result->compared + result->after_cut_off[SIDE_SNAPSHOT];
    outcome->picture_is_mistimed = result->first_mistimed.number != 0;
    if (result->compared > 0 && !result->differs) {
        const bus_cost_t *costs = result->costs;
        outcome->data_grew = has_grown(result, costs[SIDE_SNAPSHOT].data, costs[SIDE_RUN].data,
                                       outcome->tolerances.data);
        outcome->bytes_grew = has_grown(result, costs[SIDE_SNAPSHOT].bytes, costs[SIDE_RUN].bytes,
                                        outcome->tolerances.bytes);
    }
    for (size_t i = 0; i < findings->count; i++) {
        if (finding_is_new(&findings->items[i], match->reader)) {
            outcome->new_findings[outcome->new_finding_count++] = &findings->items[i];
        }
    }
    outcome->matches = result->compared > 0 && !outcome->picture_differs &&
                       !outcome->reached_too_few && !outcome->picture_is_mistimed &&
                       !outcome->data_grew && !outcome->bytes_grew &&
                       outcome->new_finding_count == 0;
    return outcome;
}
