// What `check` finds in the whole input. A click goes to where a finding first tripped.
#include "frontends/viewer/widgets.h"

static void draw_finding(pen_t *pen, const finding_t *finding) {
    viewer_t *viewer = pen->viewer;
    const int top = pen->y;
    pen_print(pen, severity_ink(finding->rule->severity), "%s %s",
              severity_name(finding->rule->severity), finding->rule->id);
    pen_print(pen, INK_FAINT, "  0x%02X  line %u", finding->address, finding->line);
    pen_line(pen);
    pen_wrap(pen, INK_TEXT, finding->message);
    pen_print(pen, INK_FAINT, "Fix: ");
    pen_wrap(pen, INK_DIM, finding->rule->fix);
    const rect_t area = {pen->x, top, pen->area.width, pen->y - top};
    if (add_spot(viewer, area, DO_SEEK, (int64_t)finding->time_ns)) {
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
