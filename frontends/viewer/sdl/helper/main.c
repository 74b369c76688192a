// The entry point of is31sim-view, the program that shows the window. It is a separate executable
// so that the other commands do not have to load SDL.
#include "frontends/common/command/helper.h"
#include "frontends/viewer/sdl/window.h"

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run_window);
}
