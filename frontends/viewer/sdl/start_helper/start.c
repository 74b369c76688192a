// Opens the window by starting the helper program is31sim-view. The Windows build does not use this
// file. It links the window's code in directly, so that is31sim.exe is a single file.
#include "frontends/common/command/helper.h"
#include "frontends/viewer/sdl/window.h"

int run_window(const command_line_t *line, const view_options_t *options) {
    (void)options; // The helper parses them again.
    return helper_exec("is31sim-view", "view", line);
}
