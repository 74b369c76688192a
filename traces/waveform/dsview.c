// Reads DSView's .dsl files. Such a file is a ZIP archive with a header in INI format, and a series
// of blocks for each channel. A block has one bit per sample.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/units.h"
#include "traces/archive.h"
#include "traces/waveform/wave.h"

enum { MAX_BLOCK = (2 << 20) / BUFFER_DIVISOR, STEP_WORDS = 1024, WORD = 8, WORD_BITS = 64 };

typedef struct {
    wave_t wave;
    archive_t archive;
    uint64_t rate_hz, total_samples, total_blocks;
    uint64_t block, sample, levels;
    // The size of the blocks that are loaded, and the position in them, in bytes.
    size_t size, offset;
    char *blocks[MAX_CHANNELS];
} dsview_t;

static bool load_block(trace_t *trace, dsview_t *dsview, unsigned channel) {
    char name[48];
    snprintf(name, sizeof name, "L-%u/%" PRIu64, channel, dsview->block);
    if (dsview->blocks[channel] == NULL &&
        (dsview->blocks[channel] = calloc(MAX_BLOCK + WORD, 1)) == NULL) {
        return trace_fail(trace, 0, 0, "out of memory");
    }
    if (!archive_enter(&dsview->archive, name)) {
        return trace_fail(
            trace, 0, 0,
            "the block of samples '%s' is missing from this file; save the capture again", name);
    }
    dsview->size = 0;
    for (text_t piece = archive_read(&dsview->archive, 1); piece.length > 0;
         piece = archive_read(&dsview->archive, 1)) {
        if (dsview->size + piece.length > MAX_BLOCK) {
            return trace_fail(trace, 0, 0,
                              "this file's blocks of samples are larger than the limit of 2 MiB; "
                              "export the capture as VCD");
        }
        memcpy(dsview->blocks[channel] + dsview->size, piece.at, piece.length);
        dsview->size += piece.length;
    }
    return true;
}

static void scan_word(dsview_t *dsview, double sample_ns) {
    uint64_t words[MAX_CHANNELS];
    const uint64_t watched = dsview->wave.watched;
    uint64_t changes = dsview->sample == 0;
    for (uint64_t left = watched; left != 0; left &= left - 1) {
        const int channel = __builtin_ctzll(left);
        words[channel] = little_endian(dsview->blocks[channel] + dsview->offset, WORD);
        changes |= words[channel] ^ (words[channel] << 1 | ((dsview->levels >> channel) & 1));
    }
    const uint64_t count =
        dsview->size - dsview->offset < WORD ? 8 * (dsview->size - dsview->offset) : WORD_BITS;
    for (; changes != 0; changes &= changes - 1) {
        const unsigned bit = (unsigned)__builtin_ctzll(changes);
        if (bit >= count || dsview->sample + bit >= dsview->total_samples) {
            break;
        }
        dsview->levels = 0;
        for (uint64_t left = watched; left != 0; left &= left - 1) {
            dsview->levels |= (words[__builtin_ctzll(left)] >> bit) & 1 ? left & -left : 0;
        }
        wave_feed(&dsview->wave, sample_time(dsview->sample + bit, sample_ns), dsview->levels);
    }
    dsview->sample += count;
    dsview->offset += (size_t)(count / 8);
}

static bool read_dsview(wave_t *wave) {
    dsview_t *dsview = (dsview_t *)wave;
    for (int words = 0; words < STEP_WORDS && dsview->offset < dsview->size; words++) {
        scan_word(dsview, wave->sample_ns);
    }
    wave->now_ns = sample_time(dsview->sample, wave->sample_ns);
    if (dsview->offset < dsview->size) {
        return true;
    }
    if (dsview->block == dsview->total_blocks || dsview->wave.watched == 0) {
        return false;
    }
    for (uint64_t left = dsview->wave.watched; left != 0; left &= left - 1) {
        if (!load_block(wave->trace, dsview, (unsigned)__builtin_ctzll(left))) {
            return false;
        }
    }
    dsview->block++;
    dsview->offset = 0;
    return true;
}

static void rewind_dsview(wave_t *wave) {
    dsview_t *dsview = (dsview_t *)wave;
    dsview->block = dsview->sample = dsview->levels = dsview->size = dsview->offset = 0;
}

static void open_dsview(trace_t *trace, void *state) {
    static const wave_reader_t READER = {.read = read_dsview, .rewind = rewind_dsview};
    dsview_t *dsview = state;
    wave_open(&dsview->wave, trace, &READER);
    if (!archive_open(&dsview->archive, trace)) {
        return;
    }
    archive_enter(&dsview->archive, "header");
    for (text_t rest = archive_read(&dsview->archive, 1); rest.length > 0;) {
        text_t value = text_line(&rest);
        const text_t key = text_trim(text_split(&value, '='));
        uint64_t probe;
        value = text_trim(value);
        if (text_is(key, "samplerate")) {
            parse_frequency(value, &dsview->rate_hz);
        } else if (text_is(key, "total samples") || text_is(key, "total blocks")) {
            parse_digits(value, 10,
                         text_has(key, "samples") ? &dsview->total_samples : &dsview->total_blocks);
        } else if (text_starts(key, "probe") && parse_digits(text_after(key, 5), 10, &probe) &&
                   probe < MAX_CHANNELS) {
            channels_name(&dsview->wave.channels, (unsigned)probe, value);
        }
    }
    if (dsview->rate_hz == 0 || dsview->total_blocks == 0) {
        trace_fail(trace, 0, 0,
                   "this file's header gives no sample rate or no blocks of samples; export the "
                   "capture as VCD or CSV");
        return;
    }
    dsview->wave.sample_ns = (double)NS_PER_S / (double)dsview->rate_hz;
    wave_begin(&dsview->wave);
}

static void close_dsview(void *state) {
    dsview_t *dsview = state;
    archive_close(&dsview->archive);
    for (size_t channel = 0; channel < MAX_CHANNELS; channel++) {
        free(dsview->blocks[channel]);
    }
}

const format_t DSVIEW_FORMAT = {.name = "DSView (.dsl)",
                                .member = "header",
                                .state_size = sizeof(dsview_t),
                                .open = open_dsview,
                                .step = wave_step,
                                .close = close_dsview};
