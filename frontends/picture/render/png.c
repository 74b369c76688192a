#include <png.h>
#include <stdlib.h>

#include "frontends/picture/render/formats.h"
#include "sim/light/look.h"

bool write_png(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem) {
    static light_t lights[MAX_CHIPS];
    if (!session_run(session, settings->at, problem)) {
        return false;
    }
    look_board(session_sim(session), true, lights);
    scene_set_keys(scene, &session_sim(session)->keys_down);
    const canvas_t *picture = scene_draw(scene, lights, settings->exposure);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .format = PNG_FORMAT_RGB,
                       .width = (unsigned)picture->width,
                       .height = (unsigned)picture->height};
    const size_t size = 3 * (size_t)image.width * image.height;
    uint8_t *bytes = malloc(size);
    for (size_t i = 0; bytes != NULL && i < size; i++) {
        bytes[i] = (uint8_t)(picture->pixels[i / 3] >> (16 - i % 3 * 8));
    }
    const bool written =
        bytes != NULL && png_image_write_to_stdio(&image, out, false, bytes, 0, NULL);
    free(bytes);
    return written || ferror(out) || problem_set(problem, OUT_OF_MEMORY);
}
