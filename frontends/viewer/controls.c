// Turns the viewer's keyboard and mouse input into actions, and carries those actions out. The
// actions that edit the run are in editing/edit_controls.c.
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "frontends/viewer/panes.h"

enum { MIN_STOPS = -10, MAX_STOPS = 24, LINES_PER_NOTCH = 3 };

// The mouse must move this far for a click on the time axis to become a drag.
enum { LEAST_DRAG = 4 };

// A capital letter that is not listed does what its small letter does.
static const struct {
    int key;
    action_t action;
    int amount;
} KEYS[] = {{' ', DO_PAUSE, 0},
            {'l', DO_LOOP, 0},
            {'r', DO_RESTART, 1},
            {KEY_HOME, DO_RESTART, 0},
            {KEY_END, DO_END, 0},
            {KEY_LEFT, DO_STEP_TRANSFER, -1},
            {KEY_RIGHT, DO_STEP_TRANSFER, 1},
            {'[', DO_STEP_SCAN, -1},
            {']', DO_STEP_SCAN, 1},
            {',', DO_STEP_ROW, -1},
            {'.', DO_STEP_ROW, 1},
            {'e', DO_GO_TO_EVENT, 1},
            {'E', DO_GO_TO_EVENT, -1},
            {'f', DO_GO_TO_FINDING, 1},
            {'F', DO_GO_TO_FINDING, -1},
            {'w', DO_GO_TO_WRITE, 1},
            {'W', DO_GO_TO_WRITE, -1},
            {'-', DO_SPEED, -1},
            {'+', DO_SPEED, 1},
            {'=', DO_SPEED, 1},
            {'0', DO_SPEED, 0},
            {'z', DO_ZOOM_AXIS, 1},
            {'x', DO_ZOOM_AXIS, -1},
            {'v', DO_FIT_AXIS, 0},
            {'a', DO_PLACE_CURSOR, 0},
            {'b', DO_PLACE_CURSOR, 1},
            {KEY_DOWN, DO_EXPOSURE, -1},
            {KEY_UP, DO_EXPOSURE, 1},
            {'p', DO_TOGGLE_PANEL, 0},
            {'c', DO_CHIP, 1},
            {'t', DO_TOOL, -1},
            {'i', DO_TYPE_LINE, 0},
            {'h', DO_TOGGLE_SDB, 0},
            {'y', DO_POWER_CYCLE, 0},
            {'u', DO_UNDO, 0},
            {'s', DO_SAVE, 0},
            {'?', DO_HELP, 0},
            {KEY_ESCAPE, DO_DISMISS, 0},
            {'q', DO_QUIT, 0}};

// ---- The board.

// Selects a pixel, or none. Of an RGB pixel, the LED with the highest duty is chosen for the Why
// panel. In a large window that opens in the second pane, so that the registers stay in view.
static void select_pixel(viewer_t *viewer, const pixel_t *pixel) {
    viewer->selected = pixel;
    viewer->channel = 0;
    unsigned most = 0;
    for (size_t channel = 0; pixel != NULL && channel < pixel->channel_count; channel++) {
        const led_ref_t led = pixel->channels[channel];
        const chip_t *chip = &viewer_sim(viewer)->devices[led.chip].chip;
        const unsigned duty = chip_bits(chip, chip_led_bits(chip, led.led, ROLE_PWM));
        viewer->channel = duty > most ? channel : viewer->channel;
        most = duty > most ? duty : most;
    }
    if (pixel != NULL) {
        viewer->chip = pixel->channels[viewer->channel].chip;
        viewer->has_chosen_pixel_last = true;
        show_panel(viewer, PANEL_WHY, viewer->panes[0].panel == PANEL_WHY ? 0 : 1);
    }
}

static const board_key_t *key_under_mouse(const viewer_t *viewer) {
    if (!viewer_is_typing(viewer) || viewer->scene == NULL) {
        return NULL;
    }
    const board_key_t *key = scene_key_at(viewer->scene, viewer->mouse_x - viewer->board_area.x,
                                          viewer->mouse_y - viewer->board_area.y);
    const switch_matrix_t *matrix = &viewer_sim(viewer)->board->matrix;
    return key != NULL && matrix_is_wired_at(matrix, key->row, key->column) ? key : NULL;
}

