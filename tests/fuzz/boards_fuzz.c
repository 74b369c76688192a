// Board files and QMK keyboards. A board that loads must also simulate.
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/light/look.h"
#include "tests/fuzz/bundle.h"

static const char *put_input(text_t input) {
    if (strcmp(fuzzed_parser(), "QMK keyboard") != 0) {
        put_file("board.json", input);
        return "board.json";
    }
    mkdir("pad", S_IRWXU);
    put_bundle(
        (const char *[]){"pad/rules.mk", "pad/config.h", "pad/pad.c", "pad/keyboard.json", NULL},
        input);
    return "pad";
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static board_t board;
    static sim_t sim;
    static light_t lights[MAX_CHIPS];
    problem_t problem;
    if (!board_load(&board, put_input((text_t){(const char *)data, size}), &problem)) {
        require_printable(problem.message);
        return 0;
    }
    for (const pixel_t *pixel = board.pixels; pixel < board.pixels + board.pixel_count; pixel++) {
        if (!(pixel->centre_x >= 0 && pixel->centre_x <= board.width && board.width < 1e9F &&
              pixel->centre_y >= 0 && pixel->centre_y <= board.height && board.height < 1e9F) ||
            pixel->channels[0].chip >= board.chip_count || pixel->channels[0].led >= MAX_LEDS) {
            abort();
        }
    }
    sim_init(&sim, &board, (sim_options_t){0});
    look_board(&sim, false, lights);
    return 0;
}
