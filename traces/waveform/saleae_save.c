// Saleae Logic 2's own .sal: a ZIP with a member of run lengths for each channel. Saleae does not
// publish the layout, so every length in it is checked, and a file that differs is refused.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "traces/waveform/saleae_settings.h"
#include "traces/waveform/toggles.h"

enum { BUFFER_SIZE = (1 << 14) / BUFFER_DIVISOR, DIGITAL_TYPE = 100, INDEX_ENTRY_SIZE = 20 };
enum { MAX_RUN_BYTES = 1 << 22 }; // of a chunk of version 1, whose level comes after them

typedef struct {
    zip_file_t *member;
    char name[24];
    uint32_t version;
    double sample_ns;
    uint64_t first_kept, last_kept; // the user's trimming, in samples
    uint64_t chunks;                // still to come
    bool has_chunk, is_between_chunks;
    uint64_t sample, end_sample; // in the chunk in hand
    bool level;
    unsigned char *runs;
    size_t run_bytes, run_offset;
    size_t held, offset;
    unsigned char buffer[BUFFER_SIZE];
} channel_runs_t;

typedef struct {
    wave_t wave;
    archive_t archive;
    toggles_t toggles;
    channel_runs_t *channels[MAX_CHANNELS];
} save_t;

static bool refuse(save_t *save, channel_runs_t *channel, const char *cause) {
    channel->chunks = channel->run_bytes = channel->run_offset = 0;
    return trace_fail(save->wave.trace, 0, 0,
                      "its %s (version %" PRIu32 ") %s, so it is damaged or in a layout that "
                      "is31sim does not know; open it in Logic 2, choose File, Export Raw Data, "
                      "with SCL and SDA as CSV or Binary, and give what that saves",
                      channel->name, channel->version, cause);
}

static bool has_more(save_t *save, channel_runs_t *channel) {
    if (channel->offset == channel->held) {
        const zip_int64_t count = zip_fread(channel->member, channel->buffer, BUFFER_SIZE);
        if (count < 0) {
            refuse(save, channel, "does not inflate");
        }
        channel->offset = 0;
        channel->held = count > 0 ? (size_t)count : 0;
    }
    return channel->offset < channel->held;
}

// With no place for them, the bytes are skipped.
static bool take_bytes(save_t *save, channel_runs_t *channel, void *into, uint64_t count) {
    for (uint64_t done = 0; done < count;) {
        if (!has_more(save, channel)) {
            return refuse(save, channel, "ends too soon");
        }
        const size_t held = channel->held - channel->offset;
        const size_t part = count - done < held ? (size_t)(count - done) : held;
        if (into != NULL) {
            memcpy((char *)into + done, channel->buffer + channel->offset, part);
        }
        channel->offset += part;
        done += part;
    }
    return true;
}

static uint64_t take_integer(save_t *save, channel_runs_t *channel, size_t size) {
    char bytes[sizeof(uint64_t)] = {0};
    take_bytes(save, channel, bytes, size);
    return little_endian(bytes, size);
}

static uint64_t take_optional(save_t *save, channel_runs_t *channel, uint64_t otherwise) {
    const uint64_t is_present = take_integer(save, channel, 1);
    if (is_present > 1) {
        refuse(save, channel, "has an unknown header");
    }
    return is_present == 1 ? take_integer(save, channel, 8) : otherwise;
}

