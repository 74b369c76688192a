// Records a board's events, so that a test can compare its run with a snapshot at the end without
// having asked for that at the start. The pictures are worked out from the events only on request,
// because storing an event is much faster, and most programs never need the pictures.
#include <stdlib.h>

#include "frontends/sdk/library/handle.h"

enum { FIRST_ROOM = 1 << 16 };

static uint64_t add_to_checksum(uint64_t sum, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sum = sum * 257 + bytes[i];
    }
    return sum;
}

static bool make_room(event_history_t *history, size_t needed) {
    if (needed <= history->room) {
        return true;
    }
    const size_t room = history->room > 0 ? 2 * history->room : FIRST_ROOM;
    uint8_t *bytes = realloc(history->bytes, room);
    if (bytes != NULL) {
        history->bytes = bytes;
        history->room = room;
    }
    return bytes != NULL;
}

void handle_keep_event(is31sim_board *board, const event_t *event) {
    event_history_t *history = &board->history;
    history_end_t *end = &board->progress.history_end;
    if (event->kind == EVENT_WAIT || event->time_ns > history->until_ns || end->is_incomplete) {
        return;
    }
    const size_t offset = (size_t)end->place.offset;
    if (offset + MAX_PACKED_SIZE > history->limit ||
        !make_room(history, offset + MAX_PACKED_SIZE)) {
        end->is_incomplete = true;
        return;
    }
    const size_t size = pack_event(&end->place, event, history->bytes + offset);
    end->sum = add_to_checksum(end->sum, history->bytes + offset, size);
}

is31sim_status handle_check_history(is31sim_board *board) {
    const history_end_t *end = &board->progress.history_end;
    if (end->is_incomplete) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "the run has more traffic than the board's history can hold; call "
                           "is31sim_keep_history with a larger size before using the board");
    }
    if (add_to_checksum(0, board->history.bytes, (size_t)end->place.offset) != end->sum) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "the history of this state is lost: it was overwritten when the run "
                           "continued from an earlier state after is31sim_restore");
    }
    return IS31SIM_OK;
}

void handle_replay(const is31sim_board *board, sim_t *sim) {
    for (packed_position_t place = {0}; place.offset < board->progress.history_end.place.offset;) {
        event_t event;
        unpack_event(&place, board->history.bytes + place.offset, &event);
        sim_apply(sim, &event);
    }
    sim_advance_to(sim, min_u64(board->sim.now_ns, board->history.until_ns));
}

is31sim_status is31sim_keep_history(is31sim_board *board, size_t most_bytes, uint64_t until_ns) {
    if (board == NULL) {
        return IS31SIM_BAD_ARGUMENT;
    }
    if (board->progress.started) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           "is31sim_keep_history must be called before the board is first used");
    }
    board->history.limit = most_bytes;
    board->history.until_ns = until_ns;
    return IS31SIM_OK;
}
