#include "frontends/viewer/sdl/window.h"

#include <SDL.h>

#include "base/system/files.h"
#include "base/wall_clock.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/live/link/live_link.h"
#include "frontends/viewer/sdl/typeface.h"
#include "frontends/viewer/sdl/waiting.h"
#include "frontends/viewer/viewer.h"

enum {
    DEFAULT_WIDTH = 1280,
    DEFAULT_HEIGHT = 720,
    FONT_SIZE = 13,
    MAX_UNIT = 4,
    HEIGHT_PER_UNIT = 700
};
enum { FASTEST_FRAME_NS = 8000000, QUICK_OPENING_MS = 300 };

typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    double density; // canvas pixels per unit of SDL's mouse coordinates
    uint64_t frames;
    printable_t title;
    viewer_t viewer;
} screen_t;

static void press(viewer_t *viewer, SDL_Keycode code) {
    static const SDL_Keycode CODES[] = {SDLK_LEFT,   SDLK_RIGHT,  SDLK_UP,
                                        SDLK_DOWN,   SDLK_HOME,   SDLK_END,
                                        SDLK_ESCAPE, SDLK_RETURN, SDLK_BACKSPACE};
    code = code == SDLK_KP_ENTER ? SDLK_RETURN : code;
    for (size_t i = 0; i < SDL_arraysize(CODES); i++) {
        if (code == CODES[i]) {
            viewer_press(viewer, KEY_LEFT + (int)i);
        }
    }
}

// Passes one SDL event to the viewer. Printable keys are taken from text input events, so that they
// follow the user's keyboard layout.
static void handle(screen_t *screen, const SDL_Event *event) {
    viewer_t *viewer = &screen->viewer;
    switch (event->type) {
    case SDL_TEXTINPUT:
        for (const char *letter = event->text.text; *letter != '\0'; letter++) {
            viewer_press(viewer, (unsigned char)*letter);
        }
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        if (event->type == SDL_KEYDOWN) {
            press(viewer, event->key.keysym.sym);
        }
        if (event->key.repeat == 0) { // ignore auto-repeat; SDL's scancodes are USB usage codes
            viewer_type(viewer, event->key.keysym.scancode, event->type == SDL_KEYDOWN);
        }
        break;
    case SDL_MOUSEMOTION:
        viewer_point(viewer, (int)(event->motion.x * screen->density),
                     (int)(event->motion.y * screen->density));
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (event->button.button == SDL_BUTTON_LEFT) {
            viewer_button(viewer, event->type == SDL_MOUSEBUTTONDOWN);
        } else if (event->button.button == SDL_BUTTON_RIGHT && event->type == SDL_MOUSEBUTTONDOWN) {
            viewer_right_click(viewer);
        }
        break;
    case SDL_MOUSEWHEEL:
        viewer_wheel(viewer, event->wheel.y);
        break;
    case SDL_DROPFILE:
        viewer_load(viewer, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        viewer->needs_drawing = true;
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && viewer->drag == DRAG_NOTHING) {
            viewer_point(viewer, -1, -1);
        }
        break;
    case SDL_QUIT:
        viewer_act(viewer, DO_QUIT, 0);
        break;
    default:
        break;
    }
}

// Handles all pending events. Of several mouse moves in a row, only the last is handled, because
// each move can cause a seek.
static void handle_all(screen_t *screen) {
    for (SDL_Event event, next; !screen->viewer.closed && SDL_PollEvent(&event);) {
        if (event.type != SDL_MOUSEMOTION ||
            SDL_PeepEvents(&next, 1, SDL_PEEKEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) < 1 ||
            next.type != SDL_MOUSEMOTION) {
            handle(screen, &event);
        }
    }
    if (screen->viewer.clipboard.text[0] != '\0') {
        screen->viewer.has_copied = SDL_SetClipboardText(screen->viewer.clipboard.text) == 0;
        screen->viewer.clipboard.text[0] = '\0';
    }
}

