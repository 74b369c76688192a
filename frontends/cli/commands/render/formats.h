// The two kinds of image file that `render` writes: a PNG of one moment, and an animated GIF. The
// functions do not report write errors, so the caller must check ferror(out).
#ifndef FRONTENDS_CLI_COMMANDS_RENDER_FORMATS_H
#define FRONTENDS_CLI_COMMANDS_RENDER_FORMATS_H

#include "frontends/common/session/session.h"
#include "frontends/picture/scene.h"

#define OUT_OF_MEMORY "is31sim: out of memory; try a smaller --size"

typedef struct {
    moment_t at;         // the moment that a PNG shows
    moment_t from, to;   // the span of time that a GIF shows
    uint64_t frame_rate; // GIF frames per second, or 0 for the default
    double exposure;
} render_settings_t;

bool write_png(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem);
bool write_gif(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem);

#endif
