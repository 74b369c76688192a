#include "frontends/cli/command.h"
#include "frontends/cli/helper.h"
#include "traces/text.h"

static int run(const options_t *options) {
    const text_t path = text_of(options->output != NULL ? options->output : "");
    if (!text_is(path, "-") &&
        !(path.length >= 4 && text_is(text_after(path, path.length - 4), ".png"))) {
        return refuse_with("render writes a PNG; give -o NAME.png, or -o - for standard output");
    }
    return helper_exec("is31sim-render", options);
}

const command_t render_command = {
    .name = "render",
    .operands = "FILE -o OUT.png",
    .summary = "Draws the board at one moment, as the window would.",
    .example = "is31sim render traces/examples/demo.trace --at 2s -o demo.png",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT | TAKES_PICTURE | TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
