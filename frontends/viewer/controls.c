// Turns the viewer's keyboard and mouse input into actions, and carries those actions out.
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "base/arrays.h"
#include "frontends/viewer/viewer.h"

enum { MIN_STOPS = -10, MAX_STOPS = 24, LINES_PER_NOTCH = 3 };

static const struct {
    int key;
    action_t action;
    int amount;
} KEYS[] = {{' ', DO_PAUSE, 0},
            {'l', DO_LOOP, 0},
            {'r', DO_RESTART, 1},
            {KEY_HOME, DO_RESTART, 1},
            {KEY_END, DO_END, 0},
            {KEY_LEFT, DO_STEP_TRANSFER, -1},
            {KEY_RIGHT, DO_STEP_TRANSFER, 1},
            {'[', DO_STEP_SCAN, -1},
            {']', DO_STEP_SCAN, 1},
            {',', DO_STEP_ROW, -1},
            {'.', DO_STEP_ROW, 1},
            {'-', DO_SPEED, -1},
            {'+', DO_SPEED, 1},
            {'=', DO_SPEED, 1},
            {'0', DO_SPEED, 0},
            {KEY_DOWN, DO_EXPOSURE, -1},
            {KEY_UP, DO_EXPOSURE, 1},
            {'p', DO_TOGGLE_PANEL, 0},
            {'c', DO_CHIP, 1},
            {'?', DO_HELP, 0},
            {KEY_ESCAPE, DO_DISMISS, 0},
            {'q', DO_QUIT, 0}};

static void scrub(viewer_t *viewer) {
    const int last = viewer->track.width - 1;
    const double share = (double)clamp(viewer->mouse_x - viewer->track.x, 0, last) / fmax(last, 1);
    viewer->scrubbing = true;
    viewer_seek(viewer, (uint64_t)(share * (double)viewer_span_ns(viewer)));
}

static void show_panel(viewer_t *viewer, panel_t panel) {
    viewer->panel = panel;
    viewer->shows_panel = true;
    viewer->scroll = 0;
}

// Selects the pixel under the mouse. If it is an RGB pixel, its LED with the highest duty is chosen
// for the Why panel.
static void pick(viewer_t *viewer) {
    const pixel_t *pixel = scene_pixel_at(viewer->scene, viewer->mouse_x - viewer->board_area.x,
                                          viewer->mouse_y - viewer->board_area.y);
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
        show_panel(viewer, PANEL_WHY);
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

// Goes back to time 0, and reloads the file if `read_again` is set. A pipe cannot be reloaded, and
// neither can a file in a browser, which forbids reading a file again after it has changed.
static void restart(viewer_t *viewer, bool read_again) {
    viewer_seek(viewer, 0);
    if (read_again && !store_is_pipe(viewer->store) && !viewer->in_browser) {
        viewer_load(viewer, viewer->path);
    }
}

static void act_on_view(viewer_t *viewer, action_t action, int64_t amount) {
    const size_t chips = viewer_sim(viewer)->board->chip_count;
    switch (action) {
    case DO_EXPOSURE:
        viewer->exposure = fmin(fmax(viewer->exposure + (double)amount, MIN_STOPS), MAX_STOPS);
        viewer->picture = NULL;
        break;
    case DO_PANEL:
        show_panel(viewer, (panel_t)amount);
        break;
    case DO_TOGGLE_PANEL:
        viewer->shows_panel = !viewer->shows_panel;
        break;
    case DO_CHIP:
        viewer->has_copied = false;
        viewer->chip = chips > 0 ? (viewer->chip + chips + (size_t)amount) % chips : 0;
        break;
    case DO_PAGE:
        viewer->page = (unsigned)amount;
        break;
    case DO_CHANNEL:
        viewer->channel = (size_t)amount;
        break;
    case DO_ZOOM:
        viewer->zoom = (unsigned)clamp((int)viewer->zoom + (int)amount, 0, MAX_ZOOM);
        break;
    case DO_PICK:
        if (viewer_is_typing(viewer)) {
            typing_click(&viewer->typing, key_under_mouse(viewer));
        } else {
            pick(viewer);
        }
        break;
    case DO_TYPING:
        switch_typing(viewer);
        break;
    case DO_HELP:
        viewer->shows_help = !viewer->shows_help;
        break;
    case DO_DISMISS:
        viewer->closed =
            !viewer->shows_help && !(viewer->has_error && viewer->error_is_in_dropped_file);
        viewer->has_error = viewer->has_error && !viewer->error_is_in_dropped_file;
        viewer->shows_help = false;
        break;
    default:
        viewer->closed = viewer->closed || action == DO_QUIT;
    }
}

void viewer_act(viewer_t *viewer, action_t action, int64_t amount) {
    viewer->needs_drawing = true;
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
        viewer->paused = true;
        viewer_seek(viewer, (uint64_t)amount);
        break;
    case DO_TURN_KNOB:
        viewer_turn_knob(viewer, (size_t)llabs(amount) - 1, amount > 0);
        break;
    case DO_RESET_KNOBS:
        viewer_reset_knobs(viewer);
        break;
    case DO_COPY_KNOBS:
        viewer_copy_knobs(viewer);
        break;
    case DO_SCRUB:
        scrub(viewer);
        break;
    default:
        act_on_view(viewer, action, amount);
    }
}

void viewer_press(viewer_t *viewer, int key) {
    if (viewer_is_typing(viewer)) {
        return;
    }
    if (key >= '1' && key < '1' + PANEL_COUNT) {
        viewer_act(viewer, DO_PANEL, key - '1');
    }
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        if (KEYS[i].key == (key < KEY_LEFT ? tolower(key) : key)) {
            viewer_act(viewer, KEYS[i].action, KEYS[i].amount);
        }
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
    viewer->mouse_x = x;
    viewer->mouse_y = y;
    viewer->needs_drawing = true;
    if (viewer->scrubbing) {
        scrub(viewer);
    }
}

// If several click targets overlap under the mouse, the one that was drawn last gets the click.
void viewer_button(viewer_t *viewer, bool down) {
    viewer->scrubbing = false;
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

void viewer_wheel(viewer_t *viewer, int notches) {
    if (!rect_contains(viewer->panel_area, viewer->mouse_x, viewer->mouse_y)) {
        viewer_act(viewer, DO_EXPOSURE, notches);
    } else if (viewer->panel == PANEL_PINS) {
        viewer_act(viewer, DO_ZOOM, notches);
    } else {
        viewer->scroll -= notches * LINES_PER_NOTCH * viewer->font.height;
        viewer->needs_drawing = true;
    }
}
