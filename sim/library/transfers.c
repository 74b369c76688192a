// The bus, a message or a byte at a time.
#include <inttypes.h>

#include "sim/library/handle.h"

enum { MAX_LENGTH = 8192 };

is31sim_status is31sim_set_speed(is31sim_board *board, uint32_t hz) {
    if (hz == 0 || hz > MAX_BUS_HZ) {
        return handle_fail(board, IS31SIM_BAD_ARGUMENT, "a bus speed is from 1 Hz to 1 GHz");
    }
    const is31sim_status status = handle_change(board);
    if (status == IS31SIM_OK) {
        bus_set_speed(&board->progress.bus, hz);
    }
    return status;
}

uint32_t is31sim_speed(const is31sim_board *board) {
    return board != NULL ? (uint32_t)board->progress.bus.clock.hz : 0;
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
    const uint64_t period_ns = progress->bus.period_ns;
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

static is31sim_status check_time(is31sim_board *board, uint64_t time_ns) {
    const is31sim_status status = handle_change(board);
    if (status != IS31SIM_OK) {
        return status;
    }
    if (time_ns < board->sim.now_ns) {
        problem_set(&board->problem,
                    "%" PRIu64 " ns is in the past, as the board is at %" PRIu64
                    " ns; times count from power-on",
                    time_ns, board->sim.now_ns);
        return IS31SIM_BAD_ARGUMENT;
    }
    return time_ns <= TIME_LIMIT_NS
               ? IS31SIM_OK
               : handle_fail(board, IS31SIM_BAD_ARGUMENT, "time would pass its limit of 100 years");
}

static is31sim_status check_byte(is31sim_board *board, uint64_t time_ns, bool reads) {
    const is31sim_status status = check_time(board, time_ns);
    if (status != IS31SIM_OK) {
        return status;
    }
    const bus_phase_t phase = board->progress.bus.phase;
    if (phase == BUS_IDLE) {
        return handle_fail(board, IS31SIM_BAD_STATE, "the bus is idle; call is31sim_bus_start");
    }
    if (reads != (phase == BUS_READING || phase == BUS_READ_ENDED)) {
        return handle_fail(board, IS31SIM_BAD_STATE,
                           reads ? "a read must follow an address with the read bit set"
                                 : "the address had the read bit set, so a write needs a START");
    }
    return IS31SIM_OK;
}

// An interrupt handler that used the bus may have gone past that time already.
static void catch_up(is31sim_board *board, uint64_t time_ns) {
    if (time_ns > board->sim.now_ns) {
        is31sim_advance(board, time_ns - board->sim.now_ns);
    }
}

is31sim_status is31sim_bus_start(is31sim_board *board, uint64_t time_ns) {
    const is31sim_status status = check_time(board, time_ns);
    if (status == IS31SIM_OK) {
        catch_up(board, time_ns);
        bus_start(&board->progress.bus, &board->sim, time_ns);
    }
    return status;
}

is31sim_status is31sim_bus_write(is31sim_board *board, uint64_t time_ns, uint8_t value,
                                 bool *acknowledged) {
    if (acknowledged == NULL) {
        return handle_null(board);
    }
    const is31sim_status status = check_byte(board, time_ns, false);
    if (status == IS31SIM_OK) {
        *acknowledged = bus_write(&board->progress.bus, &board->sim, time_ns, value);
        note_speed(&board->progress);
    }
    return status;
}

is31sim_status is31sim_bus_read(is31sim_board *board, uint64_t time_ns, bool acknowledge,
                                uint8_t *value) {
    if (value == NULL) {
        return handle_null(board);
    }
    const is31sim_status status = check_byte(board, time_ns, true);
    if (status == IS31SIM_OK) {
        *value = bus_read(&board->progress.bus, &board->sim, time_ns, acknowledge);
        catch_up(board, time_ns);
    }
    return status;
}

is31sim_status is31sim_bus_stop(is31sim_board *board, uint64_t time_ns) {
    const is31sim_status status = check_time(board, time_ns);
    if (status == IS31SIM_OK) {
        bus_stop(&board->progress.bus, &board->sim, time_ns);
        handle_interrupts(board);
        catch_up(board, time_ns);
    }
    return status;
}

is31sim_status is31sim_inject_nack(is31sim_board *board, uint32_t after, uint32_t count) {
    const is31sim_status status = handle_change(board);
    if (status == IS31SIM_OK) {
        board->progress.bus.until_fault = after;
        board->progress.bus.faults = count;
    }
    return status;
}
