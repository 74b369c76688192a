#include "sim/board/qmk/keyboard.h"

#include <stdlib.h>

static bool add_pixels(const keyboard_t *keyboard, board_t *board, problem_t *problem) {
    board_begin_layout(board);
    for (size_t led = 0; led < keyboard->led_count; led++) {
        if (!board_add_pixel(board, &keyboard->leds[led].pixel, problem)) {
            return problem_set(problem, "entry %zu of its LED table: %s", led, problem->message);
        }
    }
    board_end_layout(board);
    return true;
}

bool board_read_qmk(board_t *board, const char *folder, problem_t *problem) {
    keyboard_t *keyboard = calloc(1, sizeof *keyboard);
    if (keyboard == NULL) {
        return problem_set(problem, "%s: out of memory", folder);
    }
    bool valid = keyboard_read_files(keyboard, folder, problem) &&
                 keyboard_read_tables(keyboard, board, problem) &&
                 keyboard_read_matrix(keyboard, &board->matrix, problem);
    if (valid) {
        keyboard_read_processor(keyboard, &board->processor);
        keyboard_place_leds(keyboard);
        valid = add_pixels(keyboard, board, problem);
    }
    for (size_t i = 0; i < keyboard->json_count; i++) {
        cJSON_Delete(keyboard->json[i]);
    }
    for (size_t i = 0; i < keyboard->source_count; i++) {
        free(keyboard->sources[i]);
    }
    free(keyboard);
    return valid || problem_set(problem,
                                "%s: cannot be read as a QMK keyboard: %s\nTo describe it by hand, "
                                "write a board file: docs/boards.md shows how",
                                folder, problem->message);
}
