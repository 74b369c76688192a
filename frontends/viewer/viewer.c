// Loads inputs into the viewer: the file that was named on the command line, the same file again
// after it has changed, or a file that was dropped on the window.
#include "frontends/viewer/viewer.h"

#include <string.h>

#include "traces/bitmaps/bitmap.h"

static void release_input(viewer_t *viewer) {
    scene_free(viewer->scene);
    playhead_free(viewer->playhead);
    store_close(viewer->store);
    viewer->scene = NULL;
}

// Switches the viewer to a newly opened input. The selected pixel stays selected if the new board
// has a pixel at the same position.
static void replace_input(viewer_t *viewer, event_store_t *store, playhead_t *head) {
    const board_t *board = store_board(store);
    const pixel_t *old = viewer->selected;
    viewer->selected = old != NULL ? board_pixel_at(board, old->x, old->y) : NULL;
    viewer->chip = viewer->chip < board->chip_count ? viewer->chip : 0;
    release_input(viewer);
    viewer->store = store;
    viewer->playhead = head;
    viewer->furthest_ns = viewer->target_count = 0;
    viewer->has_copied = false;
    memset(viewer->light_cache.is_filled, 0, sizeof viewer->light_cache.is_filled);
    memset(viewer->why_cache.is_filled, 0, sizeof viewer->why_cache.is_filled);
    store_progress(store, &viewer->progress);
}

static event_store_t *open_store(viewer_t *viewer, const session_settings_t *settings) {
    event_store_t *store = store_open(settings, &viewer->error);
    if (store != NULL && !viewer->in_browser && !store_read_in_background(store, &viewer->error)) {
        store_close(store);
        return NULL;
    }
    return store;
}

// An image file does not name a board. If the user did not choose one either, the image is shown on
// the board that is already in the window.
static void keep_board_for_picture(viewer_t *viewer, bool is_reload, board_choice_t *choice) {
    const board_t *shown = store_board(viewer->store);
    const char *source = store_board_source(viewer->store);
    char name[PATH_MAX] = "";
    if (source != NULL) {
        snprintf(name, sizeof name, "%s", source);
    } else if (shown->chip_count > 0) {
        snprintf(name, sizeof name, "%s", part_get(shown->chips[0].part)->name);
    }
    if (!is_reload) {
        memcpy(viewer->picture_board, name, sizeof name);
    }
    choice->name = viewer->picture_board[0] != '\0' ? viewer->picture_board : NULL;
}

// Returns the settings for opening `path`. They are those from the command line, without the ones
// that apply only to the file that was named there.
static session_settings_t settings_for(viewer_t *viewer, const char *path, bool is_reload) {
    const session_settings_t *first = &viewer->settings.session;
    session_settings_t settings = is_reload ? session_settings_quiet(first) : *first;
    settings.path = path;
    if (strcmp(path, first->path) == 0) {
        return settings;
    }
    settings.reading.name = NULL;
    settings.picture_count = 0;
    if (!is_bitmap_file(path)) {
        settings.design = (design_options_t){0};
    } else if (!board_is_chosen(&settings.board)) {
        keep_board_for_picture(viewer, is_reload, &settings.board);
    }
    return settings;
}

// If the same file is reloaded while the window is paused, the window stays at the same moment, so
// that the user can see what an edit has changed there.
bool viewer_load(viewer_t *viewer, const char *path) {
    const bool again = viewer->store != NULL && strcmp(path, viewer->path) == 0;
    const uint64_t stamp = again ? viewer_file_stamp(viewer, path) : 0;
    const session_settings_t settings = settings_for(viewer, path, again);
    event_store_t *store = open_store(viewer, &settings);
    playhead_t *head = store != NULL ? playhead_new(store) : NULL;
    viewer->needs_drawing = true;
    viewer->has_error = head == NULL;
    viewer->error_is_in_dropped_file = !again;
    if (head == NULL) {
        viewer->loaded_stamp = again ? stamp : viewer->loaded_stamp;
        if (store != NULL) {
            problem_set(&viewer->error, "is31sim: out of memory");
        }
        store_close(store);
        return false;
    }
    if (!(again && viewer->pending_seek.given)) {
        viewer->pending_seek = again && viewer->paused
                                   ? (moment_t){.given = true, .ns = viewer_sim(viewer)->now_ns}
                                   : (moment_t){0};
    }
    replace_input(viewer, store, head);
    if (!again) {
        snprintf(viewer->path, sizeof viewer->path, "%s", path);
        viewer->paused = false;
        viewer->looping = viewer->looping || store_picture_times(store).repeats;
    }
    viewer->loaded_stamp = again ? stamp : viewer_file_stamp(viewer, path);
    return true;
}

bool viewer_open(viewer_t *viewer, const viewer_settings_t *settings, problem_t *problem) {
    viewer->settings = *settings;
    if (!viewer_load(viewer, settings->session.path)) {
        *problem = viewer->error;
        return false;
    }
    viewer->exposure = settings->exposure;
    viewer->pending_seek = settings->at;
    viewer->paused = settings->at.given;
    viewer->shows_panel = true;
    viewer->panel = PANEL_REGISTERS;
    viewer->page = MAX_PAGES; // no page is chosen yet, so the Registers panel shows the duties
    viewer->mouse_x = viewer->mouse_y = -1;
    viewer->unit = 1;
    viewer_change_speed(viewer, 0);
    return true;
}

void viewer_close(viewer_t *viewer) {
    release_input(viewer);
    canvas_free(&viewer->canvas);
    font_free(&viewer->font);
}
