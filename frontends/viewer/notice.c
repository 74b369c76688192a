// The strip under the board. It shows the prompt if the user is being asked something, or else what
// their last action did, or else a hint. It grows upwards, over the board, to fit its text.
#include <stdarg.h>
#include <string.h>

#include "frontends/viewer/widgets.h"

enum { PADDING = 5 };

void viewer_notify(viewer_t *viewer, ink_t ink, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    viewer->notice = printable_from_list(format, arguments);
    va_end(arguments);
    viewer->notice_ink = ink;
    viewer->warned_of = NULL;
    viewer->needs_drawing = true;
}

bool viewer_confirm(viewer_t *viewer, const char *warning) {
    if (viewer->warned_of == warning) {
        viewer->warned_of = NULL;
        return true;
    }
    viewer_notify(viewer, INK_WARNING, "%s", warning);
    viewer->warned_of = warning;
    return false;
}

bool viewer_may_lose_edits(viewer_t *viewer) {
    return !viewer->editing.is_unsaved ||
           viewer_confirm(viewer,
                          "Your edits are not saved. Press S to save them, or do that again "
                          "to discard them.");
}

static printable_t hint_of(const viewer_t *viewer) {
    static const char *const TOOL_HINTS[TOOL_COUNT] = {
        [TOOL_INSPECT] = "Click an LED to see why it is lit or dark. Press ? for help.",
        [TOOL_PAINT] = "Click or drag over LEDs to write their duties.",
        [TOOL_OPEN] = "Click an LED to break it open, and again to mend it.",
        [TOOL_SHORT] = "Click an LED to short it, and again to mend it."};
    if (viewer_shutter_ns(viewer) != 0) {
        return printable("Showing only the light of the next %s.",
                         phrase_duration(viewer_shutter_ns(viewer)).text);
    }
    const bool has_hint = viewer_sim(viewer)->board->chip_count > 0 && !viewer_is_typing(viewer);
    return printable("%s", has_hint ? TOOL_HINTS[viewer->editing.tool] : "");
}

// Clears a strip at the bottom of `area`, with room for content of this height, and returns a pen.
static pen_t open_strip(viewer_t *viewer, rect_t area, int content_height, ink_t ground) {
    const int height = content_height + 2 * PADDING * viewer->unit;
    const rect_t strip = {area.x, area.y + area.height - height, area.width, height};
    canvas_fill(&viewer->canvas, strip, ground);
    add_click_target(viewer, strip, DO_NOTHING, 0);
    return pen_in(viewer, rect_inset(strip, MARGIN * viewer->unit, PADDING * viewer->unit));
}

// If the answer is too long for its box, the box shows the end of it.
static void draw_answer(pen_t *pen, int width) {
    viewer_t *viewer = pen->viewer;
    const prompt_t *prompt = &viewer->editing.prompt;
    const int unit = viewer->unit;
    const rect_t box = {pen->x, pen->y, width, row_height(viewer)};
    const size_t room = (size_t)clamp(width / viewer->font.width - 2, 1, INT_MAX);
    const size_t length = (size_t)min_u64(strlen(prompt->answer), room);
    const rect_t text = {box.x + 6 * unit, box.y + 4 * unit, (int)length * viewer->font.width,
                         viewer->font.height};
    canvas_fill(&viewer->canvas, box, INK_SUNKEN);
    canvas_box(&viewer->canvas, box, 3 * unit, unit, INK_ACCENT);
    if (prompt->is_untouched) {
        canvas_fill(&viewer->canvas, text, mix(INK_SUNKEN, INK_ACCENT, 80));
    }
    draw_text(viewer, text.x, text.y, prompt->answer + strlen(prompt->answer) - length, length,
              INK_TEXT);
    canvas_fill(&viewer->canvas, (rect_t){text.x + text.width, text.y, 2 * unit, text.height},
                INK_ACCENT);
    pen->x += width + 8 * unit;
}

static void draw_prompt(viewer_t *viewer, rect_t area) {
    const prompt_t *prompt = &viewer->editing.prompt;
    const int unit = viewer->unit;
    const int width = area.width - 2 * MARGIN * unit;
    const bool has_notice = viewer->notice.text[0] != '\0';
    char preview[256];
    prompt_preview(viewer, preview, sizeof preview);
    const char *remark = has_notice ? viewer->notice.text : preview;
    pen_t pen = open_strip(viewer, area,
                           wrapped_height(viewer, width, prompt->question) + row_height(viewer) +
                               8 * unit + wrapped_height(viewer, width, remark),
                           INK_PANEL);
    canvas_fill(&viewer->canvas, (rect_t){area.x, pen.y - PADDING * unit, area.width, unit},
                INK_ACCENT);
    pen_wrap(&pen, INK_TEXT, prompt->question);
    pen.y += 4 * unit;
    draw_answer(&pen,
                width - button_width(viewer, "OK") - button_width(viewer, "cancel") - 12 * unit);
    pen_button(&pen, "OK", true, DO_ACCEPT, 0);
    pen_button(&pen, "cancel", false, DO_DISMISS, 0);
    pen_end_row(&pen);
    pen.y -= 4 * unit;
    pen_wrap(&pen, has_notice ? viewer->notice_ink : INK_DIM, remark);
}

void draw_notice(viewer_t *viewer, rect_t area) {
    const rect_t board = viewer->board_area;
    const int reserved = area.y + area.height - board.y - board.height;
    clip_to(viewer, area);
    canvas_fill(&viewer->canvas, (rect_t){area.x, board.y + board.height, area.width, reserved},
                INK_SUNKEN);
    if (viewer->editing.prompt.kind != PROMPT_NONE) {
        draw_prompt(viewer, area);
        return;
    }
    const bool has_notice = viewer->notice.text[0] != '\0';
    const printable_t text = has_notice ? viewer->notice : hint_of(viewer);
    const int height = wrapped_height(viewer, area.width - 2 * MARGIN * viewer->unit, text.text);
    if (has_notice || height < reserved) {
        pen_t pen = open_strip(viewer, area, height - viewer->unit, INK_SUNKEN);
        pen_wrap(&pen, has_notice ? viewer->notice_ink : INK_FAINT, text.text);
    }
}
