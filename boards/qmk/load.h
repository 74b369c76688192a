// Builds a board from the folder of a keyboard in QMK's source tree.
#ifndef BOARDS_QMK_LOAD_H
#define BOARDS_QMK_LOAD_H

#include "sim/board.h"

bool board_read_qmk(board_t *board, const char *folder, problem_t *problem);

#endif
