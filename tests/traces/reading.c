#include "tests/traces/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <zip.h>

#include "base/numbers.h"
#include "base/system/memory_stream.h"
#include "base/text.h"

static void add_message(void *context, const char *message) {
    char *messages = ((reading_t *)context)->messages;
    snprintf(messages + strlen(messages), sizeof((reading_t *)context)->messages - strlen(messages),
             "%s\n", message);
}

static void print_traffic(FILE *out, const event_t *event) {
    const byte_event_t *byte = &event->byte;
    if (event->kind == EVENT_ADDRESS) {
        fprintf(out, "%s %02X %c", byte->repeated ? " Sr" : "S", byte->value >> 1,
                byte->value & 1 ? 'R' : 'W');
    } else if (is_byte_event(event->kind)) {
        fprintf(out, " %02X", byte->value);
    }
    if (is_byte_event(event->kind) && byte->ack != ACK_CUT_OFF) {
        fputs(byte->ack == ACK_REFUSED ? " N" : " A", out);
    }
    fputs(event->kind == EVENT_STOP ? " P\n" : "", out);
}

static void close_into(char into[READING_SIZE], memory_stream_t *stream) {
    char *text = memory_stream_close(stream);
    ck_assert(text != NULL && snprintf(into, READING_SIZE, "%s", text) < READING_SIZE);
    free(text);
}

void read_input(reading_t *reading, const char *path, trace_options_t options) {
    reading->messages[0] = '\0';
    options.context = reading;
    options.on_warning = add_message;
    memory_stream_t transfers;
    memory_stream_t all;
    ck_assert(memory_stream_open(&transfers) && memory_stream_open(&all));
    trace_t *trace = trace_open(path, &options);
    const event_t *events;
    for (size_t count; (count = trace_read(trace, &events)) > 0;) {
        for (const event_t *event = events; event < events + count; event++) {
            print_traffic(transfers.file, event);
            fprintf(all.file, "%llu %u %d %llu %d\n", (unsigned long long)event->time_ns,
                    event->line, event->kind,
                    event->kind == EVENT_ADDRESS ? (unsigned long long)event->byte.start_ns : 0,
                    event->kind == EVENT_PIN && event->pin.level);
        }
    }
    close_into(reading->transfers, &transfers);
    close_into(reading->events, &all);
    reading->failed = trace_error(trace) != NULL;
    if (reading->failed) {
        add_message(reading, trace_error(trace));
    }
    reading->evidence = trace_info(trace)->evidence;
    reading->format = trace_info(trace)->format != NULL ? trace_info(trace)->format : "";
    reading->is_waveform = trace_info(trace)->is_waveform;
    trace_close(trace);
}

void write_archive(const char *path, const member_t *members, size_t count) {
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (const member_t *member = members; member < members + count; member++) {
        const zip_int64_t index = zip_file_add(
            zip, member->name, zip_source_buffer(zip, member->bytes, member->size, 0), 0);
        zip_set_file_compression(zip, index, ZIP_CM_DEFLATE, 1);
    }
    ck_assert_int_eq(zip_close(zip), 0);
}

void signal_clear(test_wave_t *signal, size_t count) {
    signal->count = count;
    memset(signal->samples, 0xFF, count);
}

typedef struct {
    test_wave_t *signal;
    size_t at, third;
    unsigned scl, sda;
} wave_writer_t;

static void draw_levels(wave_writer_t *pen, bool scl, bool sda) {
    for (size_t i = 0; i < pen->third && pen->at < pen->signal->count; i++, pen->at++) {
        uint8_t *sample = &pen->signal->samples[pen->at];
        *sample = (*sample & ~(1 << pen->scl | 1 << pen->sda)) | scl << pen->scl | sda << pen->sda;
    }
}

static void draw_bit(wave_writer_t *pen, bool sda) {
    draw_levels(pen, false, sda);
    draw_levels(pen, false, sda);
    draw_levels(pen, true, sda);
}

size_t signal_draw(test_wave_t *signal, size_t start, unsigned scl, unsigned sda, size_t third,
                   const char *transfers) {
    wave_writer_t pen = {signal, start, third, scl, sda};
    text_t rest = text_of(transfers);
    bool is_address = false;
    for (text_t word = text_word(&rest); word.length > 0; word = text_word(&rest)) {
        uint64_t value;
        if (word.at[0] == 'S' || word.at[0] == 'P') {
            is_address = word.at[0] == 'S';
            if (text_is(word, "S")) {
                draw_levels(&pen, true, true);
            } else {
                draw_bit(&pen, is_address);
            }
            draw_levels(&pen, true, !is_address);
        } else if (word.length == 2 && parse_digits(word, 16, &value)) {
            value = is_address ? value << 1 | text_is(text_word(&rest), "R") : value;
            for (int bit = 7; bit >= 0; bit--) {
                draw_bit(&pen, (value >> bit) & 1);
            }
            is_address = false;
        } else {
            draw_bit(&pen, text_is(word, "N"));
        }
    }
    return pen.at;
}

void signal_save(const test_wave_t *signal, const char *path, const char *names, const char *rate,
                 size_t unit) {
    enum { CHUNKS = 4 };
    char metadata[512];
    int length =
        snprintf(metadata, sizeof metadata,
                 "[device 1]\ncapturefile=logic-1\nsamplerate=%s\nunitsize=%zu\n", rate, unit);
    text_t rest = text_of(names);
    for (size_t probe = 8 * (unit - 1) + 1; rest.length > 0; probe++) {
        const text_t name = text_word(&rest);
        length += snprintf(metadata + length, sizeof metadata - length, "probe%zu=%.*s\n", probe,
                           TEXT_ARGS(name));
    }
    uint8_t *wide = calloc(signal->count, unit);
    for (size_t i = 0; i < signal->count; i++) {
        wide[i * unit + unit - 1] = signal->samples[i];
    }
    member_t members[1 + CHUNKS] = {{"metadata", metadata, length},
                                    {.name = "logic-1-1"},
                                    {.name = "logic-1-2"},
                                    {.name = "logic-1-3"},
                                    {.name = "logic-1-4"}};
    for (size_t i = 0; i < CHUNKS; i++) {
        const size_t first = signal->count * i / CHUNKS;
        members[1 + i].bytes = wide + first * unit;
        members[1 + i].size = (signal->count * (i + 1) / CHUNKS - first) * unit;
    }
    write_archive(path, members, COUNT_OF(members));
    free(wide);
}
