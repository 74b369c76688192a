// Renders a span of the input as a looping GIF, for `render`.
#ifndef FRONTENDS_CLI_COMMANDS_RENDER_GIF_H
#define FRONTENDS_CLI_COMMANDS_RENDER_GIF_H

#include "frontends/common/session/session.h"
#include "frontends/picture/scene.h"

#define OUT_OF_MEMORY "is31sim: out of memory; try a smaller --size"

typedef struct {
    moment_t from, to;   // the span of time that the GIF shows
    uint64_t frame_rate; // GIF frames per second, or 0 for the default
    double exposure;
} gif_settings_t;

// Write errors are not reported, so the caller must check ferror(out).
bool write_gif(FILE *out, session_t *session, scene_t *scene, const gif_settings_t *settings,
               problem_t *problem);

#endif
