// The two kinds of picture that `render` writes. A failed write shows in the stream.
#ifndef FRONTENDS_PICTURE_RENDER_FORMATS_H
#define FRONTENDS_PICTURE_RENDER_FORMATS_H

#include "frontends/session/session.h"
#include "frontends/picture/scene.h"

#define OUT_OF_MEMORY "is31sim: out of memory; try a smaller --size"

bool write_png(FILE *out, session_t *session, scene_t *scene, const options_t *options,
               problem_t *problem);
bool write_gif(FILE *out, session_t *session, scene_t *scene, const options_t *options,
               problem_t *problem);

#endif
