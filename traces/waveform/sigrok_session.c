// Reads the .sr session files of sigrok and PulseView. Such a file is a ZIP archive with metadata
// in INI format, and numbered chunks of raw samples.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/units.h"
#include "traces/archive.h"
#include "traces/waveform/samples.h"

// STEP_SAMPLES is one more than a multiple of 64, because samples_feed takes the first sample
// singly and the others in blocks of 64.
enum { STEP_SAMPLES = 1 + (1 << 15), ASSUMED_RATE_HZ = 1000000, MAX_UNIT = 1024, NAME_SIZE = 80 };

typedef struct {
    wave_t wave;
    archive_t archive;
    char capture_file[48];
    uint64_t rate_hz, unit;
    uint64_t chunk; // The number of the current chunk.
    text_t piece;   // The samples that have been decompressed but not yet fed.
    samples_t samples;
} sigrok_session_t;

static bool read_key(sigrok_session_t *session, text_t key, text_t value) {
    uint64_t probe;
    if (text_is(key, "capturefile")) {
        snprintf(session->capture_file, sizeof session->capture_file, "%.*s", TEXT_ARGS(value));
    } else if (text_is(key, "samplerate")) {
        return parse_frequency(value, &session->rate_hz) || text_starts(value, "0");
    } else if (text_is(key, "unitsize")) {
        return parse_number(value, MAX_UNIT, &session->unit) && session->unit > 0;
    } else if (text_starts(key, "probe") && parse_digits(text_after(key, 5), 10, &probe) &&
               probe >= 1 && probe <= MAX_CHANNELS) {
        channels_name(&session->wave.channels, (unsigned)probe - 1, value);
    } else if (text_starts(key, "analog")) {
        channels_note_unusable(&session->wave.channels, value);
    }
    return true;
}

static bool read_metadata(trace_t *trace, sigrok_session_t *session) {
    archive_enter(&session->archive, "metadata");
    session->unit = 1;
    for (text_t rest = archive_read(&session->archive, 1); rest.length > 0;) {
        text_t line = text_line(&rest);
        if (text_starts(line, "[device") && session->capture_file[0] != '\0') {
            break;
        }
        const text_t key = text_trim(text_split(&line, '='));
        if (!read_key(session, key, text_trim(line))) {
            return trace_fail(
                trace, 0, 0,
                "the session's metadata has an invalid %.*s, '%.*s'; save the capture again",
                TEXT_ARGS(key), TEXT_ARGS(line));
        }
    }
    if (session->rate_hz == 0) {
        session->rate_hz = ASSUMED_RATE_HZ;
        trace_warn(trace, 0, "the file has no sample rate, so a rate of 1 MHz is assumed");
        wave_assume_times(&session->wave);
    }
    session->wave.sample_ns = (double)NS_PER_S / (double)session->rate_hz;
    return true;
}

// Stores the name of the member that holds a chunk, and returns whether it exists. Version 1 of the
// format has a single member for all samples, and version 2 has numbered members.
static bool find_chunk(const sigrok_session_t *session, uint64_t chunk, char name[NAME_SIZE]) {
    snprintf(name, NAME_SIZE, "%s-%" PRIu64, session->capture_file, chunk);
    if (chunk == 1 && !archive_has(&session->archive, name)) {
        snprintf(name, NAME_SIZE, "%s", session->capture_file);
    }
    return archive_has(&session->archive, name);
}

// Moves on to the next chunk. A chunk in which the search for the bus saw no changes is skipped, to
// avoid decompressing it a second time.
static bool enter_next_chunk(sigrok_session_t *session) {
    const wave_t *wave = &session->wave;
    samples_t *samples = &session->samples;
    char name[NAME_SIZE];
    if (!find_chunk(session, ++session->chunk, name)) {
        return find_chunk(session, session->chunk + 1, name) &&
               trace_fail(wave->trace, 0, 0,
                          "chunk %" PRIu64
                          " of the samples is missing from this file; save the capture again",
                          session->chunk);
    }
    const uint64_t end = samples->count + archive_size(&session->archive, name) / samples->unit;
    if (samples->count > 0 && sample_time(end, wave->sample_ns) < wave->quiet_until_ns &&
        end >= samples->count) {
        samples->count = end;
        return true;
    }
    return archive_enter(&session->archive, name);
}

static bool read_session(wave_t *wave) {
    sigrok_session_t *session = (sigrok_session_t *)wave;
    const size_t unit = session->samples.unit;
    const size_t held = session->piece.length / unit;
    if (held > 0) {
        const size_t count = held < STEP_SAMPLES ? held : STEP_SAMPLES;
        samples_feed(&session->samples, wave, session->piece.at, count);
        session->piece = text_after(session->piece, count * unit);
        return true;
    }
    session->piece = session->chunk > 0 ? archive_read(&session->archive, unit) : text_of("");
    return session->piece.length > 0 || enter_next_chunk(session);
}

static void rewind_session(wave_t *wave) {
    sigrok_session_t *session = (sigrok_session_t *)wave;
    session->chunk = 0;
    session->piece = text_of("");
    session->samples = (samples_t){.unit = (size_t)session->unit};
}

static void open_session(trace_t *trace, void *state) {
    static const wave_reader_t READER = {.read = read_session, .rewind = rewind_session};
    sigrok_session_t *session = state;
    char name[NAME_SIZE];
    wave_open(&session->wave, trace, &READER);
    if (archive_open(&session->archive, trace) && read_metadata(trace, session) &&
        wave_begin(&session->wave) && !find_chunk(session, 1, name)) {
        trace_fail(trace, 0, 0,
                   "this file has no logic samples; capture SCL and SDA as logic channels");
    }
    rewind_session(&session->wave);
}

static void close_session(void *state) {
    archive_close(&((sigrok_session_t *)state)->archive);
}

const format_t SIGROK_SESSION_FORMAT = {.name = "sigrok session (.sr)",
                                        .member = "metadata",
                                        .state_size = sizeof(sigrok_session_t),
                                        .open = open_session,
                                        .step = wave_step,
                                        .close = close_session};
