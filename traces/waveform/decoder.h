// The I2C decoder that all waveform formats use. It takes the levels of SCL and SDA, and emits bus
// events. It also records in the evidence how the wires behaved, such as how long one was held low.
//
// There are two ways to feed it. decoder_feed takes one change at a time. decoder_feed_planes takes
// 64 instants at once as "bit planes": one 64-bit word for SCL and one for SDA, with a bit for each
// instant. Edges can then be found with a few bitwise operations, which is much faster.
#ifndef TRACES_WAVEFORM_DECODER_H
#define TRACES_WAVEFORM_DECODER_H

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    bool has_started;
    bool scl, sda;
    uint64_t scl_since_ns, sda_since_ns;
    bool in_message, wants_address, reading;
    bool in_transfer; // An address has been emitted, and no STOP has followed it yet.
    unsigned bit_count, bits;
    uint32_t transfers;
    uint64_t start_ns;
} i2c_decoder_t;

// Sets the initial levels. Call it at the start of the waveform, and again after each gap.
void decoder_start(i2c_decoder_t *decoder, uint64_t time_ns, bool scl, bool sda);
void decoder_gap(i2c_decoder_t *decoder, uint64_t time_ns);
void decoder_finish(i2c_decoder_t *decoder, uint64_t time_ns);

// These three are helpers of the inline function decoder_feed. Readers do not call them.
void decoder_byte(i2c_decoder_t *decoder, uint64_t time_ns, ack_t ack);
void decoder_condition(i2c_decoder_t *decoder, uint64_t time_ns, bool is_start);
void decoder_standstill(i2c_decoder_t *decoder, uint64_t until_ns);

// Returns the number of the current transfer, to use as an event's `line`. An event between two
// transfers gets the number of the earlier one.
static inline uint32_t decoder_line(const i2c_decoder_t *decoder) {
    return decoder->transfers + (decoder->transfers == 0);
}

static inline uint64_t decoder_last_change(const i2c_decoder_t *decoder) {
    return decoder->scl_since_ns > decoder->sda_since_ns ? decoder->scl_since_ns
                                                         : decoder->sda_since_ns;
}

// Decodes one change of the levels. This is the reference that decoder_feed_planes must match. Pass
// all the changes of one instant in a single call: if SDA changes together with SCL, that is data,
// not a START or STOP.
static inline void decoder_feed(i2c_decoder_t *decoder, uint64_t time_ns, bool scl, bool sda) {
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

// Samples may be decoded 64 at a time (see planes_t) only up to this time in the capture, which is
// about 13 days. A sample's time is calculated as a double and truncated to whole ns. Up to this
// limit, the double is exact if the sample period is a whole number of ns, and is otherwise wrong
// by at most 1/8 ns.
#define LATEST_PLANE_NS (UINT64_C(1) << 50)

// The levels of SCL and SDA at 64 instants, with one bit per instant and the earliest in bit 0. The
// instants are either consecutive samples or a list of changes. From their first change on, the
// wires must never stay unchanged for as long as LEAST_HOLD_NS, because a stuck bus would go
// unnoticed within the 64 instants. Samples must end before LATEST_PLANE_NS.
typedef struct {
    uint64_t scl, sda;
    // The changes that give the instants their times, or null if the instants are samples.
    const change_t *changes;
    uint64_t first_sample;
    double sample_ns;
    // sample_ns as an integer, which is faster to multiply, or 0 if it is not a whole number.
    uint64_t whole_ns;
} planes_t;

// Has the same effect as calling decoder_feed for each of the 64 instants, but is faster.
void decoder_feed_planes(i2c_decoder_t *decoder, const planes_t *planes);

static inline uint64_t sample_time(uint64_t sample, double sample_ns) {
    const double ns = (double)(int64_t)(sample & INT64_MAX) * sample_ns;
    return ns <= (double)TIME_LIMIT_NS ? (uint64_t)(int64_t)ns : TIME_LIMIT_NS + 1;
}

// Returns the time of one of the 64 samples in the planes. The result equals that of sample_time.
static inline uint64_t plane_sample_time(const planes_t *planes, unsigned index) {
    const uint64_t sample = planes->first_sample + index;
    if (planes->whole_ns != 0) {
        return sample * planes->whole_ns;
    }
    return (uint64_t)(int64_t)((double)(int64_t)sample * planes->sample_ns);
}

#endif
