// The window's colours, and the text and button widgets that its panels and bars are drawn with.
//
// The widgets work in immediate mode. Drawing a widget that has an action also makes it clickable,
// until the next frame is drawn.
#ifndef FRONTENDS_VIEWER_WIDGETS_H
#define FRONTENDS_VIEWER_WIDGETS_H

#include "frontends/viewer/viewer.h"

enum {
    INK_PANEL = 0x14171D,
    INK_SUNKEN = 0x0C0E12,
    INK_RAISED = 0x232833,
    INK_LINE = 0x323947,
    INK_FAINT = 0x566072,
    INK_DIM = 0x8D97A9,
    INK_TEXT = 0xDDE2EB,
    INK_ACCENT = 0x5CB3FF,
    INK_GOOD = 0x5FD38D,
    INK_WARNING = 0xFFC24B,
    INK_ERROR = 0xFF6B6B,
    INK_INTERRUPT = 0xD28BFF
};

// A cursor for drawing. It holds the position, within an area, of the next text or button.
typedef struct {
    viewer_t *viewer;
    rect_t area;
    int x, y;
} pen_t;

pen_t pen_in(viewer_t *viewer, rect_t area);
void pen_print(pen_t *pen, ink_t ink, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void pen_line(pen_t *pen);
void pen_gap(pen_t *pen); // moves the pen down by half a line

// Draws text with word wrapping, and moves the pen to the start of the next line. Wrapped lines are
// indented to where the pen was.
void pen_wrap(pen_t *pen, ink_t ink, const char *text);

// Buttons and steppers move the pen to the right. Call pen_end_row after the last one in a row.
void pen_button(pen_t *pen, const char *label, bool lit, action_t action, int64_t amount);
// Draws a label between two arrows. Clicking an arrow runs the action with an amount of -1 or 1.
void pen_stepper(pen_t *pen, const char *label, action_t action);

// Draws a stepper of the given width, whose arrows run the action with -amount and +amount.
void pen_knob(pen_t *pen, const char *label, ink_t ink, int width, action_t action, int64_t amount);
void pen_end_row(pen_t *pen);
int button_width(const viewer_t *viewer, const char *label);
int stepper_width(const viewer_t *viewer, const char *label);
int row_height(const viewer_t *viewer);

// Makes a rectangle clickable, and returns true if the mouse is over it.
bool add_click_target(viewer_t *viewer, rect_t rect, action_t action, int64_t amount);

ink_t severity_ink(severity_t severity);

// Formats a time to three significant figures, in a suitable unit, such as "417 ms".
void format_duration(double ns, char text[32]);

// These are in help.c, no_board.c, timeline.c and tooltip.c.
void draw_help(viewer_t *viewer, rect_t area);
void draw_no_board(viewer_t *viewer, rect_t area);
void draw_transport(viewer_t *viewer, rect_t area);
void draw_tooltip(viewer_t *viewer, const pixel_t *pixel);

// These draw the side panels. Each panel has its own file in panels/.
void draw_why(pen_t *pen);
void draw_registers(pen_t *pen);
void draw_effects(pen_t *pen);
void draw_knobs(pen_t *pen, unsigned breath); // part of the Effects panel, in knob_rows.c
void draw_knob_buttons(pen_t *pen);
void draw_pins(pen_t *pen);
void draw_bus(pen_t *pen);
void draw_findings(pen_t *pen);

#endif
