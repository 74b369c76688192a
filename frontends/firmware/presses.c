#include "frontends/firmware/presses.h"

#define WINDOW_POLL_NS (4 * NS_PER_MS)

// The minimum time between two key changes that come from the window. Without it, a press and its
// release could both fall within one of the firmware's key scans, or two presses could lose their
// order. The value is longer than a key scan and its debouncing.
#define TYPED_CHANGE_NS (40 * NS_PER_MS)

static bool check_press(const key_press_t *press, const board_t *board, problem_t *problem) {
    const switch_matrix_t *matrix = &board->matrix;
    if (board->name[0] == '\0') {
        return problem_set(problem,
                           "pressing a key needs a board that describes the keyboard; name the "
                           "keyboard's QMK folder, or a board file, with --board");
    }
    if (matrix->wiring == WIRING_UNKNOWN) {
        return problem_set(problem,
                           "the board %s does not say which pins its key matrix uses; use a board "
                           "file that lists them under matrix_pins",
                           board->name);
    }
    if (press->row >= matrix->row_count || press->column >= matrix->column_count) {
        return problem_set(
            problem,
            "the switch matrix of %s has rows 0 to %zu and columns 0 to %zu, so it has no such key",
            board->name, matrix->row_count - 1, matrix->column_count - 1);
    }
    return matrix_is_wired_at(matrix, press->row, press->column) ||
           problem_set(problem,
                       "the firmware could not see this key, because the board %s wires its row or "
                       "column to no pin of the processor and to no simulated shift register",
                       board->name);
}

bool presses_check(const press_list_t *list, const board_t *board, problem_t *problem) {
    for (const key_press_t *press = list->items; press < list->items + list->count; press++) {
        if (!check_press(press, board, problem)) {
            return problem_set(problem, "is31sim: --press %u,%u: %s", press->row, press->column,
                               problem->message);
        }
    }
    return true;
}

// Adds to `down` the keys that the --press options hold down at `time_ns`. Returns the time of the
// next press or release, or NEVER.
static uint64_t add_listed(const press_list_t *list, uint64_t time_ns, key_set_t *down) {
    uint64_t next_ns = NEVER;
    for (const key_press_t *press = list->items; press < list->items + list->count; press++) {
        if (time_ns < press->at_ns) {
            next_ns = min_u64(next_ns, press->at_ns);
        } else if (time_ns - press->at_ns < press->hold_ns) {
            key_set_put(down, press->row, press->column, true);
            next_ns = min_u64(next_ns, press->at_ns + press->hold_ns);
        }
    }
    return next_ns;
}

static void update(presses_t *presses, sim_t *sim, uint64_t time_ns) {
    key_set_t down = presses->typed;
    presses->list_due_ns = add_listed(presses->list, time_ns, &down);
    for (unsigned row = 0; row < MAX_MATRIX_WIRES; row++) {
        for (unsigned column = 0; down.rows[row] != presses->held.down.rows[row]; column++) {
            const key_event_t key = {(uint8_t)row, (uint8_t)column,
                                     key_set_has(&down, row, column)};
            if (key.down != key_set_has(&presses->held.down, row, column)) {
                key_set_put(&presses->held.down, row, column, key.down);
                presses->held.changes++;
                sim_apply(sim, &(event_t){.kind = EVENT_KEY,
                                          .time_ns = time_ns > sim->now_ns ? time_ns : sim->now_ns,
                                          .key = key});
            }
        }
    }
}

void presses_run_to(presses_t *presses, sim_t *sim, uint64_t now_ns) {
    while (presses->list_due_ns <= now_ns) {
        update(presses, sim, presses->list_due_ns);
    }
    presses->held.until_ns = presses->list_due_ns;
    if (presses->window == NULL) {
        return;
    }
    key_event_t key;
    if (now_ns >= presses->window_due_ns && live_window_take_key(presses->window, &key)) {
        key_set_put(&presses->typed, key.row, key.column, key.down);
        update(presses, sim, now_ns);
        presses->window_due_ns = now_ns + TYPED_CHANGE_NS;
    }
    presses->held.until_ns = min_u64(presses->list_due_ns, now_ns + WINDOW_POLL_NS);
}
