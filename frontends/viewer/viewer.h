// The viewer: the state and the behaviour of the window, independent of any window system.
//
// It takes key presses and mouse events, and draws on a canvas. A "host" connects it to a real
// screen: sdl/ is the host for the desktop, and web/ is the host for the browser.
#ifndef FRONTENDS_VIEWER_VIEWER_H
#define FRONTENDS_VIEWER_VIEWER_H

#include <limits.h>

#include "frontends/picture/font.h"
#include "frontends/picture/light_cache.h"
#include "frontends/picture/scene.h"
#include "frontends/viewer/axis.h"
#include "frontends/viewer/editing.h"
#include "frontends/viewer/playback/playhead.h"
#include "frontends/viewer/typing.h"
#include "sim/decode/register_page.h"

// Codes for the keys that have no character. viewer_press takes a character, or one of these.
enum {
    KEY_LEFT = 256,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_ESCAPE,
    KEY_ENTER,
    KEY_BACKSPACE
};

// A clickable rectangle of the window, with its action. The list of these is rebuilt whenever the
// window is drawn.
typedef struct {
    rect_t rect;
    action_t action;
    int64_t amount;
} click_target_t;

enum { MAX_CLICK_TARGETS = 1024, MAX_PINS_ZOOM = 7, MAX_PANES = 2 };

// Besides a page's number and COMMON_REGISTERS, the Registers panel can be set to one of these.
// They mean a different page on each chip.
enum { FUNCTION_PAGE_SHOWN = COMMON_REGISTERS + 1, DISPLAYED_FRAME_SHOWN };

// One of the side panels that are on the screen. A large window has two.
typedef struct {
    panel_t panel;
    rect_t area; // has no width if the pane is not shown
    int scroll;
    // A panel that opens at the middle of its content sets this, while it is drawn, to the height
    // of the content above. `scroll` can then be that much below 0.
    int above;
} pane_t;

typedef struct {
    // how to open the first input; files that are opened later reuse these settings
    session_settings_t session;
    moment_t at; // if given, the window opens paused at this moment
    double exposure;
    // always show the newest event of a pipe, instead of playing at the pace of its times
    bool follow;
} viewer_settings_t;

struct viewer {
    // The web page sets this before viewer_open. The viewer then starts no thread, and the page
    // calls store_read_part itself.
    bool in_browser;
    viewer_settings_t settings;
    char path[PATH_MAX];          // empty if the window was opened with no input
    char picture_board[PATH_MAX]; // the board for a dropped image file, if the user named none
    event_store_t *store;         // the run that is shown, with any edits
    playhead_t *playhead;
    event_player_t *scout; // for looking at other times than the playhead's
    reading_progress_t progress;
    bool has_error;                // a reload or a drop failed, and the old input is still shown
    bool error_is_in_dropped_file; // the failure came from a dropped file, not from a reload
    problem_t error;
    // The values of viewer_file_stamp when the file was last loaded, and when it was last polled.
    uint64_t loaded_stamp, seen_stamp;
    // The wall-clock times of the last poll, and of the last automatic reload.
    uint64_t watched_ns, retried_ns;

    bool paused, looping, closed, needs_drawing;
    moment_t pending_seek; // if given, the moment to seek to once the input has been read that far
    size_t speed;          // an index into SPEEDS in time.c
    double fraction_ns;    // the fraction of a nanosecond that is carried over to the next frame
    // The latest time that the user has viewed while a chip was playing an effect. Effects can go
    // on after the input ends, so the time axis grows to include this time.
    uint64_t furthest_ns;
    // After the user has stepped by one row, the time for which that row is driven, so that the
    // picture shows only that row's light. Otherwise 0.
    uint64_t step_shutter_ns;
    double exposure; // in photographic stops: each stop doubles the brightness

    bool shows_panel, shows_help;
    pane_t panes[MAX_PANES];
    int panel_columns; // the width of a pane in characters
    int help_scroll;
    drag_t drag;
    int drag_x; // where the mouse button went down
    axis_t axis;
    editing_t editing;
    // A message under the board, which stays until the user's next action.
    printable_t notice;
    ink_t notice_ink;
    // What the user was last warned would discard or replace something, and may now do by
    // repeating.
    const char *warned_of;
    // The chip that the panels show, and which LED of the selected pixel the Why panel explains.
    size_t chip, channel;
    unsigned page, pins_zoom; // the page in the Registers panel, and the zoom of the Pins panel
    int mouse_x, mouse_y;
    const pixel_t *selected;
    // The register that the user has clicked, and the one that is under the mouse.
    register_ref_t chosen, hovered;
    bool has_chosen_pixel_last; // the pixel was chosen after the register
    char tip[512];              // the text to show beside the mouse, which is set while drawing
    typing_t typing;
    // Text to put on the clipboard. The desktop window or the web page does that, and then empties
    // this buffer.
    script_t clipboard;
    bool has_copied; // the chip's present state has been copied to the clipboard

