// Saleae Logic 2's binary export: a folder with a file of toggle times for each channel.
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "traces/waveform/wave.h"

enum { STEP_CHANGES = 4096 };

typedef struct {
    FILE *file;
    uint32_t version;
    uint64_t chunks, toggles; // still to come
    bool level, next_level;
    double next_s; // of its next change; infinite after the last
} channel_file_t;

typedef struct {
    trace_t *trace;
    channel_file_t files[MAX_CHANNELS];
    double begin_s, end_s, now_s;
    wave_t wave;
} binary_t;

static uint64_t read_integer(binary_t *binary, channel_file_t *channel, size_t size) {
    char bytes[sizeof(uint64_t)] = {0};
    if (fread(bytes, 1, size, channel->file) != size) {
        trace_fail(binary->trace, 0, 0, "digital_%d.bin is cut short; export it again",
                   (int)(channel - binary->files));
        channel->chunks = channel->toggles = 0;
    }
    return little_endian(bytes, size);
}

static double read_seconds(binary_t *binary, channel_file_t *channel) {
    const uint64_t bits = read_integer(binary, channel, sizeof bits);
    double seconds;
    memcpy(&seconds, &bits, sizeof seconds);
    return seconds;
}

// A chunk opens with a level of its own. Version 0 is one chunk, with no sample rate.
static void read_next(binary_t *binary, channel_file_t *channel) {
    channel->next_s = INFINITY;
    if (channel->toggles > 0) {
        channel->toggles--;
        channel->next_level = !channel->level;
        channel->next_s = read_seconds(binary, channel);
    } else if (channel->chunks > 0) {
        channel->chunks--;
        channel->next_level = read_integer(binary, channel, 4) != 0;
        if (channel->version == 1) {
            read_seconds(binary, channel);
        }
        channel->next_s = read_seconds(binary, channel);
        binary->end_s = fmax(binary->end_s, read_seconds(binary, channel));
        channel->toggles = read_integer(binary, channel, 8);
    }
}

static void open_channel(binary_t *binary, unsigned number) {
    char text[PATH_MAX];
    channel_file_t *channel = &binary->files[number];
    snprintf(text, sizeof text, "%s/digital_%u.bin", trace_info(binary->trace)->name, number);
    if ((channel->file = fopen(text, "rb")) == NULL) {
        return;
    }
    const bool signed_so = read_integer(binary, channel, 8) == little_endian("<SALEAE>", 8);
    channel->version = (uint32_t)read_integer(binary, channel, 4);
    if (!signed_so || channel->version > 1 || read_integer(binary, channel, 4) != 0) {
        trace_fail(
            binary->trace, 0, 0,
            "digital_%u.bin is no digital export of version 0 or 1; export the capture as CSV",
            number);
        return;
    }
    channel->chunks = channel->version == 0 ? 1 : read_integer(binary, channel, 8);
    read_next(binary, channel);
    binary->begin_s = fmin(binary->begin_s, channel->next_s);
    snprintf(text, sizeof text, "%u", number);
    wave_name_channel(&binary->wave, binary->trace, number, text_of(text));
}

static void open_folder(trace_t *trace, void *state) {
    binary_t *binary = state;
    binary->trace = trace;
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        open_channel(binary, number);
    }
    binary->now_s = binary->begin_s;
    if (binary->wave.present == 0) {
        trace_fail(trace, 0, 0,
                   "cannot be read: it is a folder, with no digital_N.bin of a Saleae binary "
                   "export; give a file");
    }
    wave_begin(&binary->wave, trace);
}

static uint64_t time_of(const binary_t *binary, double seconds) {
    return (uint64_t)fmin((seconds - binary->begin_s) * NS_PER_S + 0.5,
                          2.0 * (double)TIME_LIMIT_NS);
}

static bool step(trace_t *trace, void *state) {
    binary_t *binary = state;
    for (int count = 0; count < STEP_CHANGES && trace_error(trace) == NULL; count++) {
        double next_s = INFINITY;
        uint64_t levels = 0;
        for (uint64_t left = binary->wave.watched; left != 0; left &= left - 1) {
            channel_file_t *channel = &binary->files[__builtin_ctzll(left)];
            while (channel->next_s == binary->now_s) {
                channel->level = channel->next_level;
                read_next(binary, channel);
            }
            if (!(channel->next_s > binary->now_s && isfinite(binary->now_s))) {
                return trace_fail(trace, 0, 0, "its times go backwards; export it again");
            }
            next_s = fmin(next_s, channel->next_s);
            levels |= channel->level ? left & -left : 0;
        }
        wave_feed(&binary->wave, time_of(binary, binary->now_s), levels);
        if (isinf(next_s)) {
            return wave_finish(&binary->wave, time_of(binary, fmax(binary->end_s, binary->now_s)));
        }
        binary->now_s = next_s;
    }
    return true;
}

static void close_folder(void *state) {
    binary_t *binary = state;
    for (size_t number = 0; number < MAX_CHANNELS; number++) {
        if (binary->files[number].file != NULL) {
            fclose(binary->files[number].file);
        }
    }
}

static match_t match(text_t prefix) {
    return text_starts(prefix, "<SALEAE>") ? MATCH_CERTAIN : MATCH_NONE;
}

static void open_binary(trace_t *trace, void *state) {
    if (trace_source(trace) != NULL) {
        trace_fail(trace, 0, 0, "this is one channel of a Saleae binary export; give its folder");
    } else {
        open_folder(trace, state);
    }
}

const format_t SALEAE_BINARY_FORMAT = {
    "Saleae binary export (a folder)", match, sizeof(binary_t), open_binary, step, close_folder};