// Turns typing on or off. Turning it on also resumes playing at real-time speed, because the effect
// of a key press would not be seen while the window is paused.
static void switch_typing(viewer_t *viewer) {
    const bool has_keys =
        viewer_can_type(viewer) && viewer_sim(viewer)->board->matrix.key_count > 0;
    typing_switch(&viewer->typing, has_keys && !viewer->typing.active);
    if (viewer->typing.active) {
        viewer->paused = viewer->shows_help = viewer->pending_seek.given = false;
        viewer->selected = NULL;
        viewer_change_speed(viewer, 0);
    }
}

static void paint_under_mouse(viewer_t *viewer) {
    const pixel_t *pixel = pixel_under_mouse(viewer);
    if (pixel != NULL) {
        viewer->editing.is_painted[pixel - viewer_sim(viewer)->board->pixels] = true;
    }
}

static void click_board(viewer_t *viewer) {
    const pixel_t *pixel = pixel_under_mouse(viewer);
    const tool_t tool = viewer->editing.tool;
    if (viewer_is_typing(viewer)) {
        typing_click(&viewer->typing, key_under_mouse(viewer));
    } else if (tool == TOOL_INSPECT) {
        select_pixel(viewer, pixel);
    } else if (tool == TOOL_PAINT) {
        memset(viewer->editing.is_painted, 0, sizeof viewer->editing.is_painted);
        viewer->drag = DRAG_BRUSH;
        paint_under_mouse(viewer);
    } else if (pixel != NULL) {
        edit_toggle_fault(viewer, pixel, tool == TOOL_OPEN ? FAULT_OPEN : FAULT_SHORT);
    }
}

// ---- Dragging.

// Paints along the straight line that the mouse has moved, because a quick stroke skips pixels.
static void paint_since(viewer_t *viewer, int from_x, int from_y) {
    const int x = viewer->mouse_x;
    const int y = viewer->mouse_y;
    const int steps = (abs(x - from_x) + abs(y - from_y)) / 4 + 1;
    for (int step = 1; step <= steps; step++) {
        viewer->mouse_x = from_x + (x - from_x) * step / steps;
        viewer->mouse_y = from_y + (y - from_y) * step / steps;
        paint_under_mouse(viewer);
    }
}

static void follow_drag(viewer_t *viewer) {
    axis_t *axis = &viewer->axis;
    const int across = viewer->mouse_x - viewer->drag_x;
    switch (viewer->drag) {
    case DRAG_PLAYHEAD:
        viewer_seek(viewer, axis_time_at(axis, viewer->mouse_x));
        break;
    case DRAG_AXIS:
        axis->has_moved = axis->has_moved || abs(across) >= LEAST_DRAG * viewer->unit;
        if (axis->has_moved) {
            axis_pan(viewer, across);
        }
        break;
    case DRAG_CURSOR_A:
    case DRAG_CURSOR_B:
        axis->cursors_ns[viewer->drag - DRAG_CURSOR_A] = axis_snapped_time(viewer);
        break;
    case DRAG_LANES:
        axis_scroll_to_mouse(viewer);
        break;
    case DRAG_AXIS_HEIGHT:
        axis->height =
            clamp((axis->area.y + axis->area.height - viewer->mouse_y) / viewer->unit, 1, INT_MAX);
        break;
    case DRAG_PANEL_WIDTH:
        drag_pane_edge(viewer);
        break;
    default:
        break;
    }
}

static void begin_drag(viewer_t *viewer, drag_t drag) {
    viewer->drag = drag;
    viewer->drag_x = viewer->mouse_x;
    viewer->axis.grabbed_from_ns = viewer->axis.from_ns;
    viewer->axis.has_moved = false;
    if (drag == DRAG_PLAYHEAD || drag == DRAG_LANES) {
        follow_drag(viewer);
    }
}

// A click in the lanes that did not pan them moves the playhead there.
static void end_drag(viewer_t *viewer) {
    const drag_t drag = viewer->drag;
    viewer->drag = DRAG_NOTHING;
    viewer->needs_drawing = true;
    if (drag == DRAG_AXIS && !viewer->axis.has_moved) {
        viewer_jump(viewer, axis_snapped_time(viewer));
    } else if (drag == DRAG_BRUSH) {
        edit_paint(viewer);
    }
}

// ---- Actions.

// Goes back to time 0, and reloads the file if `read_again` is set. A pipe cannot be reloaded, and
// neither can a file in a browser, which forbids reading a file again after it has changed.
static void restart(viewer_t *viewer, bool read_again) {
    viewer_seek(viewer, 0);
    axis_reveal(viewer, 0, 0);
    if (read_again && viewer->path[0] != '\0' && !store_is_pipe(viewer->store) &&
        !viewer->in_browser) {
        viewer_load(viewer, viewer->path);
    }
}

