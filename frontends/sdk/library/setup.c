// The library's calls that create, set up and free a board, and is31sim_error.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "boards/boards.h"
#include "frontends/sdk/library/handle.h"

is31sim_board *is31sim_new(void) {
    is31sim_board *board = calloc(1, sizeof *board);
    if (board == NULL || (board->diagnosis = diagnosis_new(true, &board->survey)) == NULL ||
        (board->verdict = diagnosis_new(false, NULL)) == NULL) {
        is31sim_free(board);
        return NULL;
    }
    board->noise_seed = DEFAULT_NOISE_SEED;
    board->history = (event_history_t){.limit = DEFAULT_HISTORY_BYTES, .until_ns = UINT64_MAX};
    bus_set_speed(&board->progress.bus, DEFAULT_BUS_HZ);
    handle_power_on(board);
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
    free(board->diagnosis);
    free(board->verdict);
    rule_choices_free(&board->rule_choices);
    free(board);
}

bool is31sim_is_fresh(const is31sim_board *board) {
    return board != NULL && !board->progress.started;
}

const char *is31sim_error(const is31sim_board *board) {
    return board != NULL ? board->problem.message : "the board pointer is null";
}

const char *is31sim_board_option(const is31sim_board *board, size_t index) {
    return board != NULL && index < board->option_count ? board->options[index] : NULL;
}

typedef bool edit_t(board_t *layout, const char *text, problem_t *problem);

// Applies one set-up call to the board, and records it as a command-line option and its value.
// `edit` works on a copy of the board's description (`layout`), so that a failed call leaves the
// board unchanged.
static is31sim_status set_up(is31sim_board *board, const char *option, const char *value,
                             edit_t *edit) {
    if (board == NULL || value == NULL) {
        return handle_null(board);
    }
    if (board->progress.started || board->listener_count > 0) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "the board's set-up cannot be changed once the board has been used, or "
                           "has a listener, a recorder or a window");
    }
    if (board->option_count == MAX_OPTION_WORDS) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "a board accepts at most 64 set-up calls, such as is31sim_add_chip");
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

// Loads a board while holding a lock. cJSON is not thread-safe, because every parse writes the
// position of the last error to a global variable.
static bool load_under_lock(board_t *layout, const char *name_or_path, problem_t *problem) {
    static pthread_mutex_t parser = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&parser);
    const bool loaded = board_load(layout, name_or_path, problem);
    pthread_mutex_unlock(&parser);
    return loaded;
}

is31sim_status is31sim_load_board(is31sim_board *board, const char *name_or_path) {
    if (board != NULL && board->layout.chip_count > 0) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "the board already has chips; call is31sim_load_board only once, and "
                           "before is31sim_add_chip");
    }
    return set_up(board, "--board", name_or_path, load_under_lock);
}

is31sim_status is31sim_add_chip(is31sim_board *board, const char *description) {
    return set_up(board, "--chip", description, board_add_chip);
}

is31sim_status is31sim_set_power_on(is31sim_board *board, bool noise, uint32_t seed) {
    if (noise && seed == UINT32_MAX) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT, "the seed must be less than 4294967295");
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
