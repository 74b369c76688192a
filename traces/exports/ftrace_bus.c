#include "traces/exports/ftrace_bus.h"

#include <string.h>

#include "traces/led_driver.h"
#include "traces/smbus.h"

static bool is_wanted(log_t *log, const ftrace_bus_t *bus) {
    const ftrace_message_t *first = bus->messages;
    if (first->flags & FLAG_TEN_BIT) {
        log_warn(log,
                 "a transfer to the ten-bit address 0x%03X was skipped, because no supported LED "
                 "driver has a ten-bit address",
                 first->address);
        return false;
    }
    if (is_driver_address(first->address) && !(first->flags & FLAG_READ) && first->count == 2 &&
        is_driver_paging(first->bytes[0], first->bytes[1])) {
        log->survey.driver_buses |= 1U << bus->order;
    }
    const uint32_t wanted = log->survey.driver_buses != 0 ? log->survey.driver_buses : UINT32_MAX;
    if (!(wanted & 1U << bus->order)) {
        log_warn(log,
                 "bus i2c-%u was skipped; only the buses on which an LED driver's pages are "
                 "selected are read",
                 (unsigned)bus->number);
        return false;
    }
    if ((wanted & ((1U << bus->order) - 1)) != 0) {
        log_warn(log,
                 "the log has several I2C buses, whose transfers are all played on one simulated "
                 "bus; to read only one, filter the file, as with grep 'i2c-%u '",
                 (unsigned)bus->number);
    }
    return true;
}

// Passes a message's bytes to the log. Returns false if the message is a write whose bytes were not
// all printed.
static bool play_bytes(log_t *log, const ftrace_message_t *message) {
    for (size_t i = 0; i < message->count; i++) {
        log_byte(log, message->bytes[i]);
    }
    if (message->flags & FLAG_READ) {
        for (size_t i = 0; message->count == 0 && i < message->length && i < PRINTED_BYTES; i++) {
            log_unseen_read(log);
        }
    } else if (message->count < message->length) {
        log_warn(log,
                 "ftrace printed only %u of this message's %u bytes, so the remaining registers "
                 "keep their old values in the simulation; use shorter writes, or capture the bus "
                 "with a logic analyser",
                 message->count, message->length);
        return false;
    }
    return true;
}

// Passes a transfer's messages to the log. The kernel does not say where a failed transfer stopped,
// so we assume that its first address was not acknowledged.
static void play_messages(log_t *log, const ftrace_bus_t *bus, ftrace_outcome_t outcome) {
    bool is_whole = true;
    for (size_t i = 0; i < bus->count; i++) {
        const ftrace_message_t *message = &bus->messages[i];
        if (i == 0 || !(message->flags & FLAG_NO_START)) {
            log_address(log, text_of(""), (uint8_t)message->address, message->flags & FLAG_READ);
        } else if (!is_whole) {
            // Skip the continuation of a truncated write, because its bytes would land in the wrong
            // registers.
            continue;
        }
        if (outcome == OUTCOME_FAILED) {
            log_ack(log, false);
            break;
        }
        if (outcome == OUTCOME_CUT_OFF && (message->flags & FLAG_READ) && message->count == 0) {
            break; // The log ends before the reply to this read.
        }
        is_whole = play_bytes(log, message) && is_whole;
    }
    if (outcome != OUTCOME_CUT_OFF) {
        log_stop(log);
    }
    if (!is_whole) {
        log_gap(log);
    }
}

void ftrace_play(log_t *log, ftrace_bus_t *bus, ftrace_outcome_t outcome) {
    const uint32_t line = log->master.line;
    log->master.line = bus->line;
    if (bus->count > 0 && is_wanted(log, bus)) {
        if (bus->time_ns >= 0) {
            log_at(log, bus->time_ns);
        }
        play_messages(log, bus, outcome);
    }
    log->master.line = line;
    bus->count = 0;
}

// Appends the data of an smbus event to a message. The event prints every block with its count in
// front. An SMBus block really sends that count, but an I2C block does not, so it is dropped there.
static void append_data(ftrace_message_t *message, const ftrace_message_t *event, text_t protocol) {
    const size_t skipped = text_is(protocol, "I2C_BLOCK_DATA") && event->count > 0;
    const size_t count = event->count - skipped;
    if (message->count + count < PRINTED_BYTES) {
        memcpy(message->bytes + message->count, event->bytes + skipped, count);
        message->count += (uint8_t)count;
    }
    message->length = (uint16_t)(message->count + event->length - event->count);
}

bool ftrace_smbus_call(ftrace_bus_t *bus, const ftrace_message_t *request, bool writes,
                       uint8_t command, text_t protocol) {
    const bool is_quick = text_is(protocol, "QUICK");
    const bool is_call = text_is(protocol, "PROC_CALL") || text_is(protocol, "BLOCK_PROC_CALL");
    const bool is_byte = text_is(protocol, "BYTE");
    const bool is_word = text_is(protocol, "WORD_DATA");
    const bool is_i2c = text_is(protocol, "I2C_BLOCK_DATA");
    if (!is_quick && !is_call && !is_byte && !is_word && !is_i2c &&
        !text_is(protocol, "BYTE_DATA") && !text_is(protocol, "BLOCK_DATA")) {
        return false;
    }
    const ftrace_message_t empty = {.address = request->address,
                                    .flags = request->flags & FLAG_TEN_BIT};
    if (writes || (!is_quick && !is_byte)) {
        ftrace_message_t *message = &bus->messages[bus->count++];
        *message = empty;
        message->bytes[0] = command;
        message->count = !is_quick;
        append_data(message, request, protocol);
        if ((request->flags & FLAG_PEC) && writes && !is_call && !is_quick && !is_i2c) {
            message->bytes[message->count] =
                smbus_error_code((uint8_t)message->address, message->bytes, message->count);
            message->count++;
        }
    }
    if (!writes || is_call) {
        ftrace_message_t *message = &bus->messages[bus->count++];
        *message = empty;
        message->flags |= FLAG_READ;
        message->length = is_quick ? 0 : is_word ? 2 : 1;
    }
    return true;
}

void ftrace_smbus_reply(ftrace_bus_t *bus, const ftrace_message_t *reply, text_t protocol) {
    ftrace_message_t *message = &bus->messages[bus->count - 1];
    if (message->flags & FLAG_READ) {
        message->count = 0;
        append_data(message, reply, protocol);
    }
}