// Puts away the topmost thing that can be put away. If there is none, this closes the window.
static void dismiss(viewer_t *viewer) {
    uint64_t *cursors_ns = viewer->axis.cursors_ns;
    if (viewer->shows_help) {
        viewer->shows_help = false;
    } else if (viewer->editing.prompt.kind != PROMPT_NONE) {
        viewer->editing.prompt.kind = PROMPT_NONE;
    } else if (viewer->has_error && viewer->error_is_in_dropped_file) {
        viewer->has_error = false;
    } else if (viewer->editing.tool != TOOL_INSPECT) {
        viewer->editing.tool = TOOL_INSPECT;
    } else if (cursors_ns[0] != NEVER || cursors_ns[1] != NEVER) {
        cursors_ns[0] = cursors_ns[1] = NEVER;
    } else {
        viewer->closed = !viewer->in_browser && viewer_may_lose_edits(viewer);
    }
}

// A second click on the chosen register asks for its new value.
static void choose_register(viewer_t *viewer, int64_t amount) {
    const register_ref_t clicked = register_of_amount(viewer->chip, amount);
    const bool is_again = memcmp(&clicked, &viewer->chosen, sizeof clicked) == 0;
    viewer->chosen = clicked;
    viewer->has_chosen_pixel_last = false;
    if (is_again) {
        edit_act(viewer, DO_WRITE_REGISTER, 0);
    }
}

static void act_on_view(viewer_t *viewer, action_t action, int64_t amount) {
    const size_t chips = viewer_sim(viewer)->board->chip_count;
    switch (action) {
    case DO_ZOOM_AXIS:
        axis_zoom(viewer, 2 * (int)amount);
        break;
    case DO_FIT_AXIS:
        viewer->axis.is_zoomed = false;
        break;
    case DO_PLACE_CURSOR:
        axis_place_cursor(viewer, (size_t)amount);
        break;
    case DO_DRAG:
        begin_drag(viewer, (drag_t)amount);
        break;
    case DO_EXPOSURE:
        viewer->exposure = fmin(fmax(viewer->exposure + (double)amount, MIN_STOPS), MAX_STOPS);
        viewer->picture = NULL;
        break;
    case DO_PANEL:
        show_panel(viewer, (panel_t)(amount % PANEL_COUNT), (size_t)(amount / PANEL_COUNT));
        break;
    case DO_TOGGLE_PANEL:
        viewer->shows_panel = !viewer->shows_panel;
        break;
    case DO_CHIP:
        viewer->has_copied = viewer->chosen.is_set = false;
        viewer->chip = chips > 0 ? (viewer->chip + chips + (size_t)amount) % chips : 0;
        break;
    case DO_PAGE:
        viewer->page = (unsigned)amount;
        break;
    case DO_CHANNEL:
        viewer->channel = (size_t)amount;
        break;
    case DO_ZOOM_PINS:
        viewer->pins_zoom = (unsigned)clamp((int)viewer->pins_zoom + (int)amount, 0, MAX_PINS_ZOOM);
        break;
    case DO_PICK:
        click_board(viewer);
        break;
    case DO_CHOOSE_REGISTER:
        choose_register(viewer, amount);
        break;
    case DO_TYPING:
        switch_typing(viewer);
        break;
    case DO_HELP:
        viewer->shows_help = !viewer->shows_help;
        viewer->help_scroll = 0;
        break;
    case DO_DISMISS:
        dismiss(viewer);
        break;
    case DO_QUIT:
        viewer->closed = !viewer->in_browser && viewer_may_lose_edits(viewer);
        break;
    default:
        edit_act(viewer, action, amount);
    }
}

static void carry_out(viewer_t *viewer, action_t action, int64_t amount) {
    switch (action) {
    case DO_PAUSE:
        viewer->paused = !viewer->paused;
        viewer->pending_seek.given = viewer->pending_seek.given && viewer->paused;
        break;
    case DO_LOOP:
        viewer->looping = !viewer->looping;
        viewer->furthest_ns = 0;
        break;
    case DO_RESTART:
        restart(viewer, amount != 0);
        break;
    case DO_END:
        viewer_seek(viewer, viewer->progress.end_ns);
        axis_reveal(viewer, viewer->progress.end_ns, 0.5);
        viewer->pending_seek = (moment_t){.given = !store_is_pipe(viewer->store), .from_end = true};
        break;
    case DO_STEP_TRANSFER:
    case DO_STEP_SCAN:
    case DO_STEP_ROW:
        viewer_step(viewer, action, amount > 0);
        break;
    case DO_SPEED:
        viewer_change_speed(viewer, amount);
        break;
    case DO_SEEK:
        viewer_jump(viewer, (uint64_t)amount);
        break;
    case DO_GO_TO_EVENT:
    case DO_GO_TO_FINDING:
    case DO_GO_TO_WRITE:
        viewer_go_to(viewer, action, amount > 0);
        break;
    default:
        act_on_view(viewer, action, amount);
    }
}

