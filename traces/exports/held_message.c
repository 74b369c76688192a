#include "traces/exports/held_message.h"

#include <string.h>

#include "traces/exports/stamp.h"

void hold_message(log_t *log, held_message_t *message, uint8_t address, bool read,
                  int64_t time_ns) {
    play_held_message(log, message);
    if (time_ns >= 0) {
        log_at_stamp(log, time_ns);
    }
    memset(message, 0, offsetof(held_message_t, bytes));
    message->is_held = true;
    message->line = log->master.line;
    message->address = address;
    message->read = read;
}

void hold_byte(held_message_t *message, uint8_t value) {
    if (message->count < MAX_HELD_BYTES) {
        message->bytes[message->count++] = value;
    } else {
        message->is_cut = true;
    }
}

static void play_bytes(log_t *log, const held_message_t *message) {
    for (size_t i = 0; i < message->count; i++) {
        log_byte(log, message->bytes[i]);
    }
    if (message->unseen_reads > 0 && !message->read) {
        log_address_byte(log, (uint8_t)(message->address << 1 | 1));
    }
    for (size_t i = 0; i < message->unseen_reads && i < MAX_HELD_BYTES; i++) {
        log_unseen_read(log);
    }
}

void play_held_message(log_t *log, held_message_t *message) {
    if (!message->is_held) {
        return;
    }
    const uint32_t line = log->master.line;
    log->master.line = message->line;
    log_address_byte(log, (uint8_t)(message->address << 1 | message->read));
    if (message->is_nacked) {
        log_ack(log, false);
    } else {
        play_bytes(log, message);
    }
    if (message->is_cut && !message->is_nacked && !message->read) {
        log_warn(log,
                 "the log shows only the first %zu byte%s of this message, so any remaining "
                 "registers keep their old values in the simulation; use shorter writes, or "
                 "capture the bus with a logic analyser",
                 message->count, message->count == 1 ? "" : "s");
        log_gap(log);
    } else if (message->is_nacked || !message->has_no_stop) {
        log_stop(log);
    }
    log->master.line = line;
    message->is_held = false;
}
