// The library's calls that change a board without using the bus: advancing time, setting pins,
// cycling the power and injecting LED faults.
#include "frontends/sdk/library/handle.h"

static void apply(is31sim_board *board, event_t *event, uint64_t time_ns) {
    event->time_ns = time_ns;
    event->line = board->progress.bus.transfers + (board->progress.bus.transfers == 0);
    sim_apply(&board->sim, event);
    handle_interrupts(board);
}

static is31sim_status apply_now(is31sim_board *board, event_t *event) {
    const is31sim_status status = handle_change(board);
    if (status == IS31SIM_OK) {
        apply(board, event, board->sim.now_ns);
    }
    return status;
}

is31sim_status is31sim_advance(is31sim_board *board, uint64_t ns) {
    const is31sim_status status =
        ns <= TIME_LIMIT_NS && is31sim_now(board) + ns <= TIME_LIMIT_NS
            ? handle_change(board)
            : handle_fail(board, IS31SIM_BAD_ARGUMENT,
                          "this call would take simulated time past its limit of 100 years");
    if (status != IS31SIM_OK) {
        return status;
    }
    const uint64_t end_ns = board->sim.now_ns + ns;
    while (board->sim.now_ns < end_ns) {
        apply(board, &(event_t){.kind = EVENT_WAIT}, min_u64(end_ns, board->sim.due_ns));
    }
    return IS31SIM_OK;
}

uint64_t is31sim_now(const is31sim_board *board) {
    return board != NULL ? board->sim.now_ns : 0;
}

uint64_t is31sim_intb_due(const is31sim_board *board) {
    return board != NULL ? board->sim.due_ns : NEVER;
}

is31sim_status is31sim_set_pin(is31sim_board *board, uint8_t address, is31sim_pin pin, bool level) {
    if (board == NULL || (pin != IS31SIM_SDB && pin != IS31SIM_IICRST)) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT,
                           "the pin must be IS31SIM_SDB or IS31SIM_IICRST");
    }
    if (address != IS31SIM_ALL_CHIPS && handle_chip(board, address) == NO_CHIP) {
        return IS31SIM_NOT_FOUND;
    }
    return apply_now(board,
                     &(event_t){.kind = EVENT_PIN, .pin = {(chip_pin_t)pin, 0, address, level}});
}

is31sim_status is31sim_power_cycle(is31sim_board *board) {
    return apply_now(board, &(event_t){.kind = EVENT_POWER_CYCLE});
}

is31sim_status is31sim_set_fault(is31sim_board *board, const char *led, is31sim_fault fault) {
    if (board == NULL || led == NULL) {
        return handle_null(board);
    }
    if ((unsigned)fault > IS31SIM_SHORT) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT,
                           "the fault must be IS31SIM_SOUND, IS31SIM_OPEN or IS31SIM_SHORT");
    }
    led_ref_t found;
    if (!board_find_led(&board->layout, led, &found, &board->problem)) {
        return IS31SIM_NOT_FOUND;
    }
    event_t event = {.kind = EVENT_FAULT, .fault.fault = (fault_t)fault};
    board_led_name(&board->layout, found, event.fault.led);
    return apply_now(board, &event);
}
