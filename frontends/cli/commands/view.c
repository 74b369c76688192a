// The `view` command, which plays an input in a window, or with --terminal in the terminal.
#include "frontends/cli/commands/terminal_play.h"
#include "frontends/common/command/command.h"
#include "frontends/viewer/sdl/window.h"

static int run(const options_t *options) {
    return options->terminal ? with_session(options, play_in_terminal) : run_window(options);
}

const command_t view_command = {
    .name = "view",
    .operands = "FILE",
    .summary = "Plays a trace, a capture or pictures in a window; press ? there to list the keys.",
    .example = "is31sim view traces/examples/demo.trace",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT | TAKES_PICTURE | TAKES_PLAYER |
              TAKES_DESIGN | TAKES_PICTURE_LIST,
    .min_operands = 1,
    .max_operands = MAX_OPERANDS,
    .run = run};