    // the scale of the interface: 1 on an ordinary screen, and 2 on one that is twice as dense
    int unit;
    font_t font;
    // Makes the fonts for keycaps, whose size depends on the size of the board. If it is null, the
    // built-in font is used.
    font_maker_t *make_legend_font;
    canvas_t canvas;
    rect_t board_area;
    scene_t *scene;
    // the board as the scene last drew it, or null if it must be drawn again
    const canvas_t *picture;
    light_cache_t light_cache, why_cache;
    size_t target_count;
    click_target_t targets[MAX_CLICK_TARGETS];
    // If this is set, it is called just before each text is drawn. The tests read the window with
    // it.
    void (*on_text)(const viewer_t *viewer, rect_t place, const char *text, size_t length,
                    ink_t ink);
};

// These are in viewer.c. Pass a zeroed viewer to viewer_open, and give it a canvas and a font
// before you draw it. If viewer_load fails, the previous input stays in the window.
bool viewer_open(viewer_t *viewer, const viewer_settings_t *settings, problem_t *problem);
void viewer_close(viewer_t *viewer);
bool viewer_load(viewer_t *viewer, const char *path);
// Shows another run of the same board, from time 0, and takes ownership of its store.
bool viewer_show_run(viewer_t *viewer, event_store_t *store, problem_t *problem);

// These are in notice.c.
void viewer_notify(viewer_t *viewer, ink_t ink, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// Returns true if the user has just been given this warning, and so is repeating the action on
// purpose. Otherwise it gives the warning.
bool viewer_confirm(viewer_t *viewer, const char *warning);
// Does that only if there are unsaved edits, which the action would lose.
bool viewer_may_lose_edits(viewer_t *viewer);

// Returns the error that the window shows above the board, or null if there is none.
static inline const problem_t *viewer_error(const viewer_t *viewer) {
    return viewer->has_error         ? &viewer->error
           : viewer->progress.failed ? &viewer->progress.problem
                                     : NULL;
}

static inline const sim_t *viewer_sim(const viewer_t *viewer) {
    return &viewer->playhead->player.sim;
}

static inline const chip_t *viewer_chip(const viewer_t *viewer) {
    return &viewer_sim(viewer)->devices[viewer->chip].chip;
}

// Returns the time up to which the run is known, or NEVER if all of it has been read.
static inline uint64_t viewer_known_ns(const viewer_t *viewer) {
    return viewer->progress.ended ? NEVER : viewer->progress.end_ns;
}

// Returns true if running firmware is connected and could detect a key press on this board.
static inline bool viewer_can_type(const viewer_t *viewer) {
    return viewer->typing.send != NULL && !viewer->progress.ended && store_is_pipe(viewer->store) &&
           viewer_sim(viewer)->board->matrix.wiring != WIRING_UNKNOWN;
}

// Returns true if the user's key presses go to the simulated keyboard at the moment.
static inline bool viewer_is_typing(const viewer_t *viewer) {
    return viewer->typing.active && viewer_can_type(viewer);
}

// Returns a number that changes whenever the input file or its board file changes (file_stamp.c).
uint64_t viewer_file_stamp(const viewer_t *viewer, const char *path);

// Reloads the input if its file or its board file has changed. Call it in every frame (watch.c).
void viewer_watch(viewer_t *viewer, uint64_t wall_time_ns);

// These are in time.c. viewer_pass_time advances the playback by a span of wall-clock time. It
// returns how many milliseconds the caller may sleep if there is no user input.
int viewer_pass_time(viewer_t *viewer, uint64_t elapsed_ns);
void viewer_seek(viewer_t *viewer, uint64_t time_ns);
// Pauses, seeks, and moves the time axis if that does not show the new moment.
void viewer_jump(viewer_t *viewer, uint64_t time_ns);
void viewer_step(viewer_t *viewer, action_t unit, bool forward);
void viewer_change_speed(viewer_t *viewer, int64_t by);
double viewer_speed(const viewer_t *viewer);
// Returns the simulated time over which one frame of the window averages the LEDs' light, like a
// camera's shutter time. 0 means one whole scan of the rows.
uint64_t viewer_shutter_ns(const viewer_t *viewer);
uint64_t viewer_span_ns(const viewer_t *viewer); // the length of the whole run
void viewer_describe_time(const viewer_t *viewer, char *text, size_t size);

// Goes to the next or previous event, finding or write, as `action` says (navigation.c).
void viewer_go_to(viewer_t *viewer, action_t action, bool forward);

// These are in controls.c. The desktop window and the web page call them to pass on the user's
// input.
void viewer_act(viewer_t *viewer, action_t action, int64_t amount);
void viewer_press(viewer_t *viewer, int key);
void viewer_type(viewer_t *viewer, unsigned usage, bool down); // `usage` is a USB HID usage code
void viewer_point(viewer_t *viewer, int x, int y);
void viewer_button(viewer_t *viewer, bool down);
void viewer_right_click(viewer_t *viewer);
void viewer_wheel(viewer_t *viewer, int notches);

// Draws the whole window on the viewer's canvas (frame.c). Returns false if memory runs out.
bool viewer_draw(viewer_t *viewer);

#endif
