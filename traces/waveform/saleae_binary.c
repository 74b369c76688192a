// Reads the binary export of Saleae Logic 2. It is a folder with one file, digital_N.bin, for each
// channel. A file consists of chunks, each of which lists the times at which the channel toggled.
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "traces/waveform/toggles.h"

typedef struct {
    FILE *file;
    uint32_t version;
    // How many chunks, and toggles of the current chunk, are still unread.
    uint64_t chunks, toggles;
    bool level;
    bool in_chunk; // The current chunk's first level has been returned, but its end has not.
    double begin_s, end_s; // The start and end of the current chunk, in seconds.
} channel_file_t;

typedef struct {
    wave_t wave;
    channel_file_t files[MAX_CHANNELS];
    double origin_s;
    toggles_t toggles;
} binary_export_t;

static uint64_t read_integer(binary_export_t *binary, channel_file_t *channel, size_t size) {
    char bytes[sizeof(uint64_t)] = {0};
    if (fread(bytes, 1, size, channel->file) != size) {
        trace_fail(binary->wave.trace, 0, 0,
                   "digital_%d.bin is truncated; export the capture again",
                   (int)(channel - binary->files));
        channel->chunks = channel->toggles = 0;
    }
    return little_endian(bytes, size);
}

static double read_seconds(binary_export_t *binary, channel_file_t *channel) {
    const uint64_t bits = read_integer(binary, channel, sizeof bits);
    double seconds;
    memcpy(&seconds, &bits, sizeof seconds);
    return seconds;
}

// Reads the header of a chunk, which begins with the chunk's initial level. A file of version 0 is
// a single chunk, whose header has no sample rate.
static void read_chunk(binary_export_t *binary, channel_file_t *channel) {
    channel->chunks--;
    channel->level = read_integer(binary, channel, 4) != 0;
    if (channel->version == 1) {
        read_seconds(binary, channel);
    }
    channel->begin_s = read_seconds(binary, channel);
    channel->end_s = read_seconds(binary, channel);
    channel->toggles = read_integer(binary, channel, 8);
}

static toggle_t toggle_at(const binary_export_t *binary, double seconds, level_t level) {
    const double ns = (seconds - binary->origin_s) * NS_PER_S + 0.5;
    return (toggle_t){(uint64_t)fmax(0, fmin(ns, 2.0 * (double)TIME_LIMIT_NS)), level};
}

static toggle_t next_toggle(wave_t *wave, unsigned number) {
    binary_export_t *binary = (binary_export_t *)wave;
    channel_file_t *channel = &binary->files[number];
    if (isnan(channel->begin_s)) {
        return NO_TOGGLE;
    }
    if (!channel->in_chunk) {
        channel->in_chunk = true;
        return toggle_at(binary, channel->begin_s, channel->level ? LEVEL_HIGH : LEVEL_LOW);
    }
    if (channel->toggles > 0) {
        channel->toggles--;
        channel->level = !channel->level;
        const double seconds = read_seconds(binary, channel);
        channel->end_s = fmax(channel->end_s, seconds);
        return toggle_at(binary, seconds, channel->level ? LEVEL_HIGH : LEVEL_LOW);
    }
    toggle_t end = toggle_at(binary, channel->end_s, LEVEL_UNKNOWN);
    channel->in_chunk = false;
    channel->begin_s = NAN;
    if (channel->chunks > 0) {
        read_chunk(binary, channel);
    } else {
        end.level = channel->level ? LEVEL_HIGH : LEVEL_LOW;
    }
    return end;
}

static bool read_header(binary_export_t *binary, unsigned number) {
    channel_file_t *channel = &binary->files[number];
    *channel = (channel_file_t){.file = channel->file, .begin_s = NAN};
    const bool has_signature = fseek(channel->file, 0, SEEK_SET) == 0 &&
                               read_integer(binary, channel, 8) == little_endian("<SALEAE>", 8);
    channel->version = (uint32_t)read_integer(binary, channel, 4);
    if (!has_signature || channel->version > 1 || read_integer(binary, channel, 4) != 0) {
        return trace_fail(binary->wave.trace, 0, 0,
                          "digital_%u.bin is not a Saleae digital export of version 0 or 1; export "
                          "the capture as CSV instead",
                          number);
    }
    channel->chunks = channel->version == 0 ? 1 : read_integer(binary, channel, 8);
    if (channel->chunks > 0) {
        read_chunk(binary, channel);
    }
    return true;
}

static bool read_folder(wave_t *wave) {
    return toggles_feed(&((binary_export_t *)wave)->toggles, wave, next_toggle);
}

static void rewind_folder(wave_t *wave) {
    binary_export_t *binary = (binary_export_t *)wave;
    binary->toggles = (toggles_t){0};
    for (uint64_t left = wave->watched; left != 0; left &= left - 1) {
        read_header(binary, first_channel(left));
    }
}

static void open_folder(trace_t *trace, binary_export_t *binary) {
    static const wave_reader_t READER = {.read = read_folder, .rewind = rewind_folder};
    wave_open(&binary->wave, trace, &READER);
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        char text[PATH_MAX];
        snprintf(text, sizeof text, "%s/digital_%u.bin", trace_info(trace)->name, number);
        if ((binary->files[number].file = fopen(text, "rb")) != NULL &&
            read_header(binary, number)) {
            binary->origin_s = fmin(binary->origin_s, binary->files[number].begin_s);
            snprintf(text, sizeof text, "%u", number);
            channels_name(&binary->wave.channels, number, text_of(text));
        }
    }
    if (binary->wave.channels.present == 0) {
        trace_fail(trace, 0, 0,
                   "cannot be read: it is a folder, but not a Saleae binary export, because it has "
                   "no digital_N.bin files; pass a file instead");
    }
    wave_begin(&binary->wave);
}

static void close_folder(void *state) {
    binary_export_t *binary = state;
    for (size_t number = 0; number < MAX_CHANNELS; number++) {
        if (binary->files[number].file != NULL) {
            fclose(binary->files[number].file);
        }
    }
}

static format_match_t match(text_t prefix) {
    return text_starts(prefix, "<SALEAE>") ? MATCH_CERTAIN : MATCH_NONE;
}

static void open_binary(trace_t *trace, void *state) {
    if (trace_source(trace) != NULL) {
        trace_fail(trace, 0, 0,
                   "this is only one channel of a Saleae binary export; pass the folder that "
                   "contains it instead");
    } else {
        open_folder(trace, state);
    }
}

const format_t SALEAE_BINARY_FORMAT = {.name = "Saleae binary export (a folder)",
                                       .match = match,
                                       .state_size = sizeof(binary_export_t),
                                       .open = open_binary,
                                       .step = wave_step,
                                       .close = close_folder};
