// The one I2C decoder: levels of SCL and SDA in, bus events out.
#ifndef TRACES_WAVEFORM_DECODER_H
#define TRACES_WAVEFORM_DECODER_H

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    bool scl, sda; // set both to the first sample, which is a level and no edge
    bool in_message, wants_address, reading;
    bool in_transfer; // an address has been emitted, and no STOP since
    unsigned bit_count, bits;
    uint32_t transfers;
    uint32_t broken_bytes;
    uint64_t start_ns;
} decoder_t;

void decoder_byte(decoder_t *decoder, uint64_t time_ns, ack_t ack);
void decoder_condition(decoder_t *decoder, uint64_t time_ns, bool is_start);
void decoder_finish(decoder_t *decoder, uint64_t time_ns);

// All changes of one instant come together: SDA that moves as SCL does is data, not a condition.
static inline void decoder_feed(decoder_t *decoder, uint64_t time_ns, bool scl, bool sda) {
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
    decoder->scl = scl;
    decoder->sda = sda;
}

#endif
