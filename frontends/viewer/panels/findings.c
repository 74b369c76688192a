// What `check` finds in the whole input. A click goes to where a finding first occurred.
#include "frontends/viewer/widgets.h"

static void draw_finding(pen_t *pen, const finding_t *finding) {
    viewer_t *viewer = pen->viewer;
    const int top = pen->y;
    const bool follows = finding->follows_from != NULL;
    pen_print(pen, follows ? INK_DIM : severity_ink(finding->severity), "%s %s",
              follows ? "likely a result:" : severity_name(finding->severity), finding->rule->id);
    if (finding->address != NO_ADDRESS) {
        pen_print(pen, INK_FAINT, "  0x%02X", finding->address);
    }
    pen_print(pen, INK_FAINT, "  line %u", finding->origin.line);
    pen_line(pen);
    pen_wrap(pen, follows ? INK_DIM : INK_TEXT, finding->message);
    if (!follows) {
        pen_print(pen, INK_FAINT, "Fix: ");
        pen_wrap(pen, INK_DIM, finding->fix);
    }
    const rect_t area = {pen->x, top, pen->area.width, pen->y - top};
    if (add_click_target(viewer, area, DO_SEEK, (int64_t)finding->origin.time_ns)) {
        canvas_fill(&viewer->canvas,
                    (rect_t){area.x - 8 * viewer->unit, top, 2 * viewer->unit, area.height},
                    INK_ACCENT);
    }
    pen_gap(pen);
}

void draw_findings(pen_t *pen) {
    const reading_progress_t *progress = &pen->viewer->progress;
    for (size_t i = 0; i < progress->finding_count; i++) {
        draw_finding(pen, &progress->findings[i]);
    }
    if (!progress->ended || progress->failed) {
        pen_wrap(pen, INK_DIM, "Some rules are judged only at the end of the input.");
    } else if (progress->finding_count == 0) {
        pen_wrap(pen, INK_GOOD, "No findings.");
    } else if (progress->finding_count == LISTED_FINDINGS) {
        pen_wrap(pen, INK_DIM, "`is31sim check` lists any more.");
    }
}
