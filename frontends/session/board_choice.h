// The board that --board and --chip describe.
#ifndef FRONTENDS_SESSION_BOARD_CHOICE_H
#define FRONTENDS_SESSION_BOARD_CHOICE_H

#include "frontends/cli/options.h"

// Whether they describe one. It then takes the place of the input's own.
bool options_have_board(const options_t *options);

// Adds it to an empty board.
bool board_from_options(board_t *board, const options_t *options, problem_t *problem);

// Writes it as the first lines of a trace.
void declare_options(FILE *out, const options_t *options);

#endif
