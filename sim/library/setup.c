// Making a board, and its errors.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/library/handle.h"

is31sim_board *is31sim_new(void) {
    is31sim_board *board = calloc(1, sizeof *board);
    if (board != NULL) {
        board->noise_seed = DEFAULT_NOISE_SEED;
        board->history = (event_history_t){.limit = DEFAULT_HISTORY_BYTES, .until_ns = UINT64_MAX};
        bus_set_speed(&board->progress.bus, DEFAULT_BUS_HZ);
        diagnosis_start(&board->diagnosis, true, &board->survey);
        handle_power_on(board);
    }
    return board;
}

void is31sim_free(is31sim_board *board) {
    if (board == NULL) {
        return;
    }
    for (size_t i = 0; i < board->option_count; i++) {
        free(board->options[i]);
    }
    free(board->history.bytes);
    free(board->text);
    free(board);
}

bool is31sim_is_fresh(const is31sim_board *board) {
    return board != NULL && !board->progress.started;
}

const char *is31sim_error(const is31sim_board *board) {
    return board != NULL ? board->problem.message : "the board is null";
}

const char *is31sim_board_option(const is31sim_board *board, size_t index) {
    return board != NULL && index < board->option_count ? board->options[index] : NULL;
}

typedef bool edit_t(board_t *layout, const char *text, problem_t *problem);

// The edit is made on a copy, so that one that fails leaves nothing behind.
static is31sim_status set_up(is31sim_board *board, const char *option, const char *value,
                             edit_t *edit) {
    if (board == NULL || value == NULL) {
        return handle_null(board);
    }
    if (board->progress.started || board->listener_count > 0) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "a board is set up before it is used, recorded or shown");
    }
    if (board->option_count == MAX_OPTION_WORDS) {
        return handle_fail(board, IS31SIM_BAD_STATE, "a board is set up in at most 64 calls");
    }
    board_t *copy = malloc(sizeof *copy);
    char *words[] = {strdup(option), strdup(value)};
    is31sim_status status = IS31SIM_OK;
    if (copy == NULL || words[0] == NULL || words[1] == NULL) {
        status = IS31SIM_NO_MEMORY;
        handle_fail(board, status, "out of memory");
    } else {
        *copy = board->layout;
        status = edit == NULL || edit(copy, value, &board->problem) ? status : IS31SIM_BAD_ARGUMENT;
    }
    if (status == IS31SIM_OK) {
        board->layout = *copy;
        board->options[board->option_count++] = words[0];
        board->options[board->option_count++] = words[1];
        handle_power_on(board);
    } else {
        free(words[0]);
        free(words[1]);
    }
    free(copy);
    return status;
}

// cJSON keeps the place of its last error in a global variable, which every parse writes.
static bool load_in_turn(board_t *layout, const char *name_or_path, problem_t *problem) {
    static pthread_mutex_t parser = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&parser);
    const bool loaded = board_load(layout, name_or_path, problem);
    pthread_mutex_unlock(&parser);
    return loaded;
}

is31sim_status is31sim_load_board(is31sim_board *board, const char *name_or_path) {
    if (board != NULL && board->layout.chip_count > 0) {
        return handle_fail(board, IS31SIM_BAD_STATE, "load one board, before adding any chip");
    }
    return set_up(board, "--board", name_or_path, load_in_turn);
}

is31sim_status is31sim_add_chip(is31sim_board *board, const char *description) {
    return set_up(board, "--chip", description, board_add_chip);
}

is31sim_status is31sim_set_power_on(is31sim_board *board, bool noise, uint32_t seed) {
    if (noise && seed == UINT32_MAX) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT, "a seed is below 4294967295");
    }
    char value[32];
    snprintf(value, sizeof value, noise ? "noise:%u" : "zero", seed);
    const is31sim_status status = set_up(board, "--power-on", value, NULL);
    if (status == IS31SIM_OK) {
        board->noise_seed = noise_seed_of(noise, seed);
        handle_power_on(board);
    }
    return status;
}