// False also for a channel that was switched on, but holds no samples.
static bool read_header(save_t *save, channel_runs_t *channel) {
    const bool is_signed = take_integer(save, channel, 8) == little_endian("<SALEAE>", 8);
    channel->version = (uint32_t)take_integer(save, channel, 4);
    if (!is_signed || channel->version == 0 || take_integer(save, channel, 4) != DIGITAL_TYPE) {
        return refuse(save, channel, "has an unknown header");
    }
    if (take_integer(save, channel, 1) == 0) {
        return has_more(save, channel) && refuse(save, channel, "has an unknown header");
    }
    const uint64_t rate_bits = take_integer(save, channel, 8);
    double rate_hz;
    memcpy(&rate_hz, &rate_bits, sizeof rate_hz);
    take_bytes(save, channel, NULL, 16); // the date
    channel->first_kept = take_optional(save, channel, 0);
    channel->last_kept = take_optional(save, channel, UINT64_MAX);
    channel->chunks = take_integer(save, channel, 8);
    if (!(rate_hz >= 1 && rate_hz <= 1e11) || channel->last_kept < channel->first_kept) {
        return refuse(save, channel, "has an unknown header");
    }
    channel->sample_ns = NS_PER_S / rate_hz;
    return trace_error(save->wave.trace) == NULL && channel->chunks > 0;
}

static bool take_runs(save_t *save, channel_runs_t *channel) {
    const uint64_t size = take_integer(save, channel, 8);
    if (size > MAX_RUN_BYTES) {
        return refuse(save, channel, "has a chunk over the limit of 4 MiB");
    }
    unsigned char *runs = realloc(channel->runs, (size_t)size + 1);
    if (runs == NULL) {
        return trace_fail(save->wave.trace, 0, 0, "out of memory");
    }
    channel->runs = runs;
    channel->run_bytes = (size_t)size;
    channel->run_offset = 0;
    return take_bytes(save, channel, runs, size);
}

// Version 1 ends a chunk with an index for seeking, whose first entry has the chunk's first level.
static bool read_chunk(save_t *save, channel_runs_t *channel) {
    const uint64_t earliest = channel->end_sample;
    channel->chunks--;
    channel->sample = take_integer(save, channel, 8);
    channel->end_sample = take_integer(save, channel, 8);
    bool valid = channel->sample >= earliest && channel->end_sample >= channel->sample &&
                 channel->end_sample <= INT64_MAX;
    uint64_t level = 0;
    if (channel->version == 1) {
        valid = valid && take_integer(save, channel, 8) == channel->end_sample - channel->sample &&
                take_bytes(save, channel, NULL, 16) && take_runs(save, channel);
        const uint64_t entries = take_integer(save, channel, 8);
        valid =
            valid && entries > 0 && entries <= UINT32_MAX && take_bytes(save, channel, NULL, 16);
        level = take_integer(save, channel, 4);
        valid = valid && take_bytes(save, channel, NULL, (entries - 1) * INDEX_ENTRY_SIZE);
    } else {
        level = take_integer(save, channel, 2);
        valid = valid && take_runs(save, channel);
    }
    channel->level = level == 1;
    channel->is_between_chunks = channel->has_chunk && channel->sample > earliest;
    channel->has_chunk = true;
    return (valid && level <= 1) ||
           refuse(save, channel, "has a chunk whose header makes no sense");
}

// A run is stored as its length less one: six bits, then seven a byte while more follow.
static bool pass_run(save_t *save, channel_runs_t *channel) {
    const unsigned first = channel->runs[channel->run_offset++];
    uint64_t length = first & 0x3F;
    bool goes_on = first & 0x40;
    while (goes_on && channel->run_offset < channel->run_bytes && length >> 56 == 0) {
        const unsigned next = channel->runs[channel->run_offset++];
        length = length << 7 | (next & 0x7F);
        goes_on = next & 0x80;
    }
    const bool is_last = channel->run_offset == channel->run_bytes;
    const uint64_t left = channel->end_sample - channel->sample;
    if (goes_on || first & 0x80 || (is_last ? length + 1 != left : length + 1 >= left)) {
        return refuse(save, channel, "has runs that do not add up to their chunk");
    }
    channel->sample += length + 1;
    return true;
}

static toggle_t toggle_at(const channel_runs_t *channel, uint64_t sample, level_t level) {
    return (toggle_t){sample_time(sample, channel->sample_ns), level};
}

