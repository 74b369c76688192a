// What the readers of board descriptions build a board from.
#ifndef SIM_BOARD_PARTS_H
#define SIM_BOARD_PARTS_H

#include "sim/board/board.h"

// A chip with the default keys and every LED fitted.
bool chip_config_init(chip_config_t *config, const char *part, const char *address,
                      problem_t *problem);
bool chip_set_key(chip_config_t *config, const char *key, const char *value, problem_t *problem);
bool parse_colour(const char *name, colour_t *colour, problem_t *problem);

// Refuses a second chip at an address.
bool board_append_chip(board_t *board, const chip_config_t *config, problem_t *problem);

// Draws the chips as their matrices.
void board_lay_out_bare(board_t *board);

// A layout starts with no LED fitted; each pixel then fits its own, and may not take another's.
void board_begin_layout(board_t *board);
bool board_add_pixel(board_t *board, const pixel_t *pixel, problem_t *problem);
void board_end_layout(board_t *board);

// `origin` names the text in messages.
bool board_parse(board_t *board, const char *origin, const char *json, problem_t *problem);

bool board_read_qmk(board_t *board, const char *folder, problem_t *problem);

// A file of up to 4 MiB, as UTF-8 whatever it was saved as. The caller frees it.
char *read_text_file(const char *path, problem_t *problem);

// The files of sim/board/builtin/, compiled in; a null name ends them.
typedef struct {
    const char *name;
    const unsigned char *json;
} builtin_t;
extern const builtin_t BUILTIN_BOARDS[];

#endif