// A warning lets the user confirm only with their very next action.
void viewer_act(viewer_t *viewer, action_t action, int64_t amount) {
    if (action == DO_NOTHING) {
        return;
    }
    viewer->needs_drawing = true;
    viewer->notice.text[0] = '\0';
    if (action != DO_ACCEPT && action != DO_DISMISS) {
        viewer->editing.prompt.kind = PROMPT_NONE;
    }
    carry_out(viewer, action, amount);
    viewer->warned_of = viewer->notice.text[0] != '\0' ? viewer->warned_of : NULL;
}

// ---- Input from the host.

static bool act_on_key(viewer_t *viewer, int key) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        if (KEYS[i].key == key) {
            viewer_act(viewer, KEYS[i].action, KEYS[i].amount);
            return true;
        }
    }
    return false;
}

void viewer_press(viewer_t *viewer, int key) {
    if (viewer_is_typing(viewer)) {
        return;
    }
    if (viewer->editing.prompt.kind != PROMPT_NONE) {
        prompt_press(viewer, key);
    } else if (key >= '1' && key < '1' + PANEL_COUNT) {
        viewer_act(viewer, DO_PANEL, key - '1');
    } else if (!act_on_key(viewer, key) && key < KEY_LEFT) {
        act_on_key(viewer, tolower(key));
    }
}

void viewer_type(viewer_t *viewer, unsigned usage, bool down) {
    if (usage == USAGE_F12 && down) {
        viewer_act(viewer, DO_TYPING, 0);
    } else if (viewer_is_typing(viewer)) {
        typing_type(&viewer->typing, typing_key_for(&viewer_sim(viewer)->board->matrix, usage),
                    down);
    }
}

void viewer_point(viewer_t *viewer, int x, int y) {
    const int before_x = viewer->mouse_x;
    const int before_y = viewer->mouse_y;
    viewer->mouse_x = x;
    viewer->mouse_y = y;
    viewer->needs_drawing = true;
    if (viewer->drag == DRAG_BRUSH) {
        paint_since(viewer, before_x, before_y);
    }
    follow_drag(viewer);
}

// If several click targets overlap under the mouse, the one that was drawn last gets the click.
void viewer_button(viewer_t *viewer, bool down) {
    end_drag(viewer);
    typing_end_click(&viewer->typing);
    for (size_t i = viewer->target_count; down && i-- > 0;) {
        if (rect_contains(viewer->targets[i].rect, viewer->mouse_x, viewer->mouse_y)) {
            viewer_act(viewer, viewer->targets[i].action, viewer->targets[i].amount);
            return;
        }
    }
}

void viewer_right_click(viewer_t *viewer) {
    typing_toggle_lock(&viewer->typing, key_under_mouse(viewer));
}

static pane_t *pane_under_mouse(viewer_t *viewer) {
    for (pane_t *pane = viewer->panes; pane < viewer->panes + MAX_PANES; pane++) {
        if (rect_contains(pane->area, viewer->mouse_x, viewer->mouse_y)) {
            return pane;
        }
    }
    return NULL;
}

void viewer_wheel(viewer_t *viewer, int notches) {
    const int distance = notches * LINES_PER_NOTCH * viewer->font.height;
    pane_t *pane = pane_under_mouse(viewer);
    viewer->needs_drawing = true;
    if (viewer->shows_help) {
        viewer->help_scroll -= distance;
    } else if (axis_has_mouse(viewer)) {
        axis_zoom(viewer, notches);
    } else if (rect_contains(viewer->axis.area, viewer->mouse_x, viewer->mouse_y)) {
        viewer->axis.scroll -= distance;
    } else if (pane == NULL) {
        act_on_view(viewer, DO_EXPOSURE, notches);
    } else if (pane->panel == PANEL_PINS) {
        act_on_view(viewer, DO_ZOOM_PINS, notches);
    } else {
        pane->scroll -= distance;
    }
}
