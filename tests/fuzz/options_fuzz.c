// Fuzzes the parser of the command line, including chip descriptions and LED names. The input has
// one word per line.
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "boards/boards.h"
#include "frontends/common/command/options.h"
#include "sim/sim.h"
#include "tests/fuzz/bundle.h"

enum { MAX_WORDS = 100 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static board_t board;
    static sim_t sim;
    char *text = strndup((const char *)data, size);
    char *argv[MAX_WORDS + 1] = {strtok(text, "\n")};
    for (size_t i = 1; i < MAX_WORDS && argv[i - 1] != NULL; i++) {
        argv[i] = strtok(NULL, "\n");
    }
    options_t options;
    problem_t problem = {""};
    memset(&board, 0, offsetof(board_t, pixels));
    bool valid = options_parse(&options, argv, 0, UINT_MAX >> size % 32, &problem);
    for (size_t i = 0; valid && i < options.board.chips.count; i++) {
        valid = board_add_chip(&board, options.board.chips.items[i], &problem);
    }
    for (size_t i = 0; valid && i < options.operands.count; i++) {
        led_ref_t led;
        valid = board_find_led(&board, options.operands.items[i], &led, &problem);
    }
    if (valid) {
        sim_init(&sim, &board, (sim_options_t){0});
        sim_advance_to(&sim, options.at.ns);
    }
    require_printable(problem.message);
    free(text);
    return 0;
}
