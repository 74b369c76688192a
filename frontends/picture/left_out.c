// Stubs for a build without libpng and giflib. They replace png_file.c and render/gif*.c, and only
// report that this build cannot write image files.
#include <left_out.h>

#include "frontends/picture/png_file.h"
#include "frontends/picture/render/formats.h"

bool png_file_write(FILE *out, const canvas_t *picture, problem_t *problem) {
    (void)out, (void)picture;
    return problem_set(problem, "is31sim: %s", PICTURES_LEFT_OUT);
}

bool write_gif(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem) {
    (void)out, (void)session, (void)scene, (void)settings;
    return problem_set(problem, "is31sim: %s", PICTURES_LEFT_OUT);
}
