// The board that the user named with --board and --chip. If there is one, it overrides any board
// that the input file declares, and the chips are not guessed.
#ifndef FRONTENDS_COMMON_BOARD_CHOICE_H
#define FRONTENDS_COMMON_BOARD_CHOICE_H

#include <stdio.h>

#include "frontends/common/command/options.h"
#include "sim/board.h"

typedef struct {
    // The value of --board: a built-in board, a board file or a keyboard's folder. It is null if
    // there was none.
    const char *name;
    word_list_t chips; // The value of each --chip, such as "is31fl3733@0x50,rext=20k".
    // A sentence that explains why the firmware does not fit this board, or null if there is no
    // such problem.
    const char *mismatch;
} board_choice_t;

bool board_is_chosen(const board_choice_t *choice);

// Loads the chosen board and chips into `board`, which must be empty.
bool board_from_choice(board_t *board, const board_choice_t *choice, problem_t *problem);

enum { MAX_BOARD_WORDS = 2 + 2 * MAX_REPEATS };
// Stores the choice in `words` as --board and --chip arguments, for starting another program. It
// stores at most MAX_BOARD_WORDS, and does not add a terminating null.
void board_choice_as_words(const board_choice_t *choice, const char **words);

// Writes the choice as the `board` and `chip` lines that begin a trace.
void declare_board_choice(FILE *out, const board_choice_t *choice);

#endif
