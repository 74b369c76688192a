// sigrok's and PulseView's .sr: a ZIP of an INI file and chunks of raw samples.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "traces/waveform/archive.h"
#include "traces/waveform/wave.h"

enum { STEP_SAMPLES = 1 << 15, ASSUMED_RATE_HZ = 1000000, MAX_UNIT = 1024, WORD = 8 };

typedef struct {
    archive_t archive;
    char capture_file[48];
    uint64_t rate_hz, unit, chunk;
    text_t piece;     // unread samples
    uint64_t samples; // read so far
    uint64_t levels;
    wave_t wave;
} session_t;

static match_t match(text_t prefix) {
    return text_starts(prefix, "PK\x03\x04") ? MATCH_CERTAIN : MATCH_NONE;
}

static bool read_key(trace_t *trace, session_t *session, text_t key, text_t value) {
    uint64_t probe;
    if (text_is(key, "capturefile")) {
        snprintf(session->capture_file, sizeof session->capture_file, "%.*s", TEXT_ARGS(value));
    } else if (text_is(key, "samplerate")) {
        return parse_frequency(value, &session->rate_hz) || text_starts(value, "0");
    } else if (text_is(key, "unitsize")) {
        return parse_number(value, MAX_UNIT, &session->unit) && session->unit > 0;
    } else if (text_starts(key, "probe") && parse_digits(text_after(key, 5), 10, &probe) &&
               probe >= 1 && probe <= MAX_CHANNELS) {
        wave_name_channel(&session->wave, trace, (unsigned)probe - 1, value);
    }
    return true;
}

static bool read_metadata(trace_t *trace, session_t *session) {
    if (archive_enter(&session->archive, "meta.json")) {
        return trace_fail(
            trace, 0, 0,
            "a Saleae .sal file has no published format; open it in Logic 2, choose File, Export "
            "Raw Data, with SCL and SDA as CSV or Binary, and give what that saves");
    }
    if (!archive_enter(&session->archive, "metadata")) {
        return trace_fail(trace, 0, 0,
                          "this ZIP archive has no 'metadata', so it is no sigrok session; from "
                          "another analyser's software, export the capture as VCD");
    }
    session->unit = 1;
    for (text_t rest = archive_read(&session->archive, 1); rest.length > 0;) {
        text_t line = text_line(&rest);
        if (text_starts(line, "[device") && session->capture_file[0] != '\0') {
            break;
        }
        const text_t key = text_trim(text_split(&line, '='));
        if (!read_key(trace, session, key, text_trim(line))) {
            return trace_fail(trace, 0, 0, "its metadata has a bad %.*s, '%.*s'; save it again",
                              TEXT_ARGS(key), TEXT_ARGS(line));
        }
    }
    if (session->rate_hz == 0) {
        session->rate_hz = ASSUMED_RATE_HZ;
        trace_warn(trace, 0, "it records no sample rate; times assume 1 MHz");
    }
    return true;
}

// Version 1 has one member, and version 2 numbered ones.
static bool enter_chunk(session_t *session) {
    char name[80];
    snprintf(name, sizeof name, "%s-%" PRIu64, session->capture_file, ++session->chunk);
    return archive_enter(&session->archive, name) ||
           (session->chunk == 1 && archive_enter(&session->archive, session->capture_file));
}

static void open_session(trace_t *trace, void *state) {
    session_t *session = state;
    if (archive_open(&session->archive, trace) && read_metadata(trace, session) &&
        wave_begin(&session->wave, trace) && !enter_chunk(session)) {
        trace_fail(trace, 0, 0, "it holds no logic samples; capture SCL and SDA as logic channels");
    }
}

// Compares a word of samples with the same word one sample earlier, and visits only the changes.
static size_t scan_words(session_t *session, size_t count, double sample_ns) {
    const size_t unit = session->unit;
    const size_t per_word = WORD / unit;
    const unsigned shift = (unsigned)__builtin_ctzll(unit * 8);
    const uint64_t sample_mask = UINT64_MAX >> (64 - unit * 8);
    const uint64_t watched = (session->wave.watched & sample_mask) * (UINT64_MAX / sample_mask);
    size_t index = 1;
    for (; index + per_word <= count; index += per_word) {
        const char *at = session->piece.at + index * unit;
        const uint64_t word = little_endian(at, WORD);
        for (uint64_t changed = (word ^ little_endian(at - unit, WORD)) & watched; changed != 0;) {
            const unsigned sample = (unsigned)__builtin_ctzll(changed) >> shift;
            wave_feed(&session->wave, sample_time(session->samples + index + sample, sample_ns),
                      (word >> (sample << shift)) & sample_mask);
            changed &= ~(sample_mask << (sample << shift));
        }
    }
    session->levels = little_endian(session->piece.at + (index - 1) * unit, unit);
    return index;
}

static void scan_samples(session_t *session, size_t count, double sample_ns) {
    for (size_t index = 0; index < count;) {
        const uint64_t levels =
            little_endian(session->piece.at + index * session->unit, session->unit);
        if (((levels ^ session->levels) & session->wave.watched) || session->samples + index == 0) {
            wave_feed(&session->wave, sample_time(session->samples + index, sample_ns), levels);
        }
        session->levels = levels;
        index = index == 0 && WORD % session->unit == 0 ? scan_words(session, count, sample_ns)
                                                        : index + 1;
    }
    session->samples += count;
    session->piece = text_after(session->piece, count * session->unit);
}

static bool chunk_is_missing(session_t *session) {
    const uint64_t wanted = session->chunk;
    const bool later_one_exists = enter_chunk(session);
    session->chunk = wanted;
    return later_one_exists;
}

static bool step(trace_t *trace, void *state) {
    session_t *session = state;
    const double sample_ns = (double)NS_PER_S / (double)session->rate_hz;
    const size_t count = session->piece.length / session->unit;
    if (count > 0) {
        scan_samples(session, count < STEP_SAMPLES ? count : STEP_SAMPLES, sample_ns);
        return true;
    }
    session->piece = archive_read(&session->archive, session->unit);
    if (session->piece.length > 0 || enter_chunk(session)) {
        return true;
    }
    if (chunk_is_missing(session)) {
        return trace_fail(trace, 0, 0, "chunk %" PRIu64 " of its samples is missing; save it again",
                          session->chunk);
    }
    return wave_finish(&session->wave, sample_time(session->samples, sample_ns));
}

static void close_session(void *state) {
    archive_close(&((session_t *)state)->archive);
}

const format_t SIGROK_SESSION_FORMAT = {"sigrok session (.sr)", match, sizeof(session_t),
                                        open_session,           step,  close_session};
