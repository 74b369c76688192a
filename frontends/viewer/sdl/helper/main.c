// The entry point of is31sim-view, the program that shows the window. It is a separate executable
// so that the other commands do not have to load SDL.
#include "frontends/common/command/helper.h"
#include "frontends/viewer/sdl/window.h"

// The `view` command as far as the window needs it. Its help is in frontends/cli/commands/view.c.
static const command_t COMMAND = {
    .name = "view", .options = &VIEW_OPTIONS, .max_operands = MAX_OPERANDS};

static int run(const command_line_t *line, const void *values) {
    return run_window(line, values);
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, &COMMAND, run);
}
