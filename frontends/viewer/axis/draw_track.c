// Draws one track of the time axis, and describes the span that is under the mouse.
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "frontends/viewer/axis/tracks.h"

// How strongly a box is tinted, out of 255. INK_TEXT must stay readable on it.
enum { BOX_TINT = 64, DENSE_TINT = 96, NARROW_TINT = 220, LEVEL_TINT = 26 };

static ink_t ink_of(const track_t *track, const lane_span_t *span) {
    static const ink_t MESSAGES[] = {[SHADE_WRITE] = INK_ACCENT,
                                     [SHADE_READ] = INK_GOOD,
                                     [SHADE_IGNORED] = INK_ERROR,
                                     [SHADE_EDIT] = INK_WARNING};
    static const ink_t BYTES[] = {[SHADE_ACKNOWLEDGED] = INK_ACCENT,
                                  [SHADE_ADDRESS] = INK_EVENT,
                                  [SHADE_REFUSED] = INK_ERROR};
    static const ink_t PHASES[] = {INK_GOOD, INK_WARNING, INK_ACCENT, INK_EVENT, INK_FAINT};
    const uint8_t shade = track->is_summary ? 0 : span->shade;
    switch (track->kind) {
    case TRACK_EVENTS:
        return INK_EVENT;
    case TRACK_MESSAGES:
        return MESSAGES[shade];
    case TRACK_BYTES:
        return BYTES[shade];
    case TRACK_ACTIVITY:
        return PHASES[shade % COUNT_OF(PHASES)];
    case TRACK_ROWS:
        return shade == SHADE_BLANKING ? INK_WARNING : INK_GOOD;
    default:
        return INK_GOOD;
    }
}

// Puts a span into words. For a box, they are also its label.
static void describe_span(const track_t *track, const lane_span_t *span, char *text, size_t size) {
    static const char *const LOOKS[] = {
        [LOOK_NONE] = "idle", [LOOK_DENSE] = "too much to draw", [LOOK_LOW] = "low",
        [LOOK_HIGH] = "high", [LOOK_HALF] = "at half of VCC",    [LOOK_FLOATING] = "not driven"};
    if (span->look < LOOK_BOX) {
        snprintf(text, size, "%s", LOOKS[span->look]);
    } else if (track->kind == TRACK_BYTES && span->shade == SHADE_ADDRESS) {
        snprintf(text, size, "0x%02X %s", span->number >> 1, span->number & 1 ? "read" : "write");
    } else if (track->kind == TRACK_BYTES) {
        snprintf(text, size, span->shade == SHADE_REFUSED ? "%02X NACK" : "%02X", span->number);
    } else if (track->kind == TRACK_ROWS && span->shade == SHADE_ROW) {
        snprintf(text, size, "%s%u", span->text, span->number);
    } else if (track->kind == TRACK_ACTIVITY && span->number < span->total) {
        snprintf(text, size, "%s, loop %u of %u", span->text, span->number + 1U, span->total);
    } else {
        snprintf(text, size, "%s", span->text != NULL ? span->text : "");
    }
}

// Draws as much of a text as fits in a place. A text that is cut loses whole words, so that no
// number is shortened.
static void draw_label(viewer_t *viewer, rect_t place, const char *text, ink_t ink) {
    const size_t room =
        (size_t)clamp((place.width - 4 * viewer->unit) / viewer->font.width, 0, INT_MAX);
    size_t length = strlen(text);
    const bool is_cut = length > room;
    if (is_cut) {
        for (length = room; length > 0 && strchr(" ,;:", text[length]) == NULL;) {
            length--;
        }
        while (length > 0 && strchr(" ,;:", text[length - 1]) != NULL) {
            length--;
        }
    }
    const int end = draw_text(viewer, place.x + 3 * viewer->unit, place.y, text, length, ink);
    if (is_cut && length > 0 && length + 2 <= room) {
        draw_text(viewer, end, place.y, "..", 2, ink);
    }
}