// Returns the scale that the desktop asks for in $GDK_SCALE. We need it because X11 does not report
// high-density screens. (fit_to_window also raises the scale for a very large window.)
static int desktop_scale(void) {
    const char *scale = SDL_getenv("GDK_SCALE");
    return clamp(scale != NULL ? SDL_atoi(scale) : 1, 1, MAX_UNIT);
}

static bool fit_to_window(screen_t *screen) {
    viewer_t *viewer = &screen->viewer;
    int width;
    int height;
    int mouse_width;
    SDL_GetRendererOutputSize(screen->renderer, &width, &height);
    SDL_GetWindowSize(screen->window, &mouse_width, NULL);
    if (width == viewer->canvas.width && height == viewer->canvas.height) {
        return true;
    }
    screen->density = (double)width / SDL_max(mouse_width, 1);
    const int least = SDL_max((int)(screen->density + 0.5), desktop_scale());
    const int unit =
        clamp(SDL_min(height / HEIGHT_PER_UNIT, width / DEFAULT_WIDTH), least, MAX_UNIT);
    if ((unit != viewer->unit || viewer->font.masks == NULL) &&
        !load_typeface(&viewer->font, FONT_SIZE * unit)) {
        return false;
    }
    viewer->make_legend_font = load_typeface;
    viewer->unit = unit;
    if (screen->texture != NULL) {
        SDL_DestroyTexture(screen->texture);
    }
    screen->texture = SDL_CreateTexture(screen->renderer, SDL_PIXELFORMAT_RGB888,
                                        SDL_TEXTUREACCESS_STREAMING, width, height);
    return screen->texture != NULL && canvas_resize(&viewer->canvas, width, height);
}

static void set_title(screen_t *screen) {
    const viewer_t *viewer = &screen->viewer;
    char time[128];
    viewer_describe_time(viewer, time, sizeof time);
    const printable_t title =
        printable("is31sim: %s  |  %s%s", store_name(viewer->store), time,
                  viewer_error(viewer) != NULL ? "  |  error in the input" : "");
    if (SDL_strcmp(title.text, screen->title.text) != 0) {
        screen->title = title;
        SDL_SetWindowTitle(screen->window, title.text);
    }
}

static bool present(screen_t *screen) {
    viewer_t *viewer = &screen->viewer;
    if (!fit_to_window(screen) || !viewer_draw(viewer) ||
        (viewer->needs_drawing && !viewer_draw(viewer))) {
        return false;
    }
    SDL_UpdateTexture(screen->texture, NULL, viewer->canvas.pixels,
                      viewer->canvas.width * (int)sizeof(ink_t));
    SDL_RenderCopy(screen->renderer, screen->texture, NULL, NULL);
    SDL_RenderPresent(screen->renderer);
    set_title(screen);
    screen->frames++;
    return true;
}

// The main loop. It advances the time before it handles input, so that a key which pauses or
// changes the speed does not affect the time that passed before the key was pressed.
static bool show(screen_t *screen) {
    viewer_t *viewer = &screen->viewer;
    for (uint64_t before_ns = wall_ns(); !viewer->closed;) {
        const uint64_t start_ns = wall_ns();
        viewer_pass_time(viewer, start_ns - before_ns);
        before_ns = start_ns;
        handle_all(screen);
        viewer_watch(viewer, start_ns);
        const int period_ms = viewer_pass_time(viewer, 0);
        if (viewer->needs_drawing && !present(screen)) {
            return false;
        }
        wall_sleep_until(start_ns + FASTEST_FRAME_NS);
        const int rest_ms = period_ms - (int)((wall_ns() - start_ns + NS_PER_MS / 2) / NS_PER_MS);
        SDL_WaitEventTimeout(NULL, rest_ms > 0 ? rest_ms : 0);
    }
    return true;
}

// Without a display, SDL falls back on a video driver that shows nothing. That counts as having no
// display, unless the user chose the driver with $SDL_VIDEODRIVER.
static bool has_display(void) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        return false;
    }
    const char *driver = SDL_GetCurrentVideoDriver();
    return SDL_getenv("SDL_VIDEODRIVER") != NULL ||
           (SDL_strcmp(driver, "offscreen") != 0 && SDL_strcmp(driver, "dummy") != 0);
}

