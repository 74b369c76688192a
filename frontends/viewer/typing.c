#include "frontends/viewer/typing.h"

static bool is_down(const typing_t *typing, unsigned row, unsigned column) {
    return key_set_has(&typing->typed, row, column) || key_set_has(&typing->clicked, row, column) ||
           key_set_has(&typing->locked, row, column);
}

static void change(typing_t *typing, key_set_t *set, unsigned row, unsigned column, bool down) {
    const bool was_down = is_down(typing, row, column);
    key_set_put(set, row, column, down);
    if (is_down(typing, row, column) != was_down) {
        typing->send(row, column, down);
    }
}

static void release_all(typing_t *typing, key_set_t *set) {
    for (unsigned row = 0; row < MAX_MATRIX_WIRES; row++) {
        for (unsigned column = 0; set->rows[row] != 0; column++) {
            change(typing, set, row, column, false);
        }
    }
}

void typing_switch(typing_t *typing, bool active) {
    typing->active = active && typing->send != NULL;
    if (!typing->active) {
        release_all(typing, &typing->typed);
        release_all(typing, &typing->clicked);
        release_all(typing, &typing->locked);
    }
}

static const board_key_t *find_usage(const switch_matrix_t *matrix, unsigned usage) {
    for (const board_key_t *key = matrix->keys; key < matrix->keys + matrix->key_count; key++) {
        if (key->usage == usage && matrix_is_wired_at(matrix, key->row, key->column)) {
            return key;
        }
    }
    return NULL;
}

// The user's Menu key also acts as Fn, unless the simulated keyboard has a Menu key of its own.
const board_key_t *typing_key_for(const switch_matrix_t *matrix, unsigned usage) {
    if (usage == USAGE_NONE || usage >= USAGE_FN) {
        return NULL;
    }
    const board_key_t *own = find_usage(matrix, usage);
    const board_key_t *fn = find_usage(matrix, USAGE_FN);
    const bool is_fn = usage == USAGE_RIGHT_ALT || (usage == USAGE_MENU && own == NULL);
    return is_fn && fn != NULL ? fn : own;
}

void typing_type(typing_t *typing, const board_key_t *key, bool down) {
    if (typing->active && key != NULL) {
        change(typing, &typing->typed, key->row, key->column, down);
    }
}

void typing_click(typing_t *typing, const board_key_t *key) {
    if (typing->active && key != NULL) {
        change(typing, &typing->clicked, key->row, key->column, true);
    }
}

void typing_toggle_lock(typing_t *typing, const board_key_t *key) {
    if (typing->active && key != NULL) {
        change(typing, &typing->locked, key->row, key->column,
               !key_set_has(&typing->locked, key->row, key->column));
    }
}

void typing_end_click(typing_t *typing) {
    release_all(typing, &typing->clicked);
}

static bool all_are_wired(const switch_matrix_t *matrix) {
    for (const board_key_t *key = matrix->keys; key < matrix->keys + matrix->key_count; key++) {
        if (!matrix_is_wired_at(matrix, key->row, key->column)) {
            return false;
        }
    }
    return true;
}

const char *typing_hint(const typing_t *typing, const switch_matrix_t *matrix) {
    if (matrix->wiring == WIRING_UNKNOWN) {
        return matrix->key_count > 0 ? "No key can be pressed, because the board does not list the "
                                       "pins of its key matrix."
                                     : "";
    }
    if (matrix->key_count == 0) {
        return "The board has no key positions, so use --press to press a key.";
    }
    if (!typing->active) {
        return "Your key presses control this window.";
    }
    const bool has_fn = find_usage(matrix, USAGE_FN) != NULL;
    if (!all_are_wired(matrix)) {
        return has_fn ? "Typing on the simulated keyboard. Some keys are not wired up. Right Alt "
                        "is Fn."
                      : "Typing on the simulated keyboard. Some keys are not wired up.";
    }
    return has_fn
               ? "Typing on the simulated keyboard. Right Alt is Fn. Right-click a key to hold it."
               : "Typing on the simulated keyboard. Right-click a key to hold it.";
}