static void draw_box(viewer_t *viewer, const track_t *track, const lane_span_t *span,
                     rect_t place) {
    const ink_t ink = ink_of(track, span);
    const rect_t box = rect_inset(place, 0, viewer->unit);
    canvas_fill(&viewer->canvas, box, mix(INK_SUNKEN, ink, BOX_TINT));
    canvas_fill(&viewer->canvas, (rect_t){box.x, box.y, viewer->unit, box.height}, ink);
    if (place.width > 2 * viewer->font.width) {
        char text[LABEL_SIZE];
        describe_span(track, span, text, sizeof text);
        draw_label(viewer, rect_overlap(place, track->area), text, INK_TEXT);
    }
}

// Returns the height at which a level is drawn, in a track's band.
static int level_y(rect_t band, span_look_t look) {
    return band.y + (look == LOOK_HIGH ? 0 : look == LOOK_LOW ? band.height : band.height / 2);
}

static void draw_level(viewer_t *viewer, const track_t *track, const lane_span_t *span,
                       rect_t place) {
    const int unit = viewer->unit;
    const rect_t band = {place.x, place.y + 3 * unit, place.width, place.height - 7 * unit};
    const int y = level_y(band, span->look);
    if (span->look == LOOK_HIGH) {
        canvas_fill(&viewer->canvas, band, mix(INK_SUNKEN, INK_GOOD, LEVEL_TINT));
    }
    canvas_fill(&viewer->canvas, (rect_t){band.x, y, band.width, unit},
                span->look == LOOK_FLOATING ? INK_RULE
                : span->look == LOOK_HALF   ? INK_WARNING
                                            : INK_GOOD);
    if (span > track->lane->spans) {
        const int before_y = level_y(band, span[-1].look);
        canvas_fill(&viewer->canvas,
                    (rect_t){band.x, y < before_y ? y : before_y, unit, abs(y - before_y) + unit},
                    INK_GOOD);
    }
}

// The label has the room up to the next mark. If that is too little for a description, it is the
// event's title.
static void draw_mark(viewer_t *viewer, const lane_span_t *mark, rect_t place) {
    const int unit = viewer->unit;
    enum { LEAST_DESCRIPTION = 30 };
    const int side = 9 * unit;
    canvas_box(&viewer->canvas,
               (rect_t){place.x - 4 * unit, place.y + (place.height - side) / 2, side, side},
               side / 2, 0, INK_EVENT);
    const rect_t label = {place.x + 4 * unit, place.y, place.width - side, place.height};
    const int room = (label.width - 4 * unit) / viewer->font.width;
    phrase_t title = {""};
    APPEND(title.text, mark->total > 1 ? "%s +%u" : "%s", chip_event_title(mark->shade),
           mark->total - 1U);
    if (mark->number > 0 && room >= LEAST_DESCRIPTION) {
        draw_label(viewer, label, mark->text, INK_EVENT);
    } else if ((int)strlen(title.text) <= room) {
        draw_label(viewer, label, title.text, INK_EVENT);
    }
}

// Draws a span that stands for more than can be drawn. A narrow one is bright, so that it is
// noticed.
static void draw_density(viewer_t *viewer, const track_t *track, const lane_span_t *span,
                         rect_t place) {
    const int unit = viewer->unit;
    const unsigned tint = place.width <= 2 * unit ? NARROW_TINT : DENSE_TINT;
    place.width = clamp(place.width, 2 * unit, INT_MAX);
    canvas_fill(&viewer->canvas, rect_inset(place, 0, (track->is_summary ? 4 : 1) * unit),
                mix(INK_SUNKEN, ink_of(track, span), track->is_summary ? tint / 2 : tint));
}

