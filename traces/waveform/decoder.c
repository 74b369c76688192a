#include "traces/waveform/decoder.h"

void decoder_byte(decoder_t *decoder, uint64_t time_ns, ack_t ack) {
    byte_event_t byte = {.ack = ack, .value = (uint8_t)decoder->bits};
    event_kind_t kind = decoder->reading ? EVENT_READ : EVENT_WRITE;
    if (decoder->wants_address) {
        kind = EVENT_ADDRESS;
        byte.start_ns = decoder->start_ns;
        byte.repeated = decoder->in_transfer;
        decoder->transfers += !decoder->in_transfer;
        decoder->in_transfer = true;
        decoder->reading = byte.value & 1;
        decoder->wants_address = false;
    }
    byte.captured = kind == EVENT_READ;
    trace_emit(decoder->trace, kind, time_ns, decoder->transfers)->byte = byte;
    decoder->bit_count = 0;
}

// A repeated START or a STOP has one clock of its own, which looks like a first bit.
void decoder_condition(decoder_t *decoder, uint64_t time_ns, bool is_start) {
    decoder->broken_bytes += decoder->bit_count > 1;
    if (decoder->bit_count == 8) {
        decoder_byte(decoder, time_ns, ACK_CUT_OFF);
    }
    if (!is_start && decoder->in_transfer) {
        trace_emit(decoder->trace, EVENT_STOP, time_ns, decoder->transfers);
        decoder->in_transfer = false;
    }
    decoder->in_message = is_start;
    decoder->wants_address = true;
    decoder->bit_count = 0;
    decoder->start_ns = time_ns;
}

void decoder_finish(decoder_t *decoder, uint64_t time_ns) {
    if (decoder->bit_count == 8) {
        decoder_byte(decoder, time_ns, ACK_CUT_OFF);
    }
    if (decoder->in_transfer) {
        trace_warn(decoder->trace, 0, "the capture ends inside transfer %u", decoder->transfers);
    }
    if (decoder->broken_bytes > 0) {
        trace_warn(decoder->trace, 0,
                   "%u bytes were broken off by a START or STOP; if the bus was sound, the capture "
                   "has glitches or was sampled too slowly (use at least 4 samples a clock)",
                   decoder->broken_bytes);
    }
    trace_emit(decoder->trace, EVENT_WAIT, time_ns, decoder->transfers + (decoder->transfers == 0));
}
