#include "frontends/viewer/playback/lane.h"

#include "model/arithmetic.h"

static bool is_same(const lane_span_t *one, const lane_span_t *other) {
    return one->look == other->look && one->text == other->text && one->shade == other->shade &&
           one->number == other->number && one->total == other->total;
}

static bool may_merge(const lane_span_t *span, uint64_t end_ns, const lane_window_t *window) {
    return span->look == LOOK_DENSE || end_ns - span->start_ns < window->resolution_ns;
}

// Merges the last span, which ends at `end_ns`, into the one before it, if neither could be drawn.
static void merge_last_two(lane_t *lane, const lane_window_t *window, uint64_t end_ns) {
    if (lane->count < 2) {
        return;
    }
    lane_span_t *last = &lane->spans[lane->count - 1];
    lane_span_t *before = last - 1;
    if (lane->count == MAX_SPANS ||
        (may_merge(last, end_ns, window) && may_merge(before, last->start_ns, window))) {
        *before = (lane_span_t){before->start_ns, .look = LOOK_DENSE};
        lane->count--;
    }
}

void lane_add(lane_t *lane, const lane_window_t *window, lane_span_t span) {
    if (lane->count > 0) {
        const lane_span_t *last = &lane->spans[lane->count - 1];
        if (last->start_ns > window->to_ns || is_same(last, &span)) {
            return;
        }
        if (span.start_ns <= last->start_ns) { // The last span turns out to have no length.
            span.start_ns = last->start_ns;
            lane->count--;
        } else {
            merge_last_two(lane, window, span.start_ns);
        }
    }
    if (lane->count > 0 && is_same(&lane->spans[lane->count - 1], &span)) {
        return;
    }
    lane->count = span.start_ns <= window->from_ns ? 0 : lane->count;
    lane->spans[lane->count++] = span;
}

lane_span_t *lane_add_mark(lane_t *lane, const lane_window_t *window, lane_span_t mark) {
    if (mark.start_ns < window->from_ns || mark.start_ns > window->to_ns) {
        return NULL;
    }
    // The marks of different chips can arrive a little out of order.
    size_t place = lane->count;
    while (place > 0 && lane->spans[place - 1].start_ns > mark.start_ns) {
        place--;
    }
    lane_span_t *before = place > 0 ? &lane->spans[place - 1] : NULL;
    if (before != NULL && mark.start_ns - before->start_ns <= window->resolution_ns) {
        before->total = (uint16_t)min_u64((uint64_t)before->total + mark.total, UINT16_MAX);
        return before;
    }
    if (lane->count == MAX_SPANS) {
        return NULL;
    }
    for (size_t i = lane->count++; i > place; i--) {
        lane->spans[i] = lane->spans[i - 1];
    }
    lane->spans[place] = mark;
    return &lane->spans[place];
}

void lane_copy(lane_t *lane, const lane_window_t *window, const lane_t *source) {
    const size_t count = source->count;
    lane->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (source->spans[i].look == LOOK_MARK) {
            lane_add_mark(lane, window, source->spans[i]);
        } else {
            lane_add(lane, window, source->spans[i]);
        }
    }
}
