// is31sim-render: the `render` command, apart so that the others need not load libpng.
#include <png.h>

#include "frontends/cli/command.h"
#include "frontends/cli/helper.h"
#include "frontends/cli/output.h"
#include "frontends/cli/session.h"
#include "frontends/draw/scene.h"
#include "sim/look.h"

static bool write_png(const char *path, png_image *image, const uint8_t *bytes,
                      problem_t *problem) {
    output_t output;
    if (!output_open(&output, path, problem)) {
        return false;
    }
    // A failed write shows in the stream, where output_commit finds its cause.
    if (!png_image_write_to_stdio(image, output.file, false, bytes, 0, NULL) &&
        !ferror(output.file)) {
        output_abandon(&output);
        return problem_set(problem, "%s: cannot be written: %s", path, image->message);
    }
    return output_commit(&output, problem);
}

static int render(session_t *session, const options_t *options) {
    static light_t lights[MAX_CHIPS];
    const sim_t *sim = session_sim(session);
    problem_t problem;
    if (!session_run(session, options->at, &problem)) {
        return refuse(&problem);
    }
    look_board(sim, true, lights);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .format = PNG_FORMAT_RGB,
                       .width = options->width,
                       .height = options->height};
    if (image.width == 0) {
        scene_natural_size(sim->board, &image.width, &image.height);
    }
    scene_t *scene = scene_new(sim->board, image.width, image.height);
    if (scene == NULL) {
        return refuse_with("out of memory; try a smaller --size");
    }
    const bool written =
        write_png(options->output, &image, scene_draw(scene, lights, options->exposure), &problem);
    scene_free(scene);
    return written ? STATUS_DONE : refuse(&problem);
}

static int run(const options_t *options) {
    return options->output != NULL ? with_session(options, render)
                                   : refuse_with("give -o NAME.png");
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
