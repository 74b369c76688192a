// is31sim-view: the window, apart so that the other commands need not load SDL.
#include <SDL.h>
#include <math.h>

#include "frontends/cli/command.h"
#include "frontends/cli/helper.h"
#include "frontends/cli/session.h"
#include "frontends/draw/colour.h"
#include "frontends/draw/scene.h"
#include "sim/look.h"

enum { FRAME_MS = 16, MAX_STOPS = 24, MIN_STOPS = -10 };

// A longer gap, such as a suspended machine, is not caught up with.
#define LONGEST_FRAME_NS NS_PER_S

typedef struct {
    session_t *session;
    SDL_Window *window;
    scene_t *scene;
    int width, height; // of the scene
    double stops;
    bool paused, closed, stale;
    uint64_t shown_event_ns;
    uint64_t counter; // SDL's, at the last frame
    light_t lights[MAX_CHIPS], shown[MAX_CHIPS];
    problem_t problem;
} view_t;

static void drop_scene(view_t *view) {
    scene_free(view->scene);
    view->scene = NULL;
}

static bool press(view_t *view, SDL_Keycode key) {
    const int stops = (key == SDLK_UP) - (key == SDLK_DOWN);
    view->stops = fmin(fmax(view->stops + stops, MIN_STOPS), MAX_STOPS);
    view->paused ^= key == SDLK_SPACE;
    view->closed = key == SDLK_q || key == SDLK_ESCAPE;
    if ((key == SDLK_r || key == SDLK_HOME) && session_can_restart(view->session)) {
        drop_scene(view); // the file may now name another board
        return session_restart(view->session, &view->problem);
    }
    return true;
}

static bool handle(view_t *view, const SDL_Event *event) {
    view->closed = event->type == SDL_QUIT;
    view->stale = view->stale || event->type == SDL_WINDOWEVENT || event->type == SDL_KEYDOWN;
    return event->type != SDL_KEYDOWN || press(view, event->key.keysym.sym);
}

static void set_title(const view_t *view) {
    const sim_t *sim = session_sim(view->session);
    uint64_t end_ns;
    problem_t title;
    problem_set(&title, "is31sim: %s  |  %.1f s%s%s  |  space: pause, %sup/down: exposure %+.0f",
                session_input(view->session)->name, (double)sim->now_ns / NS_PER_S,
                session_ended(view->session, &end_ns) ? ", past the end" : "",
                view->paused ? ", paused" : "",
                session_can_restart(view->session) ? "R: restart, " : "", view->stops);
    SDL_SetWindowTitle(view->window, title.message);
}

// Ghosts also change with the pull resistors, which only traffic can set.
static bool has_changed(const view_t *view, size_t chips) {
    for (size_t chip = 0; chip < chips; chip++) {
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            if (view->lights[chip].current_ma[led] != view->shown[chip].current_ma[led]) {
                return true;
            }
        }
    }
    uint64_t last_event_ns;
    session_ended(view->session, &last_event_ns);
    return last_event_ns != view->shown_event_ns;
}

// A whole scan's light, not that of the frame's time, which would beat against the scan.
static bool draw(view_t *view) {
    const sim_t *sim = session_sim(view->session);
    look_board(sim, false, view->lights);
    if (view->scene != NULL && !view->stale && !has_changed(view, sim->board->chip_count)) {
        return true;
    }
    if (ghosts_show(view->stops)) {
        look_board(sim, true, view->lights);
    }
    SDL_Surface *surface = SDL_GetWindowSurface(view->window);
    if (surface == NULL) {
        return problem_set(&view->problem, "is31sim: cannot draw: %s", SDL_GetError());
    }
    if (view->scene == NULL || surface->w != view->width || surface->h != view->height) {
        drop_scene(view);
        view->width = surface->w;
        view->height = surface->h;
        view->scene = scene_new(sim->board, (unsigned)surface->w, (unsigned)surface->h);
    }
    if (view->scene == NULL) {
        return problem_set(&view->problem, "is31sim: out of memory; try a smaller --size");
    }
    SDL_ConvertPixels(surface->w, surface->h, SDL_PIXELFORMAT_RGB24,
                      scene_draw(view->scene, view->lights, view->stops), 3 * surface->w,
                      surface->format->format, surface->pixels, surface->pitch);
    SDL_UpdateWindowSurface(view->window);
    SDL_memcpy(view->shown, view->lights, sim->board->chip_count * sizeof(light_t));
    view->stale = false;
    session_ended(view->session, &view->shown_event_ns);
    return true;
}

// The wall-clock time since the last call.
static uint64_t elapsed_ns(view_t *view) {
    const uint64_t before = view->counter;
    view->counter = SDL_GetPerformanceCounter();
    const double seconds = (double)(view->counter - before) / (double)SDL_GetPerformanceFrequency();
    return sooner((uint64_t)(seconds * NS_PER_S), LONGEST_FRAME_NS);
}

static bool play(view_t *view) {
    view->counter = SDL_GetPerformanceCounter();
    while (!view->closed) {
        const uint64_t frame_end = SDL_GetTicks64() + FRAME_MS;
        set_title(view);
        if (!draw(view)) {
            return false;
        }
        const bool was_paused = view->paused;
        const uint64_t now = SDL_GetTicks64();
        SDL_WaitEventTimeout(NULL, was_paused ? -1 : now < frame_end ? (int)(frame_end - now) : 0);
        for (SDL_Event event; !view->closed && SDL_PollEvent(&event);) {
            if (!handle(view, &event)) {
                return false;
            }
        }
        const uint64_t step_ns = elapsed_ns(view);
        const moment_t next = {.ns = session_sim(view->session)->now_ns + step_ns};
        if (!was_paused && !view->paused && !session_run(view->session, next, &view->problem)) {
            return false;
        }
    }
    return true;
}

// With no display SDL falls back on drivers that show nothing, unless one was asked for.
static bool has_display(void) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        return false;
    }
    const char *driver = SDL_GetCurrentVideoDriver();
    return SDL_getenv("SDL_VIDEODRIVER") != NULL ||
           (SDL_strcmp(driver, "offscreen") != 0 && SDL_strcmp(driver, "dummy") != 0);
}

static int show(session_t *session, const options_t *options) {
    static view_t view;
    view.session = session;
    view.stops = options->exposure;
    view.paused = options->at.given;
    if (options->at.given && !session_run(session, options->at, &view.problem)) {
        return refuse(&view.problem);
    }
    unsigned width = options->width;
    unsigned height = options->height;
    if (width == 0) {
        scene_natural_size(session_sim(session)->board, &width, &height);
    }
    if (has_display()) {
        // X11 takes a finished picture directly, with no need to load OpenGL.
        if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
            SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        }
        view.window = SDL_CreateWindow("is31sim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                       (int)width, (int)height, SDL_WINDOW_RESIZABLE);
    }
    const bool played =
        view.window != NULL
            ? play(&view)
            : problem_set(&view.problem, "is31sim: there is no display to open a window on; use "
                                         "replay, render or view --terminal instead");
    drop_scene(&view);
    SDL_Quit();
    return played ? STATUS_DONE : refuse(&view.problem);
}

static int run(const options_t *options) {
    return with_session(options, show);
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
