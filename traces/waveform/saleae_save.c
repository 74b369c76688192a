// Reads .sal files, the native format of Saleae Logic 2. Such a file is a ZIP archive with a member
// for each channel. A member consists of chunks, each of which lists the lengths of the runs
// between the channel's toggles. Saleae does not publish this layout, so every length is checked,
// and a file that does not fit the layout exactly is rejected.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "traces/waveform/saleae_settings.h"
#include "traces/waveform/toggles.h"

enum { BUFFER_SIZE = (1 << 14) / BUFFER_DIVISOR, DIGITAL_TYPE = 100, INDEX_ENTRY_SIZE = 20 };
// The limit on a chunk's run data. The runs have to be held in memory, because version 1 stores the
// chunk's initial level after them.
enum { MAX_RUN_BYTES = 1 << 22 };

typedef struct {
    zip_file_t *member;
    char name[24];
    uint32_t version;
    double sample_ns;
    uint64_t first_kept, last_kept; // The range of samples to which the user trimmed the capture.
    uint64_t chunks;                // The number of chunks that are still unread.
    bool has_chunk, is_between_chunks;
    uint64_t sample, end_sample; // The position in the current chunk, and the chunk's end.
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
} sal_file_t;

static bool refuse(sal_file_t *save, channel_runs_t *channel, const char *cause) {
    channel->chunks = channel->run_bytes = channel->run_offset = 0;
    return trace_fail(save->wave.trace, 0, 0,
                      "%s (version %" PRIu32
                      ") in this file %s, so the file is damaged or has a layout that is31sim does "
                      "not know; open it in Logic 2, choose File > Export Raw Data, export SCL and "
                      "SDA as CSV or Binary, and use the export",
                      channel->name, channel->version, cause);
}

static bool has_more(sal_file_t *save, channel_runs_t *channel) {
    if (channel->offset == channel->held) {
        const zip_int64_t count = zip_fread(channel->member, channel->buffer, BUFFER_SIZE);
        if (count < 0) {
            refuse(save, channel, "cannot be decompressed");
        }
        channel->offset = 0;
        channel->held = count > 0 ? (size_t)count : 0;
    }
    return channel->offset < channel->held;
}

