#include "frontends/viewer/widgets.h"

#include <stdarg.h>
#include <string.h>

pen_t pen_in(viewer_t *viewer, rect_t area) {
    return (pen_t){viewer, area, area.x, area.y};
}

static void put(pen_t *pen, ink_t ink, const char *text, size_t length) {
    pen->x = font_draw(&pen->viewer->font, &pen->viewer->canvas, pen->x, pen->y, text, length, ink);
}

void pen_print(pen_t *pen, ink_t ink, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put(pen, ink, text, strlen(text));
}

void pen_line(pen_t *pen) {
    pen->x = pen->area.x;
    pen->y += pen->viewer->font.height + pen->viewer->unit;
}

void pen_gap(pen_t *pen) {
    pen->y += pen->viewer->font.height / 2;
}

void pen_wrap(pen_t *pen, ink_t ink, const char *text) {
    const int indent = pen->x;
    const size_t room = (size_t)clamp(
        (pen->area.x + pen->area.width - indent) / pen->viewer->font.width, 8, INT_MAX);
    do {
        size_t length = strcspn(text, "\n");
        if (length > room) {
            for (length = room; length > 0 && text[length] != ' ';) {
                length--;
            }
            length = length > 0 ? length : room;
        }
        pen->x = indent;
        put(pen, ink, text, length);
        pen_line(pen);
        text += length + (text[length] == ' ' || text[length] == '\n');
    } while (*text != '\0');
}

bool add_click_target(viewer_t *viewer, rect_t rect, action_t action, int64_t amount) {
    rect = rect_overlap(rect, viewer->canvas.clip);
    if (viewer->target_count < MAX_CLICK_TARGETS && rect.width > 0) {
        viewer->targets[viewer->target_count++] = (click_target_t){rect, action, amount};
    }
    return rect_contains(rect, viewer->mouse_x, viewer->mouse_y) && !viewer->scrubbing;
}

int row_height(const viewer_t *viewer) {
    return viewer->font.height + 8 * viewer->unit;
}

void pen_end_row(pen_t *pen) {
    pen->x = pen->area.x;
    pen->y += row_height(pen->viewer) + 8 * pen->viewer->unit;
}

static void label_box(viewer_t *viewer, rect_t box, const char *label, ink_t fill, ink_t ink) {
    canvas_box(&viewer->canvas, box, 5 * viewer->unit, 0, fill);
    font_draw(&viewer->font, &viewer->canvas,
              box.x + (box.width - (int)strlen(label) * viewer->font.width) / 2,
              box.y + (box.height - viewer->font.height) / 2, label, strlen(label), ink);
}

int button_width(const viewer_t *viewer, const char *label) {
    return (int)strlen(label) * viewer->font.width + 16 * viewer->unit;
}

void pen_button(pen_t *pen, const char *label, bool lit, action_t action, int64_t amount) {
    viewer_t *viewer = pen->viewer;
    const rect_t box = {pen->x, pen->y, button_width(viewer, label), row_height(viewer)};
    const bool hovered = add_click_target(viewer, box, action, amount);
    label_box(viewer, box, label,
              lit       ? mix(INK_PANEL, INK_ACCENT, 60)
              : hovered ? INK_LINE
                        : INK_RAISED,
              lit       ? INK_ACCENT
              : hovered ? INK_TEXT
                        : INK_DIM);
    pen->x += box.width + 4 * viewer->unit;
}

int stepper_width(const viewer_t *viewer, const char *label) {
    return (int)strlen(label) * viewer->font.width + 2 * row_height(viewer);
}

void pen_knob(pen_t *pen, const char *label, ink_t ink, int width, action_t action,
              int64_t amount) {
    viewer_t *viewer = pen->viewer;
    const int side = row_height(viewer);
    const rect_t box = {pen->x, pen->y, width, side};
    label_box(viewer, box, label, INK_RAISED, ink);
    for (int way = -1; way <= 1; way += 2) {
        const rect_t half = {box.x + (way > 0) * box.width / 2, box.y, box.width / 2, side};
        const rect_t end = {box.x + (way > 0) * (box.width - side), box.y, side, side};
        canvas_arrowhead(
            &viewer->canvas, rect_inset(end, 9 * viewer->unit, 8 * viewer->unit), way > 0,
            add_click_target(viewer, half, action, way * amount) ? INK_ACCENT : INK_DIM);
    }
    pen->x += box.width + 8 * viewer->unit;
}

void pen_stepper(pen_t *pen, const char *label, action_t action) {
    pen_knob(pen, label, INK_TEXT, stepper_width(pen->viewer, label), action, 1);
}

ink_t severity_ink(severity_t severity) {
    return severity == SEVERITY_ERROR     ? INK_ERROR
           : severity == SEVERITY_WARNING ? INK_WARNING
                                          : INK_DIM;
}

void format_duration(double ns, char text[32]) {
    if (ns >= 999.5e9 || ns == 0) {
        snprintf(text, 32, "%.0f s", ns / 1e9);
    } else if (ns >= 999.5e6) {
        snprintf(text, 32, "%.3g s", ns / 1e9);
    } else {
        snprintf(text, 32, ns >= 999.5e3 ? "%.3g ms" : "%.3g us",
                 ns >= 999.5e3 ? ns / 1e6 : ns / 1e3);
    }
}
