// A *track* is a lane as it stands on the screen, with its name and its place.
#ifndef FRONTENDS_VIEWER_AXIS_TRACKS_H
#define FRONTENDS_VIEWER_AXIS_TRACKS_H

#include "frontends/viewer/widgets.h"

typedef enum {
    TRACK_EVENTS,
    TRACK_MESSAGES,
    TRACK_BYTES,
    TRACK_HEADING, // names the chip that the following tracks belong to, and has no lane
    TRACK_WIRE,
    TRACK_ACTIVITY,
    TRACK_ROWS,
    TRACK_MATRIX_PIN
} track_kind_t;

typedef struct {
    char name[12];
    track_kind_t kind;
    const lane_t *lane;
    // The track's own lane is too fine for this zoom. `lane` is then a coarser one, which says only
    // when there is something to see.
    bool is_summary;
    const char *caveat; // what the user should know before trusting its times, or an empty string
    rect_t area;
} track_t;

enum { MAX_TRACKS = 9 + MAX_ACTIVITIES + MAX_PINS };

// These are in tracks.c. list_tracks returns the number of tracks.
size_t list_tracks(const viewer_t *viewer, track_t tracks[MAX_TRACKS]);
int track_height(const viewer_t *viewer);

// These are in draw_track.c and ruler.c.
void draw_track(viewer_t *viewer, const track_t *track);
void draw_ruler(viewer_t *viewer);
void draw_playhead_and_cursors(viewer_t *viewer);

// Returns the canvas column of a time, which is kept within a little of the screen.
static inline int column_of(const axis_t *axis, uint64_t time_ns) {
    const double x = axis_x_of(axis, time_ns);
    const int right = axis->plot.x + axis->plot.width;
    return x < axis->plot.x ? axis->plot.x - 2 : x > right ? right + 2 : (int)x;
}

#endif