static void draw_span(viewer_t *viewer, const track_t *track, const lane_span_t *span,
                      rect_t place) {
    if (span->look == LOOK_NONE) {
        return;
    }
    if (track->is_summary || span->look == LOOK_DENSE) {
        draw_density(viewer, track, span, place);
    } else if (span->look == LOOK_BOX) {
        draw_box(viewer, track, span, place);
    } else if (span->look == LOOK_MARK) {
        draw_mark(viewer, span, place);
    } else {
        draw_level(viewer, track, span, place);
    }
}

// ---- The span under the mouse.

static uint64_t end_of(const viewer_t *viewer, const lane_t *lane, const lane_span_t *span) {
    return span + 1 < lane->spans + lane->count ? span[1].start_ns
                                                : viewer->axis.lanes->recorded_to_ns;
}

// The length of a lane's first or last span is known only if both its ends were recorded.
static void show_span_tip(viewer_t *viewer, const track_t *track, const lane_span_t *span) {
    const lane_t *lane = track->lane;
    char text[LABEL_SIZE];
    describe_span(track, span, text, sizeof text);
    if (span->look == LOOK_MARK) {
        show_tip(viewer, "%s at %s\n%s", phrase_count(span->total, "event").text,
                 phrase_moment(span->start_ns).text, text);
    } else if (track->is_summary || span->look == LOOK_DENSE) {
        show_tip(viewer, "%s\nThere is more here than can be drawn. Turn the wheel to zoom in.",
                 track->name);
    } else if (span + 1 < lane->spans + lane->count &&
               (span->start_ns > viewer->axis.lanes->recorded_from_ns || span->start_ns == 0)) {
        show_tip(viewer, "%s: %s\n%s long, from %s%s", track->name,
                 text[0] != '\0' ? text : "a message",
                 phrase_exact_duration(span[1].start_ns - span->start_ns).text,
                 phrase_moment(span->start_ns).text, track->caveat);
    } else {
        show_tip(viewer, "%s: %s%s", track->name, text, track->caveat);
    }
}

// A span that is too narrow to point at wins over its neighbours when the mouse is near it.
static const lane_span_t *span_under_mouse(const viewer_t *viewer, const lane_t *lane) {
    const axis_t *axis = &viewer->axis;
    const int reach = 4 * viewer->unit;
    const lane_span_t *found = NULL;
    int least_distance = reach + 1;
    for (const lane_span_t *span = lane->spans; span < lane->spans + lane->count; span++) {
        const int left = column_of(axis, span->start_ns);
        const int right =
            span->look == LOOK_MARK ? left : column_of(axis, end_of(viewer, lane, span));
        const bool is_inside = left <= viewer->mouse_x && viewer->mouse_x < right;
        const int distance = is_inside ? 0 : abs((left + right) / 2 - viewer->mouse_x);
        if (right - left < reach && span->look != LOOK_NONE && distance < least_distance) {
            least_distance = distance;
            found = span;
        } else if (is_inside && least_distance > reach) {
            found = span;
        }
    }
    return found;
}

void draw_track(viewer_t *viewer, const track_t *track) {
    const axis_t *axis = &viewer->axis;
    const lane_t *lane = track->lane;
    if (track->kind == TRACK_HEADING) {
        canvas_fill(&viewer->canvas, track->area, INK_PANEL);
        draw_label(viewer, track->area, "The lanes below are this chip's. C shows the next chip.",
                   INK_FAINT);
    }
    for (const lane_span_t *span = lane->spans; span < lane->spans + lane->count; span++) {
        const int left = column_of(axis, span->start_ns);
        const int right = column_of(axis, end_of(viewer, lane, span));
        draw_span(viewer, track, span,
                  (rect_t){left, track->area.y, clamp(right - left, viewer->unit, INT_MAX),
                           track->area.height});
    }
    const lane_span_t *hovered =
        is_hovered(viewer, track->area) ? span_under_mouse(viewer, lane) : NULL;
    if (hovered != NULL && (hovered->look != LOOK_NONE || track->kind == TRACK_MESSAGES)) {
        show_span_tip(viewer, track, hovered);
    }
}
