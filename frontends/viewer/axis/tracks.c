#include "frontends/viewer/axis/tracks.h"

typedef struct {
    const viewer_t *viewer;
    track_t *tracks;
    size_t count;
    const char *caveat; // for the tracks that are added next
} track_list_t;

int track_height(const viewer_t *viewer) {
    return viewer->font.height + viewer->unit;
}

// If `summary` is not null, it stands in for the lane.
static track_t *add_track(track_list_t *list, const char *name, track_kind_t kind,
                          const lane_t *lane, const lane_t *summary) {
    const axis_t *axis = &list->viewer->axis;
    const int height = track_height(list->viewer);
    track_t *track = &list->tracks[list->count];
    *track = (track_t){"",
                       kind,
                       summary != NULL ? summary : lane,
                       summary != NULL,
                       list->caveat,
                       {axis->plot.x, axis->plot.y - axis->scroll + (int)list->count * height,
                        axis->plot.width, height}};
    APPEND(track->name, "%s", name);
    list->count++;
    return track;
}

static void add_chip_tracks(track_list_t *list, const chip_t *chip, const lane_view_t *view) {
    const chip_lanes_t *lanes = &view->set->chips[0];
    if (viewer_sim(list->viewer)->board->chip_count > 1) {
        static lane_t no_spans;
        APPEND(add_track(list, "", TRACK_HEADING, &no_spans, NULL)->name, "0x%02X", chip->address);
    }
    list->caveat = list->viewer->progress.evidence.input.sdb == BASIS_ASSUMED
                       ? "\nThe input does not record SDB, so it is taken to be high."
                       : "";
    add_track(list, "SDB", TRACK_WIRE, &lanes->sdb, NULL);
    list->caveat = "";
    if (chip_has_intb(chip)) {
        add_track(list, "INTB", TRACK_WIRE, &lanes->intb, NULL);
    }
    activity_t activities[MAX_ACTIVITIES];
    const unsigned activity_count = chip_activities(chip, activities);
    for (unsigned i = 0; i < activity_count; i++) {
        add_track(list, activities[i].name, TRACK_ACTIVITY, &lanes->activities[i], NULL);
    }
    if (part_mark(chip_part(chip), FIGURE_SCAN_TIME)[0] != '\0') {
        list->caveat = "\nThis part's scan times are assumed.";
    }
    const lane_t *summary = view->close_up.has_pins ? NULL : &lanes->scan;
    add_track(list, "scan", TRACK_ROWS, &view->close_up.rows, summary);
    matrix_pin_t pins[MAX_PINS];
    const unsigned pin_count = part_list_pins(chip_part(chip), pins);
    for (unsigned i = 0; i < pin_count; i++) {
        track_t *track =
            add_track(list, pins[i].group, TRACK_MATRIX_PIN, &view->close_up.pins[i], summary);
        APPEND(track->name, "%u", pins[i].number);
    }
}

// The list is the same at every zoom, so that zooming never moves a track from under the mouse.
size_t list_tracks(const viewer_t *viewer, track_t tracks[MAX_TRACKS]) {
    const lane_view_t *view = viewer->axis.lanes;
    const lane_t *summary = view->close_up.has_wires ? NULL : &view->set->messages;
    track_list_t list = {viewer, tracks, 0, ""};
    add_track(&list, "events", TRACK_EVENTS, &view->set->events, NULL);
    if (viewer->progress.evidence.input.times != BASIS_RECORDED) {
        list.caveat = "\nThe input does not record exact times.";
    }
    add_track(&list, "I2C", TRACK_MESSAGES, &view->set->messages, NULL);
    list.caveat = "\nThe edges are redrawn from the times of the bytes, and are not captured ones.";
    add_track(&list, "bytes", TRACK_BYTES, &view->close_up.bytes, summary);
    add_track(&list, "SCL", TRACK_WIRE, &view->close_up.scl, summary);
    add_track(&list, "SDA", TRACK_WIRE, &view->close_up.sda, summary);
    if (viewer_sim(viewer)->board->chip_count > 0) {
        add_chip_tracks(&list, viewer_chip(viewer), view);
    }
    return list.count;
}
