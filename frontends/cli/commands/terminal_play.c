#include "frontends/cli/commands/terminal_play.h"

#include "base/wall_clock.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/command/terminal_style.h"
#include "frontends/picture/text/colour_picture.h"
#include "frontends/picture/text/text_picture.h"
#include "sim/light/colour.h"
#include "sim/light/measure.h"

enum { FRAME_NS = 33000000, PLAIN_PICTURES = 10 };

int play_in_terminal(session_t *session, const options_t *options) {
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
