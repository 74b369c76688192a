// Makes a board from what the user names: a built-in board, a board file, a QMK keyboard or a chip.
#ifndef BOARDS_BOARDS_H
#define BOARDS_BOARDS_H

#include "sim/board.h"

// Adds a bare chip and its pixels, from a text of the form "PART@ADDR[,KEY=VALUE...]". If a loaded
// board already has that part at that address, this sets the keys of the existing chip instead. No
// chip can be added to a board that has a layout.
bool board_add_chip(board_t *board, const char *spec, problem_t *problem);

// Replaces the board by a built-in board, a board file or a QMK keyboard's folder. The name of a
// built-in board may be followed by another address for its chip, as in "adafruit-16x9@0x77".
bool board_load(board_t *board, const char *name_or_path, problem_t *problem);

// Writes the name of the built-in board that has this index, counting from 0. Returns false if the
// index is past the last board.
bool board_builtin(size_t index, char name[BOARD_NAME_SIZE]);

// Returns the JSON text of a built-in board, or null if no board has that name. Some boards have no
// stored file, and their text is written into `generated`.
enum { GENERATED_BOARD_SIZE = 512 };
const char *board_builtin_file(const char *name, char generated[GENERATED_BOARD_SIZE]);

#endif
