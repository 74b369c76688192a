// A *lane* is one line of the time axis: a signal or a state, as a list of spans of time.
//
// A lane is recorded for a window of time and a resolution. Neighbouring spans that are shorter
// than the resolution are merged into one *dense* span, so a lane has a fixed size however much
// happens. A short span between two long ones is kept, with its exact times.
#ifndef FRONTENDS_VIEWER_PLAYBACK_LANE_H
#define FRONTENDS_VIEWER_PLAYBACK_LANE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A window has at most LANE_COLUMNS resolutions, and each of those holds at most two spans.
enum { LANE_COLUMNS = 2048, MAX_SPANS = 2 * LANE_COLUMNS + 16 };

typedef enum {
    LOOK_NONE,
    LOOK_DENSE,
    LOOK_LOW,
    LOOK_HIGH,
    LOOK_HALF, // a pin at half of the supply voltage
    LOOK_FLOATING,
    LOOK_BOX, // a stretch of time with a label, such as a message or a phase
    LOOK_MARK // a moment with a label; a lane of marks has no other spans
} span_look_t;

// A span lasts until the next one starts.
typedef struct {
    uint64_t start_ns;
    const char *text; // The text must outlive the lane. It may be null.
    // Figures for the label. What they mean depends on the lane, as lane_set.h says.
    uint16_t number, total;
    uint8_t look;  // a span_look_t
    uint8_t shade; // chooses the colour of a box or a mark
} lane_span_t;

// A zeroed lane is empty.
typedef struct {
    size_t count;
    lane_span_t spans[MAX_SPANS];
} lane_t;

typedef struct {
    uint64_t from_ns, to_ns, resolution_ns;
} lane_window_t;

// Starts a new span, unless it is the same as the last. Outside the window, the lane keeps only the
// start of its first span and the end of its last.
void lane_add(lane_t *lane, const lane_window_t *window, lane_span_t span);

// Adds a mark. Marks that are closer than the resolution become one, whose `total` counts them.
// Returns the mark that now stands for this one, or null if it is outside the window.
lane_span_t *lane_add_mark(lane_t *lane, const lane_window_t *window, lane_span_t mark);

// Records `source` again into `lane`, for another window. The two may be the same lane.
void lane_copy(lane_t *lane, const lane_window_t *window, const lane_t *source);

#endif
