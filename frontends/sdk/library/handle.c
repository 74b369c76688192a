#include "frontends/sdk/library/handle.h"

is31sim_status handle_fail(is31sim_board *board, is31sim_status status, const char *message) {
    if (board != NULL) {
        problem_set(&board->problem, "%s", message);
    }
    return status;
}

is31sim_status handle_null(is31sim_board *board) {
    return handle_fail(board, IS31SIM_BAD_ARGUMENT, "a required pointer argument is null");
}

is31sim_status handle_change(is31sim_board *board) {
    if (board == NULL) {
        return IS31SIM_BAD_ARGUMENT;
    }
    return board->in_listener ? handle_fail(board, IS31SIM_BAD_STATE,
                                            "this function cannot be called from a listener, which "
                                            "may inspect the board but not change it")
                              : IS31SIM_OK;
}

int handle_chip(is31sim_board *board, uint8_t address) {
    const int chip = board_chip_at(&board->layout, address);
    if (chip == NO_CHIP) {
        problem_set(&board->problem, "the board has no chip at 0x%02X", address);
    }
    return chip;
}

const pixel_t *handle_pixel(is31sim_board *board, int x, int y) {
    const pixel_t *pixel = board_pixel_at(&board->layout, x, y);
    if (pixel == NULL) {
        problem_set(&board->problem, "the board has no pixel at %d,%d", x, y);
    }
    return pixel;
}
