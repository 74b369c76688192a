// The one I2C decoder: levels of SCL and SDA in, bus events out. It also tells the evidence what
// the wires did.
#ifndef TRACES_WAVEFORM_DECODER_H
#define TRACES_WAVEFORM_DECODER_H

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    bool has_started;
    bool scl, sda;
    uint64_t scl_since_ns, sda_since_ns;
    bool in_message, wants_address, reading;
    bool in_transfer; // an address has been emitted, and no STOP since
    unsigned bit_count, bits;
    uint32_t transfers;
    uint64_t start_ns;
} decoder_t;

// With the first levels, and the first after a gap.
void decoder_start(decoder_t *decoder, uint64_t time_ns, bool scl, bool sda);
void decoder_gap(decoder_t *decoder, uint64_t time_ns);
void decoder_finish(decoder_t *decoder, uint64_t time_ns);

// For decoder_feed.
void decoder_byte(decoder_t *decoder, uint64_t time_ns, ack_t ack);
void decoder_condition(decoder_t *decoder, uint64_t time_ns, bool is_start);
void decoder_standstill(decoder_t *decoder, uint64_t until_ns);

// An event between transfers counts towards the one before.
static inline uint32_t decoder_line(const decoder_t *decoder) {
    return decoder->transfers + (decoder->transfers == 0);
}

static inline uint64_t decoder_last_change(const decoder_t *decoder) {
    return decoder->scl_since_ns > decoder->sda_since_ns ? decoder->scl_since_ns
                                                         : decoder->sda_since_ns;
}

// This is the specification. All changes of one instant come together: SDA that moves as SCL does
// is data, not a condition.
static inline void decoder_feed(decoder_t *decoder, uint64_t time_ns, bool scl, bool sda) {
    if (time_ns - decoder_last_change(decoder) >= LEAST_HOLD_NS &&
        (scl != decoder->scl || sda != decoder->sda)) {
        decoder_standstill(decoder, time_ns);
    }
    if (scl && !decoder->scl && decoder->in_message) {
        if (decoder->bit_count == 8) {
            decoder_byte(decoder, time_ns, sda ? ACK_REFUSED : ACK_GIVEN);
        } else {
            decoder->bits = decoder->bits << 1 | sda;
            decoder->bit_count++;
        }
    } else if (scl && decoder->scl && sda != decoder->sda) {
        decoder_condition(decoder, time_ns, !sda);
    }
    decoder->scl_since_ns = scl != decoder->scl ? time_ns : decoder->scl_since_ns;
    decoder->sda_since_ns = sda != decoder->sda ? time_ns : decoder->sda_since_ns;
    decoder->scl = scl;
    decoder->sda = sda;
}

typedef struct {
    uint64_t time_ns, levels;
} change_t;

enum { PLANE_SAMPLES = 64 };

// A sample's time is a double that is cut to whole ns. Up to this time, some 13 days, the double is
// exact if the sample period is whole, and is otherwise out by 1/8 ns at most.
#define LATEST_PLANE_NS (UINT64_C(1) << 50)

// The levels at 64 instants, a bit for each and the first in bit 0. From their first change on, the
// lines must never stand still for LEAST_HOLD_NS. Samples must end before LATEST_PLANE_NS.
typedef struct {
    uint64_t scl, sda;
    const change_t *changes; // for their times; if it is null, they are samples
    uint64_t first_sample;
    double sample_ns;
    uint64_t whole_ns; // the same if it is a whole number, which multiplies faster; or else 0
} planes_t;

// The same as decoder_feed for each instant, but faster.
void decoder_feed_planes(decoder_t *decoder, const planes_t *planes);

static inline uint64_t sample_time(uint64_t sample, double sample_ns) {
    const double ns = (double)(int64_t)(sample & INT64_MAX) * sample_ns;
    return ns <= (double)TIME_LIMIT_NS ? (uint64_t)(int64_t)ns : TIME_LIMIT_NS + 1;
}

// The same as sample_time, for one of the planes' samples.
static inline uint64_t plane_sample_time(const planes_t *planes, unsigned index) {
    const uint64_t sample = planes->first_sample + index;
    if (planes->whole_ns != 0) {
        return sample * planes->whole_ns;
    }
    return (uint64_t)(int64_t)((double)(int64_t)sample * planes->sample_ns);
}

#endif