// Reads `count` bytes of a channel's member. If `into` is null, the bytes are skipped.
static bool take_bytes(sal_file_t *save, channel_runs_t *channel, void *into, uint64_t count) {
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

static uint64_t take_integer(sal_file_t *save, channel_runs_t *channel, size_t size) {
    char bytes[sizeof(uint64_t)] = {0};
    take_bytes(save, channel, bytes, size);
    return little_endian(bytes, size);
}

static uint64_t take_optional(sal_file_t *save, channel_runs_t *channel, uint64_t otherwise) {
    const uint64_t is_present = take_integer(save, channel, 1);
    if (is_present > 1) {
        refuse(save, channel, "has an unknown header");
    }
    return is_present == 1 ? take_integer(save, channel, 8) : otherwise;
}

// Reads the header of a channel's member. Returns false after an error, and also if the channel was
// enabled but has no samples.
static bool read_header(sal_file_t *save, channel_runs_t *channel) {
    const bool has_signature = take_integer(save, channel, 8) == little_endian("<SALEAE>", 8);
    channel->version = (uint32_t)take_integer(save, channel, 4);
    if (!has_signature || channel->version == 0 || take_integer(save, channel, 4) != DIGITAL_TYPE) {
        return refuse(save, channel, "has an unknown header");
    }
    if (take_integer(save, channel, 1) == 0) {
        return has_more(save, channel) && refuse(save, channel, "has an unknown header");
    }
    const uint64_t rate_bits = take_integer(save, channel, 8);
    double rate_hz;
    memcpy(&rate_hz, &rate_bits, sizeof rate_hz);
    take_bytes(save, channel, NULL, 16); // Skip the date of the capture.
    channel->first_kept = take_optional(save, channel, 0);
    channel->last_kept = take_optional(save, channel, UINT64_MAX);
    channel->chunks = take_integer(save, channel, 8);
    if (!(rate_hz >= 1 && rate_hz <= 1e11) || channel->last_kept < channel->first_kept) {
        return refuse(save, channel, "has an unknown header");
    }
    channel->sample_ns = NS_PER_S / rate_hz;
    return trace_error(save->wave.trace) == NULL && channel->chunks > 0;
}

static bool take_runs(sal_file_t *save, channel_runs_t *channel) {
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

// Reads the next chunk. In version 1, a chunk ends with an index for seeking, and the chunk's
// initial level is in the first entry of that index.
static bool read_chunk(sal_file_t *save, channel_runs_t *channel) {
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
    return (valid && level <= 1) || refuse(save, channel, "has a chunk with an invalid header");
}

// Decodes one run, and moves past its samples. The file stores the run's length minus one, most
// significant bits first: six bits in the first byte, and seven in each further byte. The next
// higher bit of a byte is set if another byte follows.
static bool pass_run(sal_file_t *save, channel_runs_t *channel) {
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
        return refuse(save, channel,
                      "has run lengths that do not add up to the length of their chunk");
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
        trace_warn(
            wave->trace, 0,
            "this capture was trimmed in Logic, but the file still has activity outside the "
            "trimmed range; is31sim reads that activity too, although Logic does not show it");
    }
}

static toggle_t next_toggle(wave_t *wave, unsigned number) {
    sal_file_t *save = (sal_file_t *)wave;
    channel_runs_t *channel = save->channels[number];
    const uint64_t end_sample = channel->end_sample;
    if (channel->is_between_chunks) {
        channel->is_between_chunks = false;
    } else if (channel->run_offset < channel->run_bytes && pass_run(save, channel) &&
               channel->sample < end_sample) {
        channel->level = !channel->level;
        note_trimmed_edge(wave, channel);
    } else if (channel->sample < end_sample) {
        refuse(save, channel, "has run lengths that do not add up to the length of their chunk");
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
            refuse(save, channel, "has extra data after its last chunk");
        }
        return toggle_at(channel, end_sample, LEVEL_UNKNOWN);
    } else {
        return NO_TOGGLE;
    }
    return toggle_at(channel, channel->sample, channel->level ? LEVEL_HIGH : LEVEL_LOW);
}

static void close_channel(sal_file_t *save, unsigned number) {
    channel_runs_t *channel = save->channels[number];
    if (channel != NULL) {
        zip_fclose(channel->member);
        free(channel->runs);
        free(channel);
        save->channels[number] = NULL;
    }
}

static bool open_channel(sal_file_t *save, unsigned number) {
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
    return toggles_feed(&((sal_file_t *)wave)->toggles, wave, next_toggle);
}

static void rewind_save(wave_t *wave) {
    sal_file_t *save = (sal_file_t *)wave;
    save->toggles = (toggles_t){0};
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        close_channel(save, number);
        if ((wave->watched & channel_bit(number)) && !open_channel(save, number)) {
            trace_fail(wave->trace, 0, 0, "the file changed while it was being read; try again");
        }
    }
}

static void open_save(trace_t *trace, void *state) {
    static const wave_reader_t READER = {.read = read_save, .rewind = rewind_save};
    sal_file_t *save = state;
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
                   "this file has no digital samples; capture SCL and SDA as digital channels");
    }
    saleae_name_channels(&save->wave.channels, &save->archive, present);
    wave_begin(&save->wave);
}

static void close_save(void *state) {
    sal_file_t *save = state;
    for (unsigned number = 0; number < MAX_CHANNELS; number++) {
        close_channel(save, number);
    }
    archive_close(&save->archive);
}

const format_t SALEAE_SAVE_FORMAT = {.name = "Saleae Logic 2 capture (.sal)",
                                     .member = "meta.json",
                                     .state_size = sizeof(sal_file_t),
                                     .open = open_save,
                                     .step = wave_step,
                                     .close = close_save};
