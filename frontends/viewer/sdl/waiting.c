#include "frontends/viewer/sdl/waiting.h"

#include "frontends/viewer/sdl/typeface.h"
#include "frontends/viewer/widgets.h"

enum { POLL_MS = 50, LEAST_FONT_SIZE = 13, LINES_IN_WINDOW = 45 };

static int open_input(void *context) {
    opening_t *opening = context;
    opening->succeeded = viewer_open(opening->viewer, &opening->settings, &opening->problem);
    if (opening->finished != NULL) {
        SDL_SemPost(opening->finished);
    }
    return 0;
}

void opening_start(opening_t *opening) {
    opening->finished = SDL_CreateSemaphore(0);
    SDL_Thread *thread =
        opening->finished != NULL ? SDL_CreateThread(open_input, "opening", opening) : NULL;
    if (thread != NULL) {
        SDL_DetachThread(thread);
    } else {
        open_input(opening);
    }
}

bool opening_finishes(opening_t *opening, unsigned milliseconds) {
    return opening->finished == NULL || SDL_SemWaitTimeout(opening->finished, milliseconds) == 0;
}

static void draw_waiting_message(SDL_Renderer *renderer) {
    static const char TEXT[] = "Waiting for the start of the input";
    int width;
    int height;
    font_t font = {0};
    canvas_t canvas = {0};
    SDL_GetRendererOutputSize(renderer, &width, &height);
    SDL_Texture *texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGB888,
                                             SDL_TEXTUREACCESS_STATIC, width, height);
    if (texture != NULL && canvas_resize(&canvas, width, height) &&
        load_typeface(&font, SDL_max(height / LINES_IN_WINDOW, LEAST_FONT_SIZE))) {
        const size_t length = sizeof TEXT - 1;
        canvas_fill(&canvas, (rect_t){0, 0, width, height}, INK_PANEL);
        font_draw(&font, &canvas, (width - (int)length * font.width) / 2,
                  (height - font.height) / 2, TEXT, length, INK_DIM);
        SDL_UpdateTexture(texture, NULL, canvas.pixels, width * (int)sizeof(ink_t));
        SDL_RenderCopy(renderer, texture, NULL, NULL);
        SDL_RenderPresent(renderer);
    }
    SDL_DestroyTexture(texture);
    canvas_free(&canvas);
    font_free(&font);
}

static bool is_quit_key(const SDL_Event *event) {
    return event->type == SDL_KEYDOWN &&
           (event->key.keysym.sym == SDLK_q || event->key.keysym.sym == SDLK_ESCAPE);
}

bool opening_wait_in_window(opening_t *opening, SDL_Window *window, bool keys_quit) {
    SDL_SetWindowTitle(window, "is31sim: waiting for input");
    for (bool needs_drawing = true; !opening_finishes(opening, POLL_MS); needs_drawing = false) {
        for (SDL_Event event; SDL_PollEvent(&event);) {
            if (event.type == SDL_QUIT || (keys_quit && is_quit_key(&event))) {
                return false;
            }
            needs_drawing = needs_drawing || event.type == SDL_WINDOWEVENT;
        }
        if (needs_drawing) {
            draw_waiting_message(SDL_GetRenderer(window));
        }
    }
    return true;
}
