// The `render` command, which draws the board as a PNG or an animated GIF. The drawing itself is
// done in frontends/picture/.
#include <left_out.h>

#include "base/text.h"
#include "frontends/cli/commands/render/gif.h"
#include "frontends/common/command/command.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/command/output.h"
#include "frontends/common/input/input.h"
#include "frontends/picture/png_file.h"
#include "sim/light/measure.h"

static bool has_span(const options_t *options) {
    return options->from.given || options->to.given || options->frame_rate != 0;
}

static bool wants_gif(const options_t *options) {
    return text_ends(text_of(options->output), ".gif") || has_span(options);
}

static bool write_png(FILE *out, session_t *session, scene_t *scene, const options_t *options,
                      problem_t *problem) {
    static light_t lights[MAX_CHIPS];
    if (!session_run(session, options->at, problem)) {
        return false;
    }
    measure_board_light(session_sim(session), true, lights);
    scene_set_keys(scene, &session_sim(session)->keys_down);
    return png_file_write(out, scene_draw(scene, lights, options->exposure), problem);
}

static int render(session_t *session, const options_t *options) {
    const board_t *board = session_sim(session)->board;
    unsigned width = options->width;
    unsigned height = options->height;
    if (width == 0) {
        // By default a GIF is only two thirds as wide and as high as a PNG, because it has to store
        // many GIF frames.
        scene_natural_size(board, &width, &height);
        width = wants_gif(options) ? width * 2 / 3 : width;
        height = wants_gif(options) ? height * 2 / 3 : height;
    }
    problem_t problem = {OUT_OF_MEMORY};
    moment_t from = options->from;
    if (!from.given) {
        // If the input is a GIF or PNGs, start after the chips' set-up, so that the preview loops
        // as the original does.
        from.ns = session_picture_times(session).first_picture_ns;
    }
    const gif_settings_t settings = {from, options->to, options->frame_rate, options->exposure};
    output_t output = {0};
    output_guard_inputs(options, input_named_files(session));
    scene_t *scene = scene_new(board, width, height);
    bool written = scene != NULL && output_open(&output, options->output, &problem);
    if (written && wants_gif(options)) {
        written = write_gif(output.file, session, scene, &settings, &problem);
    } else if (written) {
        written = write_png(output.file, session, scene, options, &problem);
    }
    written = written && output_commit(&output, &problem);
    output_abandon(&output);
    scene_free(scene);
    return written ? STATUS_DONE : refuse(&problem);
}

static int run(const options_t *options) {
    if (PICTURES_LEFT_OUT[0] != '\0') {
        return refuse_with("%s", PICTURES_LEFT_OUT);
    }
    const char *path = options->output != NULL ? options->output : "";
    if (!text_ends(text_of(path), ".png") && !text_ends(text_of(path), ".gif") &&
        !text_is(text_of(path), "-")) {
        return refuse_with("render needs -o NAME.png or -o NAME.gif, or -o - for standard output");
    }
    if (wants_gif(options) && (options->at.given || text_ends(text_of(path), ".png"))) {
        return refuse_with("--at is only for a PNG, and --from, --to and --fps are only for a GIF; "
                           "use the options that fit the file after -o");
    }
    return with_session(options, render);
}

const command_t render_command = {
    .name = "render",
    .operands = "FILE -o OUT.png|OUT.gif",
    .summary = "Draws the board as a PNG of one moment, or as a looping GIF of a period of time.",
    .example = "is31sim render traces/examples/breath.trace --to end+4s -o breath.gif",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT | TAKES_SPAN | TAKES_PICTURE |
              TAKES_GIF_RATE | TAKES_DESIGN | TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