static bool open_window(screen_t *screen, drawing_size_t size) {
    // On X11, use software rendering. The canvas is already complete, so loading OpenGL would gain
    // nothing.
    const bool is_x11 = SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0;
    if (is_x11) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
    }
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_EnableScreenSaver();
    const int scale = is_x11 ? desktop_scale() : 1;
    screen->density = 1;
    screen->window = SDL_CreateWindow("is31sim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                      size.width > 0 ? (int)size.width : DEFAULT_WIDTH * scale,
                                      size.height > 0 ? (int)size.height : DEFAULT_HEIGHT * scale,
                                      SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    screen->renderer = screen->window != NULL ? SDL_CreateRenderer(screen->window, -1, 0) : NULL;
    return screen->renderer != NULL;
}

static int refuse_to_draw(void) {
    return refuse_with("cannot draw the window (%s); try a smaller --size",
                       *SDL_GetError() != '\0' ? SDL_GetError() : "out of memory");
}

// Plays the opened input until the window is closed, and returns the exit status.
static int play(screen_t *screen, drawing_size_t size, live_peer_t peer) {
    if (peer == PEER_KEYBOARD) {
        screen->viewer.typing.send = live_link_send_key;
        viewer_act(&screen->viewer, DO_TYPING, 0);
        screen->viewer.shows_panel = !screen->viewer.typing.active;
    }
    const uint64_t start_ns = wall_ns();
    int status = STATUS_DONE;
    if ((screen->window == NULL && !open_window(screen, size)) || !show(screen)) {
        status = refuse_to_draw();
    } else if (viewer_error(&screen->viewer) != NULL &&
               !(screen->viewer.has_error && screen->viewer.error_is_in_dropped_file)) {
        status = refuse(viewer_error(&screen->viewer));
    }
    if (SDL_getenv("IS31SIM_FRAME_RATE") != NULL) {
        tell_user("the window drew %.1f frames per second",
                  (double)screen->frames * NS_PER_S / (double)(wall_ns() - start_ns));
    }
    viewer_close(&screen->viewer);
    return status;
}

// Opens the input and plays it. No window appears for a file that fails to open straight away. If
// the input comes from running firmware, the guessed chips and the warnings are not printed here,
// because the process that runs the firmware already prints them.
static int view(screen_t *screen, const operand_list_t *operands, const view_options_t *options,
                live_peer_t peer) {
    static opening_t opening; // static, because the opening thread may outlive this call
    const session_settings_t input = view_session_settings(options, operands);
    opening.viewer = &screen->viewer;
    opening.settings =
        (viewer_settings_t){peer == PEER_NONE ? input : session_settings_quiet(&input), options->at,
                            options->drawing.exposure, options->follow};
    opening_start(&opening);
    if (!opening_finishes(&opening, QUICK_OPENING_MS)) {
        if (!open_window(screen, options->drawing.size)) {
            return refuse_to_draw();
        }
        if (!opening_wait_in_window(&opening, screen->window, peer != PEER_KEYBOARD)) {
            return STATUS_DONE;
        }
    }
    return opening.succeeded ? play(screen, options->drawing.size, peer) : refuse(&opening.problem);
}

// SDL normally turns Ctrl-C into a quit event. Unless the input is a plain file, we turn that off,
// so that Ctrl-C stays a signal and ends the viewer together with the program that feeds it.
int run_window(const command_line_t *line, const view_options_t *options) {
    static screen_t screen;
    const bool is_file =
        line->operands.count == 0 || file_status(line->operands.items[0]).kind == PLAIN_FILE;
    // Without this hint, Windows would enlarge and blur the window on a high-density screen.
    SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, is_file ? "0" : "1");
    if (!has_display()) {
        SDL_Quit();
        return refuse_with(
            "there is no display to open a window on%s",
            options->follow ? "" : "; use `replay`, `render` or `view --terminal` instead");
    }
    const int status =
        view(&screen, &line->operands, options, options->follow ? live_link_answer() : PEER_NONE);
    SDL_Quit();
    return status;
}
