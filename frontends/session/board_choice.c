#include "frontends/session/board_choice.h"

#include "traces/native/writer.h"

bool options_have_board(const options_t *options) {
    return options->board != NULL || options->chips.count > 0;
}

bool board_from_options(board_t *board, const options_t *options, problem_t *problem) {
    if (options->board != NULL && !board_load(board, options->board, problem)) {
        return false;
    }
    for (size_t i = 0; i < options->chips.count; i++) {
        if (!board_add_chip(board, options->chips.items[i], problem)) {
            return problem_set(problem, "is31sim: --chip %.80s: %s", options->chips.items[i],
                               problem->message);
        }
    }
    return true;
}

void declare_options(FILE *out, const options_t *options) {
    if (options->board != NULL) {
        writer_declare(out, true, options->board);
    }
    for (size_t i = 0; i < options->chips.count; i++) {
        writer_declare(out, false, options->chips.items[i]);
    }
}