static void note_trimmed_edge(const wave_t *wave, const channel_runs_t *channel) {
    if (wave->is_decoding &&
        (channel->sample < channel->first_kept || channel->sample > channel->last_kept)) {
        trace_warn(wave->trace, 0,
                   "it holds traffic outside the span that it was trimmed to, which Logic does not "
                   "show; that is read too");
    }
}

static toggle_t next_toggle(wave_t *wave, unsigned number) {
    save_t *save = (save_t *)wave;
    channel_runs_t *channel = save->channels[number];
    const uint64_t end_sample = channel->end_sample;
    if (channel->is_between_chunks) {
        channel->is_between_chunks = false;
    } else if (channel->run_offset < channel->run_bytes && pass_run(save, channel) &&
               channel->sample < end_sample) {
        channel->level = !channel->level;
        note_trimmed_edge(wave, channel);
    } else if (channel->sample < end_sample) {
        refuse(save, channel, "has runs that do not add up to their chunk");
        return NO_TOGGLE;
    } else if (channel->chunks > 0) {
        if (!read_chunk(save, channel)) {
            return NO_TOGGLE;
        }
        if (channel->is_between_chunks) {
            return toggle_at(channel, end_sample, LEVEL_UNKNOWN);
        }
    } else if (channel->has_chunk) {
        channel->has_chunk = false;
        if (has_more(save, channel)) {
            refuse(save, channel, "goes on after its last chunk");
        }
        return toggle_at(channel, end_sample, LEVEL_UNKNOWN);
    } else {
        return NO_TOGGLE;
    }
    return toggle_at(channel, channel->sample, channel->level ? LEVEL_HIGH : LEVEL_LOW);
}

static void close_channel(save_t *save, unsigned number) {
    channel_runs_t *channel = save->channels[number];
    if (channel != NULL) {
        zip_fclose(channel->member);
        free(channel->runs);
        free(channel);
        save->channels[number] = NULL;
    }
}

static bool open_channel(save_t *save, unsigned number) {
    char name[24];
    snprintf(name, sizeof name, "digital-%u.bin", number);
    zip_file_t *member = archive_stream(&save->archive, name);
    if (member == NULL) {
        return false;
    }
    channel_runs_t *channel = save->channels[number] = calloc(1, sizeof *channel);
    if (channel == NULL) {
        zip_fclose(member);
        return trace_fail(save->wave.trace, 0, 0, "out of memory");
    }
    channel->member = member;
    memcpy(channel->name, name, sizeof name);
    return read_header(save, channel);
}

static bool read_save(wave_t *wave) {
    return toggles_feed(&((save_t *)wave)->toggles, wave, next_toggle);
}

static void rewind_save(wave_t *wave) {
    save_t *save = (save_t *)wave;
    save->toggles = (toggles_t){0};
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        close_channel(save, number);
        if ((wave->watched & channel_bit(number)) && !open_channel(save, number)) {
            trace_fail(wave->trace, 0, 0, "it changed while it was being read; try again");
        }
    }
}

static void open_save(trace_t *trace, void *state) {
    static const wave_reader_t READER = {.read = read_save, .rewind = rewind_save};
    save_t *save = state;
    wave_open(&save->wave, trace, &READER);
    if (!archive_open(&save->archive, trace)) {
        return;
    }
    uint64_t present = 0;
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        present |= open_channel(save, number) ? channel_bit(number) : 0;
    }
    if (present == 0) {
        trace_fail(trace, 0, 0,
                   "it holds no digital samples; capture SCL and SDA as digital channels");
    }
    saleae_name_channels(&save->wave.channels, &save->archive, present);
    wave_begin(&save->wave);
}

static void close_save(void *state) {
    save_t *save = state;
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        close_channel(save, number);
    }
    archive_close(&save->archive);
}

const format_t SALEAE_SAVE_FORMAT = {.name = "Saleae Logic 2 capture (.sal)",
                                     .member = "meta.json",
                                     .state_size = sizeof(save_t),
                                     .open = open_save,
                                     .step = wave_step,
                                     .close = close_save};
