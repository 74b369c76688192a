#include "sim/board/qmk/keyboard.h"

#include <stdlib.h>
#include <string.h>

// As QMK names it: by its path below keyboards/.
static void name_board(const folders_t *folders, board_t *board) {
    const char *path = folders->paths[folders->count - 1];
    snprintf(board->name, sizeof board->name, "%s",
             folders->root_length > 0 ? path + folders->root_length + strlen("keyboards/")
                                      : folder_name(folders, folders->count - 1));
    make_printable(board->name);
}

// Each half of a split keyboard has a bus of its own; the board is the left one.
static void keep_left_half(keyboard_t *keyboard, board_t *board) {
    char name[WORD_SIZE];
    upper_case(name, keyboard->feature, "_SPLIT");
    const char *macro = macro_text(&keyboard->macros, name);
    const cJSON *counts = keyboard_json(keyboard, keyboard->feature, "split_count");
    const double left = macro != NULL && take_symbol(&macro, "{")
                            ? evaluate(&keyboard->macros, &macro)
                            : cJSON_GetNumberValue(cJSON_GetArrayItem(counts, 0));
    keyboard->is_split = left >= 1 && left <= (double)keyboard->led_count;
    if (keyboard->is_split) {
        keyboard->led_count = (size_t)left;
        snprintf(board->name + strlen(board->name), sizeof board->name - strlen(board->name),
                 " (left half)");
    }
}

// The first entry with that channel, and which of its colours it is.
static const keyboard_led_t *first_user(const keyboard_t *keyboard, led_ref_t wanted,
                                        size_t *channel) {
    for (const keyboard_led_t *led = keyboard->leds;; led++) {
        for (*channel = 0; *channel < led->pixel.channel_count; ++*channel) {
            const led_ref_t used = led->pixel.channels[*channel];
            if (used.chip == wanted.chip && used.led == wanted.led) {
                return led;
            }
        }
    }
}

static bool check_channels(const keyboard_t *keyboard, const keyboard_led_t *led, board_t *board,
                           problem_t *problem) {
    for (size_t channel = 0; channel < led->pixel.channel_count; channel++) {
        size_t first_channel;
        const keyboard_led_t *first =
            first_user(keyboard, led->pixel.channels[channel], &first_channel);
        if (first->driver != led->driver) {
            return problem_set(problem,
                               "its drivers %u and %u have one address, so they must be on two "
                               "buses, and only one is simulated",
                               first->driver + 1, led->driver + 1);
        }
        if (first != led || first_channel != channel) {
            char name[LED_NAME_SIZE];
            board_led_name(board, led->pixel.channels[channel], name);
            board_remark(board, REMARK_CHANNEL_TWICE,
                         "The keyboard's LED table uses %s twice, in entries %td and %td. Both "
                         "are drawn with that channel's light.",
                         name, first - keyboard->leds, led - keyboard->leds);
        }
    }
    return true;
}

static bool lay_out(keyboard_t *keyboard, board_t *board, problem_t *problem) {
    const bool keys_are_lit = keyboard_place_leds(keyboard, board);
    board_begin_layout(board);
    for (const keyboard_led_t *led = keyboard->leds; led < keyboard->leds + keyboard->led_count;
         led++) {
        if (!check_channels(keyboard, led, board, problem)) {
            return false;
        }
        if (led->pixel.channel_count > 0) {
            board_put_pixel(board, &led->pixel);
        }
    }
    if (!keys_are_lit) { // nothing says how the LEDs lie to the keys
        board_move_keys_below(board);
    }
    board_end_layout(board);
    return true;
}

// The table still tells each LED's colour. It may leave LEDs out, so all stay fitted.
static void lay_out_bare(const keyboard_t *keyboard, board_t *board) {
    for (size_t led = 0; led < keyboard->led_count; led++) {
        board_colour_pixel(board, &keyboard->leds[led].pixel);
    }
    board_lay_out_bare(board);
    board_remark(
        board, REMARK_NO_POSITIONS,
        "The files of %s give its LEDs no positions that can be read, so its chips are drawn bare.",
        board->name);
}

static bool read_keyboard(keyboard_t *keyboard, const char *folder, board_t *board,
                          problem_t *problem) {
    if (!keyboard_read_files(keyboard, folder, problem) ||
        !keyboard_read_channels(keyboard, board, problem) ||
        !keyboard_read_matrix(keyboard, &board->matrix, problem)) {
        return false;
    }
    name_board(&keyboard->folders, board);
    keyboard_read_processor(keyboard, &board->processor);
    keep_left_half(keyboard, board);
    const size_t positions = keyboard_read_positions(keyboard);
    if (positions > 0 && positions < keyboard->led_count) {
        keyboard->led_count = positions; // QMK draws only on the LEDs that have one
    }
    keyboard_read_keymap(keyboard);
    keyboard_place_keys(keyboard, &board->matrix);
    if (positions == 0 || keyboard->led_count == 0) {
        lay_out_bare(keyboard, board);
        return true;
    }
    return lay_out(keyboard, board, problem);
}

bool board_read_qmk(board_t *board, const char *folder, problem_t *problem) {
    keyboard_t *keyboard = calloc(1, sizeof *keyboard);
    if (keyboard == NULL) {
        return problem_set(problem, "%s: out of memory", folder);
    }
    const bool valid = read_keyboard(keyboard, folder, board, problem);
    keyboard_free_files(keyboard);
    free(keyboard);
    return valid || problem_set(problem,
                                "%s: cannot be read as a QMK keyboard: %s\nTo describe it by hand, "
                                "write a board file: docs/boards.md shows how",
                                folder, problem->message);
}
