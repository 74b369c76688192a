#include "sim/board.h"

#include <stdarg.h>
#include <stdio.h>

static const char *const COLOUR_NAMES[COLOUR_COUNT] = {"blue",   "red",   "green", "white",
                                                       "yellow", "amber", "orange"};

const char *colour_name(colour_t colour) {
    return COLOUR_NAMES[colour];
}

const char *board_current_mark(const board_t *board) {
    const char *mark = "";
    for (size_t chip = 0; chip < board->chip_count && mark[0] == '\0'; chip++) {
        mark = part_mark(part_get(board->chips[chip].part), FIGURE_CURRENT);
    }
    return mark;
}

int board_chip_at(const board_t *board, uint8_t address) {
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        if (board->chips[chip].address == address) {
            return (int)chip;
        }
    }
    return -1;
}

bool board_append_chip(board_t *board, const chip_config_t *config, problem_t *problem) {
    if (board_chip_at(board, config->address) >= 0) {
        return problem_set(problem,
                           "two chips have the address 0x%02X; each chip needs its own address",
                           config->address);
    }
    if (board->chip_count == MAX_CHIPS) {
        return problem_set(problem, "there are too many chips; a board can have at most %d",
                           MAX_CHIPS);
    }
    board->chips[board->chip_count++] = *config;
    return true;
}

void board_remark(board_t *board, remark_kind_t kind, const char *format, ...) {
    for (size_t i = 0; i < board->remark_count; i++) {
        if (board->remarks[i].kind == kind) {
            return;
        }
    }
    board_remark_t *remark = &board->remarks[board->remark_count++];
    remark->kind = kind;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark->text, sizeof remark->text, format, arguments);
    va_end(arguments);
}
