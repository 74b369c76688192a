// Opens inputs: the first, the same one again, or one that was dropped on the window.
#include "frontends/viewer/viewer.h"

#include <string.h>

static void release_input(viewer_t *viewer) {
    scene_free(viewer->scene);
    playhead_free(viewer->head);
    reel_close(viewer->reel);
    viewer->scene = NULL;
}

// The selection survives if the new board has that pixel.
static void take_over(viewer_t *viewer, reel_t *reel, playhead_t *head) {
    const board_t *board = reel_board(reel);
    const pixel_t *old = viewer->selected;
    viewer->selected = old != NULL ? board_pixel_at(board, old->x, old->y) : NULL;
    viewer->chip = viewer->chip < board->chip_count ? viewer->chip : 0;
    release_input(viewer);
    viewer->reel = reel;
    viewer->head = head;
    viewer->furthest_ns = viewer->spot_count = 0;
    memset(viewer->shot.taken, 0, sizeof viewer->shot.taken);
    memset(viewer->enquiry.taken, 0, sizeof viewer->enquiry.taken);
    reel_survey(reel, &viewer->survey);
}

// A paused window stays at its moment, so that an edit can be seen there.
bool viewer_load(viewer_t *viewer, const char *path) {
    const bool again = viewer->reel != NULL && strcmp(path, viewer->path) == 0;
    const uint64_t files = again ? viewer_files(viewer, path) : 0;
    options_t options = viewer->options;
    options.quiet = again;
    options.input_name = strcmp(path, options.operands.items[0]) == 0 ? options.input_name : NULL;
    reel_t *reel = reel_open(&options, path, &viewer->mistake);
    playhead_t *head = reel != NULL ? playhead_new(reel) : NULL;
    viewer->stale = true;
    viewer->has_mistake = head == NULL;
    viewer->mistake_is_elsewhere = !again;
    if (head == NULL) {
        viewer->files_loaded = again ? files : viewer->files_loaded;
        if (reel != NULL) {
            problem_set(&viewer->mistake, "is31sim: out of memory");
        }
        reel_close(reel);
        return false;
    }
    if (!(again && viewer->goal.given)) {
        viewer->goal = again && viewer->paused
                           ? (moment_t){.given = true, .ns = viewer_sim(viewer)->now_ns}
                           : (moment_t){0};
    }
    take_over(viewer, reel, head);
    if (!again) {
        snprintf(viewer->path, sizeof viewer->path, "%s", path);
        viewer->paused = false;
    }
    viewer->files_loaded = again ? files : viewer_files(viewer, path);
    return true;
}

bool viewer_open(viewer_t *viewer, const options_t *options, problem_t *problem) {
    viewer->options = *options;
    if (!viewer_load(viewer, options->operands.items[0])) {
        *problem = viewer->mistake;
        return false;
    }
    viewer->stops = options->exposure;
    viewer->goal = options->at;
    viewer->paused = options->at.given;
    viewer->shows_panel = true;
    viewer->panel = PANEL_REGISTERS;
    viewer->page = FRAME_COUNT; // no page: whichever has the duties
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

const problem_t *viewer_mistake(const viewer_t *viewer) {
    return viewer->has_mistake     ? &viewer->mistake
           : viewer->survey.failed ? &viewer->survey.problem
                                   : NULL;
}
