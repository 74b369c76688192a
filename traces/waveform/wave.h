// The common code of the waveform readers. A reader names its channels, and then feeds in their
// levels at each change. The input is read twice. The first pass, called the survey, reads only as
// far as it must to find SCL and SDA (see survey.h). The second pass starts again from the
// beginning, filters out spikes, and decodes the bus and the chip's pins.
#ifndef TRACES_WAVEFORM_WAVE_H
#define TRACES_WAVEFORM_WAVE_H

#include <string.h>

#include "traces/waveform/survey.h"
#include "traces/waveform/timing.h"

typedef struct wave wave_t;

typedef struct {
    // Feeds a limited amount of input to the wave, and advances `now_ns`. Returns false at the end
    // of the input.
    bool (*read)(wave_t *wave);
    // Goes back to the first sample of the input.
    void (*rewind)(wave_t *wave);
    // The reader streams text from the trace's source_t, so the wave rewinds that source before it
    // calls `rewind`.
    bool uses_source;
} wave_reader_t;

// The state of a waveform that is being read. It must be the first member of each format's own
// state, because the two are cast to each other.
struct wave {
    trace_t *trace;
    const wave_reader_t *reader;
    channels_t channels;
    // The channels whose changes are needed. The reader need not feed changes of other channels.
    uint64_t watched;
    uint64_t now_ns; // The time up to which the reader has read.
    // None of the channels in `watched` changes before this time, as the first pass found, so the
    // reader may skip ahead to it.
    uint64_t quiet_until_ns;
    double sample_ns; // The sample period, or 0 if the input has no sample rate.

    bool is_decoding; // SCL and SDA have been chosen, and the second pass is under way.
    unsigned scl, sda;
    // The bit of each pin's channel (or 0), and all those bits together.
    uint64_t pins[PIN_COUNT], all_pins;
    bool measures, filters; // Whether to measure the bus timing, and whether to filter out spikes.
    bool has_levels, is_in_gap;
    uint64_t levels; // The levels that were last passed to the decoder.
    // The latest change, which is held back until it is known not to be a spike.
    uint64_t held_levels, held_ns;
    stopwatch_t stopwatch;
    i2c_decoder_t decoder;
    bus_survey_t survey;
};

// A format's `open` function calls wave_open before it reads anything, and wave_begin once it has
// named all the channels.
void wave_open(wave_t *wave, trace_t *trace, const wave_reader_t *reader);
bool wave_begin(wave_t *wave);

// Marks the times as assumed, and switches off the timing measurement. Call it if the input states
// neither a sample rate nor a unit of time.
void wave_assume_times(wave_t *wave);

// The `step` function of every waveform format.
bool wave_step(trace_t *trace, void *state);

// Starts a gap: the levels are unknown from this time until the reader next feeds some.
void wave_gap(wave_t *wave, uint64_t time_ns);

// These two are helpers of the inline functions below. Readers do not call them.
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

// A faster equivalent of calling wave_decode for each of 64 instants, during which no pin may
// change. If the instants might change the timing measurements, it processes none of them and
// returns false.
static inline bool wave_decode_planes(wave_t *wave, const planes_t *planes) {
    if (wave->measures && !stopwatch_feed_planes(&wave->stopwatch, &wave->decoder, planes)) {
        return false;
    }
    decoder_feed_planes(&wave->decoder, planes);
    return true;
}

// Has the same effect as calling wave_feed for each change, but is faster when there are many.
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
