// What every waveform reader feeds: named channels, then their levels at each change. The input is
// first surveyed, as far as it takes to find SCL and SDA, and then decoded from its start.
#ifndef TRACES_WAVEFORM_WAVE_H
#define TRACES_WAVEFORM_WAVE_H

#include <string.h>

#include "traces/waveform/survey.h"
#include "traces/waveform/timing.h"

typedef struct wave wave_t;

typedef struct {
    // Feeds a bounded piece, and moves `now_ns` on. False at the end.
    bool (*read)(wave_t *wave);
    // Goes back to the first sample.
    void (*rewind)(wave_t *wave);
    bool uses_source; // to read text, which the wave rewinds first
} wave_reader_t;

// A format's state starts with its wave.
struct wave {
    trace_t *trace;
    const wave_reader_t *reader;
    channels_t channels;
    uint64_t watched;        // changes of the other channels need not be fed
    uint64_t now_ns;         // how far the reader has come
    uint64_t quiet_until_ns; // no watched channel changes before this
    double sample_ns;        // 0 if the input has no sample rate

    bool is_decoding; // the survey is over
    unsigned scl, sda;
    uint64_t pins[PIN_COUNT], all_pins; // their channels
    bool measures, filters;             // timing, and spikes
    bool has_levels, is_in_gap;
    uint64_t levels;               // as decoded
    uint64_t held_levels, held_ns; // a change that may yet prove to be a spike
    stopwatch_t stopwatch;
    decoder_t decoder;
    survey_t survey;
};

// A format's open calls the first before it reads anything, and the second after the last name.
void wave_open(wave_t *wave, trace_t *trace, const wave_reader_t *reader);
bool wave_begin(wave_t *wave);

// For an input that does not say its rate or its unit of time.
void wave_assume_times(wave_t *wave);

// A format's step.
bool wave_step(trace_t *trace, void *state);

// The levels are unknown from now until they are next fed.
void wave_gap(wave_t *wave, uint64_t time_ns);

// For the two functions below.
void wave_take_first(wave_t *wave, uint64_t time_ns, uint64_t levels);
void wave_report_pins(wave_t *wave, uint64_t time_ns, uint64_t changed);

static inline void wave_decode(wave_t *wave, uint64_t time_ns, uint64_t levels) {
    const bool scl = (levels >> wave->scl) & 1;
    const bool sda = (levels >> wave->sda) & 1;
    const uint64_t changed_pins = (levels ^ wave->levels) & wave->all_pins;
    if (wave->measures) {
        stopwatch_feed(&wave->stopwatch, &wave->decoder, time_ns, scl, sda);
    }
    decoder_feed(&wave->decoder, time_ns, scl, sda);
    wave->levels = levels;
    if (changed_pins != 0) {
        wave_report_pins(wave, time_ns, changed_pins);
    }
}

static inline void wave_feed(wave_t *wave, uint64_t time_ns, uint64_t levels) {
    levels &= wave->watched;
    if (!wave->has_levels) {
        wave_take_first(wave, time_ns, levels);
    } else if (!wave->filters) {
        wave_decode(wave, time_ns, levels);
    } else if (time_ns - wave->held_ns < SPIKE_NS && levels == wave->levels) {
        wave->held_levels = levels;
    } else {
        wave_decode(wave, wave->held_ns, wave->held_levels);
        wave->held_ns = time_ns;
        wave->held_levels = levels;
    }
}

// The same as wave_decode for each instant, in which no pin may change. Returns false, having taken
// none of them, if they have something new for the bus's timing.
static inline bool wave_decode_planes(wave_t *wave, const planes_t *planes) {
    if (wave->measures && !stopwatch_feed_planes(&wave->stopwatch, &wave->decoder, planes)) {
        return false;
    }
    decoder_feed_planes(&wave->decoder, planes);
    return true;
}

// The same as wave_feed for each change, but faster for many.
void wave_feed_all(wave_t *wave, const change_t *changes, size_t count);

static inline uint64_t little_endian(const char *bytes, size_t size) {
    uint64_t value = 0;
    memcpy(&value, bytes, size < sizeof value ? size : sizeof value);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    return value;
}

#endif
