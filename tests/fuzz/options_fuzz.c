// Fuzzes the parser of the command line, including chip descriptions and LED names. The input has
// one word per line.
#include <stdlib.h>
#include <string.h>

#include "boards/boards.h"
#include "frontends/firmware/commands/processor.h"
#include "frontends/firmware/commands/run.h"
#include "frontends/firmware/commands/sketch.h"
#include "frontends/hardware/commands/play.h"
#include "frontends/hardware/commands/verify.h"
#include "frontends/viewer/view_options.h"
#include "sim/sim.h"
#include "tests/fuzz/bundle.h"

enum { MAX_WORDS = 100 };

extern const command_t check_command, compose_command, decode_command, diff_command, render_command,
    replay_command;

// Together with the options of `view`, these commands have every option that there is.
static const command_t *const COMMANDS[] = {&check_command, &compose_command, &decode_command,
                                            &diff_command,  &render_command,  &replay_command,
                                            &run_command,   &avr_command,     &sketch_command,
                                            &play_command,  &verify_command};
enum { COMMAND_COUNT = sizeof COMMANDS / sizeof COMMANDS[0] };

static command_line_t line;

static void parse_as_each_command(char **argv) {
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        problem_t problem = {""};
        free(command_parse(COMMANDS[i], argv, 0, &line, &problem));
        require_printable(problem.message);
    }
}

// Builds the board that the words describe, and looks up each operand on it as an LED's name.
static void use_board(char **argv) {
    static board_t board;
    static sim_t sim;
    view_options_t options;
    const word_list_t *chips = &options.input.board.choice.chips;
    problem_t problem = {""};
    memset(&board, 0, offsetof(board_t, pixels));
    bool valid = options_parse(&VIEW_OPTIONS, argv, 0, &options, &line, &problem);
    for (size_t i = 0; valid && i < chips->count; i++) {
        valid = board_add_chip(&board, chips->items[i], &problem);
    }
    for (size_t i = 0; valid && i < line.operands.count; i++) {
        led_ref_t led;
        valid = board_find_led(&board, line.operands.items[i], &led, &problem);
    }
    if (valid) {
        sim_init(&sim, &board, (sim_options_t){0});
        sim_advance_to(&sim, options.at.ns);
    }
    require_printable(problem.message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    char *argv[MAX_WORDS + 1] = {strtok(text, "\n")};
    for (size_t i = 1; i < MAX_WORDS && argv[i - 1] != NULL; i++) {
        argv[i] = strtok(NULL, "\n");
    }
    parse_as_each_command(argv);
    use_board(argv);
    free(text);
    return 0;
}
