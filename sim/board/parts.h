// The functions with which the readers of board files and QMK keyboards build up a board.
#ifndef SIM_BOARD_PARTS_H
#define SIM_BOARD_PARTS_H

#include "sim/board/board.h"

// Finds a part by its name, in any letter case. If there is no such part, it returns false and
// leaves `part` unchanged.
bool find_part(const char *name, part_id_t *part);

// Sets up a chip with the default value for each chip key, and with every LED fitted.
bool chip_config_init(chip_config_t *config, const char *part, const char *address,
                      problem_t *problem);
bool chip_set_key(chip_config_t *config, const char *key, const char *value, problem_t *problem);
bool parse_colour(const char *name, colour_t *colour, problem_t *problem);

// Adds a chip to the board. It fails if the board is full, or already has a chip at that address.
bool board_append_chip(board_t *board, const chip_config_t *config, problem_t *problem);

// Lays the board out as bare chips: each chip is drawn as its own matrix, and any keys are drawn
// below the chips.
void board_lay_out_bare(board_t *board);
void board_move_keys_below(board_t *board);

// These build a layout. board_begin_layout marks every LED as not fitted. board_add_pixel then adds
// a pixel and marks its LEDs as fitted, and fails if another pixel already uses one of them.
void board_begin_layout(board_t *board);
bool board_add_pixel(board_t *board, const pixel_t *pixel, problem_t *problem);
void board_end_layout(board_t *board);

// Adds a pixel as board_add_pixel does, but allows an LED to be in several pixels. A shared LED
// keeps the colour that it had in the first pixel.
void board_put_pixel(board_t *board, const pixel_t *pixel);

// Marks a pixel's LEDs as fitted, but does not add the pixel to the drawing.
void board_fit_pixel(board_t *board, const pixel_t *pixel);

// Makes the three LEDs of an RGB pixel red, green and blue. A pixel with one LED keeps its colour.
void board_colour_pixel(board_t *board, const pixel_t *pixel);

// Builds a board from the text of a board file. `origin` is the file name that error messages show.
bool board_parse(board_t *board, const char *origin, const char *json, problem_t *problem);

bool board_read_qmk(board_t *board, const char *folder, problem_t *problem);

// Reads a text file of up to 4 MiB, and converts it to UTF-8 if it was saved as UTF-16. The caller
// frees the text. Returns null on failure.
char *read_text_file(const char *path, problem_t *problem);

// Puts "ORIGIN:LINE:COLUMN: " in front of the problem's message, using the line and column of
// `place` within `text`. Always returns false.
bool place_problem(problem_t *problem, const char *origin, const char *text, const char *place);

// The files of sim/board/builtin/, which are compiled into the program. An entry with a null name
// ends the array.
typedef struct {
    const char *name;
    const unsigned char *json;
} builtin_t;
extern const builtin_t BUILTIN_BOARDS[];

#endif
