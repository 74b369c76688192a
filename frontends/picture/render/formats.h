// The two kinds of picture that `render` writes. A failed write shows in the stream.
#ifndef FRONTENDS_PICTURE_RENDER_FORMATS_H
#define FRONTENDS_PICTURE_RENDER_FORMATS_H

#include "frontends/picture/scene.h"
#include "frontends/session/session.h"

#define OUT_OF_MEMORY "is31sim: out of memory; try a smaller --size"

typedef struct {
    moment_t at;         // of a PNG
    moment_t from, to;   // of a GIF
    uint64_t frame_rate; // 0: the default
    double exposure;
} render_settings_t;

bool write_png(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem);
bool write_gif(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem);

#endif
