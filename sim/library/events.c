// What the sim reports, passed on to the listeners and the interrupt handler.
#include <stdlib.h>
#include <string.h>

#include "sim/library/handle.h"

void handle_tell(is31sim_board *board, const is31sim_event *event) {
    board->in_listener = true;
    for (size_t i = 0; i < board->listener_count; i++) {
        board->listeners[i].call(board->listeners[i].context, event);
    }
    board->in_listener = false;
}

static is31sim_event make_public(const event_t *event, const effect_t *effect) {
    is31sim_event told = {.kind = (is31sim_event_kind)event->kind, .time_ns = event->time_ns};
    if (is_byte_event(event->kind)) {
        told.start_ns = event->byte.start_ns;
        told.value = event->kind == EVENT_READ ? effect->access.value : event->byte.value;
        told.period_ns = event->byte.period_ns;
        told.refused = event->byte.ack == ACK_REFUSED;
    } else if (event->kind == EVENT_PIN) {
        told.address = event->pin.address;
        told.pin = (is31sim_pin)event->pin.pin;
        told.value = event->pin.level;
    } else if (event->kind == EVENT_FAULT) {
        told.led = event->fault.led;
        told.fault = (is31sim_fault)event->fault.fault;
    }
    return told;
}

// The public numbers are fixed, and the casts rely on the sim's being the same.
_Static_assert((int)IS31SIM_EVENT_FAULT == EVENT_FAULT && (int)IS31SIM_EVENT_STOP == EVENT_STOP &&
                   (int)IS31SIM_IICRST == PIN_IICRST && (int)IS31SIM_SHORT == FAULT_SHORT &&
                   (int)IS31SIM_NOTE == SEVERITY_NOTE && IS31SIM_ALL_CHIPS == ANY_CHIP &&
                   (int)IS31SIM_NACK_DATA == BUS_DATA_REFUSED,
               "is31sim.h");

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    (void)sim;
    is31sim_board *board = context;
    board->progress.started = true;
    memset(board->looked, 0, sizeof board->looked);
    handle_keep_event(board, event);
    if (board->listener_count > 0) {
        const is31sim_event told = make_public(event, effect);
        handle_tell(board, &told);
    }
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    is31sim_board *board = context;
    progress_t *progress = &board->progress;
    if (board->handler != NULL && progress->edge_count < MAX_WAITING_EDGES) {
        progress->edges[progress->edge_count].address = sim->board->chips[chip].address;
        progress->edges[progress->edge_count++].level = level;
    }
}

void handle_power_on(is31sim_board *board) {
    sim_init(&board->sim, &board->layout, (sim_options_t){.noise_seed = board->noise_seed});
    diagnosis_follow(&board->diagnosis, &board->sim, &board->diagnosis_listener);
    board->listener = (listener_t){.context = board, .on_event = on_event, .on_intb = on_intb};
    sim_listen(&board->sim, &board->listener);
    memset(board->looked, 0, sizeof board->looked);
}

// The handler will want the bus, so it is called from here and never from inside the sim.
void handle_interrupts(is31sim_board *board) {
    progress_t *progress = &board->progress;
    while (progress->edge_count > 0 && !board->in_handler && progress->bus.phase == BUS_IDLE) {
        const uint8_t address = progress->edges[0].address;
        const bool level = progress->edges[0].level;
        memmove(progress->edges, progress->edges + 1,
                --progress->edge_count * sizeof progress->edges[0]);
        board->in_handler = true;
        board->handler(board->handler_context, address, level);
        board->in_handler = false;
    }
}

is31sim_status is31sim_on_interrupt(is31sim_board *board, is31sim_interrupt_handler *handler,
                                    void *context) {
    const is31sim_status status = handle_change(board);
    if (status == IS31SIM_OK) {
        board->handler = handler;
        board->handler_context = context;
        board->progress.edge_count = 0;
    }
    return status;
}

is31sim_status is31sim_listen(is31sim_board *board, is31sim_listener *listener, void *context) {
    const is31sim_status status = listener != NULL ? handle_change(board) : handle_null(board);
    if (status != IS31SIM_OK) {
        return status;
    }
    if (board->listener_count == MAX_LISTENERS) {
        return handle_fail(board, IS31SIM_BAD_STATE, "a board takes eight listeners");
    }
    board->listeners[board->listener_count].call = listener;
    board->listeners[board->listener_count++].context = context;
    return IS31SIM_OK;
}

is31sim_status is31sim_unlisten(is31sim_board *board, is31sim_listener *listener, void *context) {
    const is31sim_status status = handle_change(board);
    if (status != IS31SIM_OK) {
        return status;
    }
    for (size_t i = 0; i < board->listener_count; i++) {
        if (board->listeners[i].call == listener && board->listeners[i].context == context) {
            memmove(&board->listeners[i], &board->listeners[i + 1],
                    (--board->listener_count - i) * sizeof board->listeners[0]);
            return IS31SIM_OK;
        }
    }
    return handle_fail(board, IS31SIM_NOT_FOUND, "that listener is not listening");
}

typedef struct {
    is31sim_listener *call;
    void *context;
    listener_t listener;
    sim_t sim;
} replay_t;

static void tell_again(void *context, const sim_t *sim, const event_t *event,
                       const effect_t *effect) {
    (void)sim;
    const replay_t *replay = context;
    const is31sim_event told = make_public(event, effect);
    replay->call(replay->context, &told);
}

is31sim_status is31sim_replay(is31sim_board *board, is31sim_listener *listener, void *context) {
    is31sim_status status = listener != NULL ? handle_change(board) : handle_null(board);
    if (status != IS31SIM_OK || listener == NULL ||
        (status = handle_check_history(board)) != IS31SIM_OK) {
        return status;
    }
    replay_t *replay = calloc(1, sizeof *replay);
    if (replay == NULL) {
        return handle_fail(board, IS31SIM_NO_MEMORY, "out of memory");
    }
    replay->call = listener;
    replay->context = context;
    replay->listener = (listener_t){.context = replay, .on_event = tell_again};
    sim_init(&replay->sim, &board->layout, board->sim.options);
    sim_listen(&replay->sim, &replay->listener);
    board->in_listener = true;
    handle_replay(board, &replay->sim);
    listener(context, &(is31sim_event){.kind = IS31SIM_EVENT_WAIT, .time_ns = replay->sim.now_ns});
    board->in_listener = false;
    free(replay);
    return IS31SIM_OK;
}
