// What firmware and a test do to a board: the bus, time, pins and faults.
#include "sim/library/handle.h"

enum { MAX_LENGTH = 8192 };

is31sim_status is31sim_set_speed(is31sim_board *board, uint32_t hz) {
    const is31sim_status status =
        hz > 0 && hz <= MAX_BUS_HZ
            ? handle_change(board)
            : handle_fail(board, IS31SIM_BAD_ARGUMENT, "a bus speed is from 1 Hz to 1 GHz");
    if (status == IS31SIM_OK) {
        board->progress.bus.clock = (bit_clock_t){.hz = hz};
    }
    return status;
}

static is31sim_status check_message(is31sim_board *board, const bus_message_t *message) {
    if (message->length > 0 && message->out == NULL && message->in == NULL) {
        return handle_null(board);
    }
    if (message->address > 0x7F) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT,
                           "an address has 7 bits; halve an 8-bit one, such as 0xA0");
    }
    if (message->length > MAX_LENGTH || (message->read && message->length == 0)) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT,
                           "a message has at most 8,192 bytes, and a read at least one");
    }
    if (is31sim_now(board) >= TIME_LIMIT_NS) {
        return handle_fail(board, IS31SIM_BAD_STATE, "time has reached its limit of 100 years");
    }
    return handle_change(board);
}

static void note_speed(progress_t *progress) {
    bus_timing_t *timing = &progress->timing;
    const uint64_t period_ns = NS_PER_S / progress->bus.clock.hz;
    if (timing->line[TIMING_PERIOD] == 0 || period_ns < timing->shortest_ns[TIMING_PERIOD]) {
        timing->shortest_ns[TIMING_PERIOD] = period_ns;
        timing->line[TIMING_PERIOD] = progress->bus.transfers;
    }
}

static is31sim_status send_message(is31sim_board *board, const bus_message_t *message,
                                   is31sim_ending ending) {
    const is31sim_status status = check_message(board, message);
    if (status != IS31SIM_OK) {
        return status;
    }
    const bus_result_t result =
        bus_send(&board->progress.bus, &board->sim, message, ending != IS31SIM_NO_STOP);
    note_speed(&board->progress);
    handle_interrupts(board);
    if (result != BUS_DONE) {
        problem_set(&board->problem, "0x%02X did not acknowledge %s", message->address,
                    result == BUS_DATA_REFUSED ? "a byte" : "its address");
    }
    return (is31sim_status)result;
}

is31sim_status is31sim_write(is31sim_board *board, uint8_t address, const uint8_t *data,
                             size_t length, is31sim_ending ending) {
    return send_message(board, &(bus_message_t){address, false, length, data, NULL}, ending);
}

is31sim_status is31sim_read(is31sim_board *board, uint8_t address, uint8_t *data, size_t length,
                            is31sim_ending ending) {
    return send_message(board, &(bus_message_t){address, true, length, NULL, data}, ending);
}

is31sim_status is31sim_transfer(is31sim_board *board, uint8_t address, const uint8_t *out,
                                size_t out_length, uint8_t *in, size_t in_length) {
    if (in_length == 0) {
        return is31sim_write(board, address, out, out_length, IS31SIM_STOP);
    }
    const bus_message_t read = {address, true, in_length, NULL, in};
    is31sim_status status = check_message(board, &read);
    if (status == IS31SIM_OK && out_length > 0) {
        status = is31sim_write(board, address, out, out_length, IS31SIM_NO_STOP);
    }
    return status == IS31SIM_OK ? send_message(board, &read, IS31SIM_STOP) : status;
}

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
            : handle_fail(board, IS31SIM_BAD_ARGUMENT, "time would pass its limit of 100 years");
    if (status != IS31SIM_OK) {
        return status;
    }
    const uint64_t end_ns = board->sim.now_ns + ns;
    while (board->sim.now_ns < end_ns) {
        apply(board, &(event_t){.kind = EVENT_WAIT}, sooner(end_ns, board->sim.due_ns));
    }
    return IS31SIM_OK;
}

uint64_t is31sim_now(const is31sim_board *board) {
    return board != NULL ? board->sim.now_ns : 0;
}

is31sim_status is31sim_set_pin(is31sim_board *board, uint8_t address, is31sim_pin pin, bool level) {
    if (board == NULL || (pin != IS31SIM_SDB && pin != IS31SIM_IICRST)) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT, "a pin is IS31SIM_SDB or IS31SIM_IICRST");
    }
    if (address != IS31SIM_ALL_CHIPS && handle_chip(board, address) == NO_CHIP) {
        return IS31SIM_NOT_FOUND;
    }
    return apply_now(board, &(event_t){.kind = EVENT_PIN, .pin = {(pin_t)pin, 0, address, level}});
}

is31sim_status is31sim_power_cycle(is31sim_board *board) {
    return apply_now(board, &(event_t){.kind = EVENT_POWER_CYCLE});
}

is31sim_status is31sim_set_fault(is31sim_board *board, const char *led, is31sim_fault fault) {
    if (board == NULL || led == NULL) {
        return handle_null(board);
    }
    if ((unsigned)fault > IS31SIM_SHORT) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT, "that is no is31sim_fault");
    }
    led_ref_t found;
    if (!board_find_led(&board->layout, led, &found, &board->problem)) {
        return IS31SIM_NOT_FOUND;
    }
    event_t event = {.kind = EVENT_FAULT, .fault.fault = (fault_t)fault};
    board_led_name(&board->layout, found, event.fault.led);
    return apply_now(board, &event);
}

is31sim_status is31sim_inject_nack(is31sim_board *board, uint32_t after, uint32_t count) {
    const is31sim_status status = handle_change(board);
    if (status == IS31SIM_OK) {
        board->progress.bus.until_fault = after;
        board->progress.bus.faults = count;
    }
    return status;
}
