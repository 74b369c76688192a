#include "sim/diagnosis/findings.h"

#include <string.h>

// Taking a cause away removes a merged finding only if it removes every repeat.
static void merge(finding_t *first, const finding_t *repeat) {
    const uint64_t count = first->count + repeat->count;
    const uint32_t last_line =
        repeat->last_line > first->last_line ? repeat->last_line : first->last_line;
    const bool have_one_cause =
        first->is_event && repeat->is_event && first->rested_on_loss == repeat->rested_on_loss;
    if (repeat->severity < first->severity) {
        *first = *repeat;
    }
    first->count = count;
    first->last_line = last_line;
    if (!have_one_cause) {
        first->rests_on.is_incomplete = true;
    }
}

// A full list gives up its last finding that is less severe, so that the exit status stays right.
static bool make_room(findings_t *findings, severity_t severity) {
    for (size_t i = findings->count; findings->count == MAX_FINDINGS && i-- > 0;) {
        if (findings->items[i].severity > severity) {
            findings->count--;
            memmove(&findings->items[i], &findings->items[i + 1],
                    (findings->count - i) * sizeof(finding_t));
        }
    }
    return findings->count < MAX_FINDINGS;
}

void findings_add(findings_t *findings, const finding_t *finding) {
    for (finding_t *old = findings->items; old < findings->items + findings->count; old++) {
        if (old->rule == finding->rule && old->address == finding->address) {
            merge(old, finding);
            return;
        }
    }
    if (make_room(findings, finding->severity)) {
        findings->items[findings->count++] = *finding;
    }
}

// Returns whether the new range could become a part of the last one.
static bool join(register_range_t *last, register_range_t range) {
    if (last->page != range.page) {
        return false;
    }
    if (last->first == range.first && last->last == range.last) {
        last->mask |= range.mask;
        return true;
    }
    if (last->mask == range.mask && last->last + 1 == range.first) {
        last->last = range.last;
        return true;
    }
    return false;
}

void rest_on_range(finding_t *finding, register_range_t range) {
    grounds_t *grounds = &finding->rests_on;
    grounds->kind = grounds->kind == RESTS_ON_NOTHING ? RESTS_ON_ALL : grounds->kind;
    if (grounds->count > 0 && join(&grounds->ranges[grounds->count - 1], range)) {
        return;
    }
    if (grounds->count < MAX_RANGES && range.page < MAX_PAGES) {
        grounds->ranges[grounds->count++] = range;
    } else {
        grounds->is_incomplete = true;
    }
}
