// Two inputs are run in turn, each up to its next settled picture that is not a repeat.
#include <math.h>
#include <string.h>

#include "frontends/cli/command.h"
#include "frontends/cli/input.h"
#include "sim/light/look.h"

enum { ADDRESSES = 128, LEDS_SHOWN = 10 };

typedef struct {
    session_t *session;
    listener_t listener;
    bool has_new;
    uint64_t time_ns;
    light_t shown[MAX_CHIPS], seen[MAX_CHIPS]; // `shown` starts dark
} side_t;

static side_t sides[2];

static bool same_led(const light_t *a, const light_t *b, unsigned led) {
    return a->duty[led] == b->duty[led] && fabs(a->current_ma[led] - b->current_ma[led]) < 1e-9;
}

static void on_settled(void *context, const sim_t *sim) {
    side_t *side = context;
    look_board(sim, false, side->seen);
    for (size_t chip = 0; chip < sim->board->chip_count && !side->has_new; chip++) {
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            side->has_new = side->has_new || !same_led(&side->shown[chip], &side->seen[chip], led);
        }
    }
    if (side->has_new) {
        memcpy(side->shown, side->seen, sim->board->chip_count * sizeof(light_t));
        side->time_ns = sim->now_ns;
        session_pause(side->session);
    }
}

static const light_t *light_at(const side_t *side, uint8_t address, const part_t **part) {
    static const light_t DARK;
    const board_t *board = session_sim(side->session)->board;
    const int chip = board_chip_at(board, address);
    *part = chip != NO_CHIP ? part_get(board->chips[chip].part) : *part;
    return chip != NO_CHIP ? &side->shown[chip] : &DARK;
}

static unsigned compare(bool print) {
    unsigned count = 0;
    for (unsigned address = 0; address < ADDRESSES; address++) {
        const part_t *part = NULL;
        const light_t *a = light_at(&sides[0], (uint8_t)address, &part);
        const light_t *b = light_at(&sides[1], (uint8_t)address, &part);
        for (unsigned led = 0; part != NULL && led < MAX_LEDS; led++) {
            if (!same_led(a, b, led) && ++count <= LEDS_SHOWN && print) {
                char name[LED_NAME_SIZE];
                led_name(part, led, name);
                printf("  0x%02X:%-9s duty %3u, %.4g mA  against  duty %3u, %.4g mA\n", address,
                       name, a->duty[led], a->current_ma[led], b->duty[led], b->current_ma[led]);
            }
        }
    }
    return count;
}

static int print_difference(uint64_t picture) {
    printf("Picture %llu differs, in %u LEDs:\n", (unsigned long long)picture, compare(false));
    for (size_t i = 0; i < 2; i++) {
        problem_t line;
        problem_set(&line,
                    sides[i].has_new ? "  %s shows it at %.6f s"
                                     : "  %s has no more pictures after that of %.6f s",
                    session_input(sides[i].session)->name, (double)sides[i].time_ns / NS_PER_S);
        puts(line.message);
    }
    compare(true);
    return STATUS_FAILED;
}

static int with_second(session_t *session, const options_t *options) {
    (void)options;
    sides[1].session = session;
    for (side_t *side = sides; side < sides + 2; side++) {
        side->listener = (listener_t){.context = side, .on_settled = on_settled};
        sim_listen(session_sim(side->session), &side->listener);
    }
    for (uint64_t picture = 1;; picture++) {
        for (side_t *side = sides; side < sides + 2; side++) {
            problem_t problem;
            side->has_new = false;
            if (!session_run(side->session, END_OF_INPUT, &problem)) {
                return refuse(&problem);
            }
        }
        if (compare(false) > 0) {
            return print_difference(picture);
        }
        if (!sides[0].has_new && !sides[1].has_new) {
            printf("Both show the same %llu settled picture%s.\n", (unsigned long long)picture - 1,
                   picture == 2 ? "" : "s");
            return STATUS_DONE;
        }
    }
}

static int with_first(session_t *session, const options_t *options) {
    options_t second = *options;
    second.operands.items[0] = options->operands.items[1];
    sides[0].session = session;
    return with_session(&second, with_second);
}

static int run(const options_t *options) {
    return with_session(options, with_first);
}

const command_t diff_command = {
    .name = "diff",
    .operands = "A B",
    .summary = "Tells whether two inputs show the same pictures, whatever their bytes and timing.",
    .example = "is31sim diff before.trace after.trace",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM,
    .min_operands = 2,
    .max_operands = 2,
    .run = run};
