// The lanes for the part of the time axis that is on the screen.
//
// They are recorded by playing that part of the input again, which gives every detail. If the part
// holds too many events for that, they are taken from the coarse lanes that the store keeps for the
// whole input. So the work does not grow with the length of the input.
#ifndef FRONTENDS_VIEWER_PLAYBACK_LANE_VIEW_H
#define FRONTENDS_VIEWER_PLAYBACK_LANE_VIEW_H

#include "frontends/viewer/playback/close_up.h"
#include "frontends/viewer/playback/event_player.h"

typedef struct {
    lane_window_t window;
    size_t chip;
    // The time up to which the input is known. That is NEVER once all of it has been read.
    uint64_t known_ns;
} lane_request_t;

typedef struct {
    lane_request_t request;
    // The lanes were recorded for this stretch of time. A span that reaches one of its ends may
    // really be longer.
    uint64_t recorded_from_ns, recorded_to_ns;
    lane_set_t *set; // has the lanes of the chosen chip, unless the board has no chip
    close_up_t close_up;
    label_store_t labels;
    lane_recorder_t recorder;
} lane_view_t;

// Returns null if memory runs out.
lane_view_t *lane_view_new(const board_t *board);
void lane_view_free(lane_view_t *view);

// Fills in the lanes, using `scout` to play the input.
void lane_view_record(lane_view_t *view, event_store_t *store, event_player_t *scout,
                      const lane_request_t *request);

#endif
