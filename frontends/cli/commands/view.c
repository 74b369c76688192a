// The `view` command, which plays an input in a window, or with --terminal in the terminal.
#include "base/wall_clock.h"
#include "frontends/common/command/command.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/command/terminal_style.h"
#include "frontends/common/input/input.h"
#include "frontends/picture/text/colour_picture.h"
#include "frontends/picture/text/text_picture.h"
#include "frontends/viewer/sdl/window.h"
#include "sim/light/colour.h"
#include "sim/light/measure.h"

enum { FRAME_NS = 33000000, PLAIN_PICTURES = 10 };

// Plays the input to its end in real time. If standard output is not a colour terminal, it does not
// wait. It prints the duties at each of the first ten seconds, and then at the end.
static int play_in_terminal(session_t *session, const options_t *options) {
    static light_t lights[MAX_CHIPS];
    const sim_t *sim = session_sim(session);
    const bool animated = wants_colour(stdout);
    moment_t next = options->at.given ? options->at : (moment_t){.ns = animated ? 0 : NS_PER_S};
    const uint64_t origin_ns = wall_ns() - next.ns;
    unsigned lines = 0;
    uint64_t end_ns;
    for (unsigned pictures = 1; !session_ended(session, &end_ns); pictures++) {
        problem_t problem;
        if (!session_run(session, next, &problem)) {
            return refuse(&problem);
        }
        measure_board_light(sim, animated && ghosts_show(options->exposure), lights);
        if (lines > 0) {
            printf("\033[%uA", lines);
        }
        printf("At %.2f s\n", (double)sim->now_ns / NS_PER_S);
        if (animated) {
            lines = 1 + picture_in_colour(stdout, sim->board, lights, options->exposure,
                                          terminal_columns(stdout));
            fflush(stdout);
            wall_sleep_until(wall_ns() + FRAME_NS);
            next = (moment_t){.ns = wall_ns() - origin_ns};
        } else {
            picture_in_text(stdout, sim->board, lights);
            putchar('\n');
            next =
                pictures < PLAIN_PICTURES ? (moment_t){.ns = sim->now_ns + NS_PER_S} : END_OF_INPUT;
        }
    }
    return STATUS_DONE;
}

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
