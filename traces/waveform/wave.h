// What every waveform reader feeds: named channels, then their levels at each change. The first
// changes are held back until they show which channels are SCL and SDA.
#ifndef TRACES_WAVEFORM_WAVE_H
#define TRACES_WAVEFORM_WAVE_H

#include <string.h>

#include "traces/waveform/timing.h"

enum { MAX_CHANNELS = 64, CHANNEL_NAME_SIZE = 128, HELD_CHANGES = (1 << 16) / BUFFER_DIVISOR };

typedef enum { LINE_SCL, LINE_SDA } bus_line_t;

// How well a name suits a line.
typedef enum { RANK_NONE, RANK_DERIVED, RANK_WORD, RANK_EXACT, RANK_CHOSEN } name_rank_t;

typedef struct {
    char name[CHANNEL_NAME_SIZE];
    name_rank_t rank[2]; // by bus_line_t
} channel_t;

typedef struct {
    uint64_t time_ns, levels;
} change_t;

typedef struct {
    trace_t *trace;
    channel_t channels[MAX_CHANNELS];
    uint64_t present; // a bit for each channel
    uint64_t watched; // changes of the others need not be fed
    bool found;
    unsigned scl, sda;
    uint64_t pins[PIN_INTB + 1], all_pins; // the bits of the channels named after a chip's pins
    bool filters;                          // spikes
    change_t latest;                       // not yet decoded, as it may be a spike
    uint64_t decoded_levels;
    bool measures;
    stopwatch_t stopwatch;
    decoder_t decoder;
    size_t held_count;
    change_t held[HELD_CHANGES];
} wave_t;

// `name` may be a dotted path of scopes.
name_rank_t wave_rank(const trace_t *trace, text_t name, bus_line_t line);

// A channel may be given several names; the best suited one is kept.
void wave_name_channel(wave_t *wave, trace_t *trace, unsigned channel, text_t name);

// After the last name. False if --scl or --sda names no channel.
bool wave_begin(wave_t *wave, trace_t *trace);

void wave_hold(wave_t *wave, uint64_t time_ns, uint64_t levels);

void wave_report_pins(wave_t *wave, uint64_t changed);

// An I2C input ignores a pulse shorter than this.
enum { SPIKE_NS = 50 };

static inline void wave_decode(wave_t *wave, uint64_t time_ns, uint64_t levels) {
    const change_t latest = wave->latest;
    levels &= wave->watched;
    if (wave->filters && time_ns - latest.time_ns < SPIKE_NS && levels == wave->decoded_levels) {
        wave->latest.levels = levels;
        return;
    }
    const bool scl = (latest.levels >> wave->scl) & 1;
    const bool sda = (latest.levels >> wave->sda) & 1;
    if (wave->measures) {
        stopwatch_feed(&wave->stopwatch, &wave->decoder, latest.time_ns, scl, sda);
    }
    decoder_feed(&wave->decoder, latest.time_ns, scl, sda);
    if ((latest.levels ^ wave->decoded_levels) & wave->all_pins) {
        wave_report_pins(wave, latest.levels ^ wave->decoded_levels);
    }
    wave->decoded_levels = latest.levels;
    wave->latest = (change_t){time_ns, levels};
}

static inline void wave_feed(wave_t *wave, uint64_t time_ns, uint64_t levels) {
    if (wave->found) {
        wave_decode(wave, time_ns, levels);
    } else {
        wave_hold(wave, time_ns, levels);
    }
}

static inline uint64_t little_endian(const char *bytes, size_t size) {
    uint64_t value = 0;
    memcpy(&value, bytes, size < sizeof value ? size : sizeof value);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    return value;
}

static inline uint64_t sample_time(uint64_t sample, double sample_ns) {
    const double ns = (double)sample * sample_ns;
    return ns <= (double)TIME_LIMIT_NS ? (uint64_t)(int64_t)ns : TIME_LIMIT_NS + 1;
}

// Returns false, as a format's last step does.
bool wave_finish(wave_t *wave, uint64_t time_ns);

#endif
