#include "traces/waveform/decoder.h"

static input_evidence_t *evidence_of(const i2c_decoder_t *decoder) {
    return &trace_describe(decoder->trace)->evidence;
}

void decoder_start(i2c_decoder_t *decoder, uint64_t time_ns, bool scl, bool sda) {
    decoder->has_started = true;
    decoder->scl = scl;
    decoder->sda = sda;
    decoder->scl_since_ns = decoder->sda_since_ns = time_ns;
}

void decoder_byte(i2c_decoder_t *decoder, uint64_t time_ns, ack_t ack) {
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

// Handles a START or STOP, and counts any byte that it interrupts. One pending bit is not an
// interrupted byte, because a repeated START or a STOP is preceded by a clock pulse of its own.
void decoder_condition(i2c_decoder_t *decoder, uint64_t time_ns, bool is_start) {
    if (decoder->bit_count > 1) {
        count_occurrence(&evidence_of(decoder)->broken_bytes,
                         decoder->transfers + !decoder->in_transfer);
    }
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

static wires_t wires_until(const i2c_decoder_t *decoder, uint64_t until_ns) {
    static const wires_state_t STATES[2][2] = {{WIRES_BOTH_LOW, WIRES_SCL_LOW},
                                               {WIRES_SDA_LOW, WIRES_IDLE}};
    return (wires_t){.state = STATES[decoder->scl][decoder->sda],
                     .line = decoder_line(decoder),
                     .since_ns = decoder_last_change(decoder),
                     .until_ns = until_ns};
}

// Records the longest time for which the bus stood still with SCL or SDA low. Low wires before the
// first transfer are ignored, because they only show that the board had no power yet.
void decoder_standstill(i2c_decoder_t *decoder, uint64_t until_ns) {
    wires_t *longest = &evidence_of(decoder)->longest_hold;
    const wires_t wires = wires_until(decoder, until_ns);
    if (wires.state != WIRES_IDLE && decoder->transfers > 0 &&
        until_ns - wires.since_ns > longest->until_ns - longest->since_ns) {
        *longest = wires;
    }
}

static inline uint64_t time_at(const planes_t *planes, int index) {
    return planes->changes != NULL ? planes->changes[index].time_ns
                                   : plane_sample_time(planes, (unsigned)index);
}

// For speed, this visits only the rising edges of SCL and the STARTs and STOPs. It works out a time
// only for each complete byte, START and STOP.
void decoder_feed_planes(i2c_decoder_t *decoder, const planes_t *planes) {
    const uint64_t scl = planes->scl;
    const uint64_t sda = planes->sda;
    const uint64_t scl_changes = scl ^ (scl << 1 | decoder->scl);
    const uint64_t sda_changes = sda ^ (sda << 1 | decoder->sda);
    if ((scl_changes | sda_changes) == 0) {
        return;
    }
    const uint64_t first_ns = time_at(planes, __builtin_ctzll(scl_changes | sda_changes));
    if (first_ns - decoder_last_change(decoder) >= LEAST_HOLD_NS) {
        decoder_standstill(decoder, first_ns);
    }
    // Local copies can stay in CPU registers, which matters because nearly every iteration only
    // adds one bit.
    unsigned bits = decoder->bits;
    unsigned bit_count = decoder->bit_count;
    for (uint64_t marks = scl & (scl_changes | sda_changes); marks != 0; marks &= marks - 1) {
        const uint64_t mark = marks & -marks;
        const bool bit = (sda & mark) != 0;
        if ((scl_changes & mark) != 0 && bit_count < 8) {
            bits = bits << 1 | bit;
            bit_count += decoder->in_message;
            continue;
        }
        const uint64_t time_ns = time_at(planes, __builtin_ctzll(mark));
        decoder->bits = bits;
        decoder->bit_count = bit_count;
        if ((scl_changes & mark) != 0) {
            decoder_byte(decoder, time_ns, bit ? ACK_REFUSED : ACK_GIVEN);
        } else {
            decoder_condition(decoder, time_ns, !bit);
        }
        bit_count = 0;
    }
    decoder->bits = bits;
    decoder->bit_count = bit_count;
    if (scl_changes != 0) {
        decoder->scl_since_ns = time_at(planes, 63 - __builtin_clzll(scl_changes));
    }
    if (sda_changes != 0) {
        decoder->sda_since_ns = time_at(planes, 63 - __builtin_clzll(sda_changes));
    }
    decoder->scl = scl >> 63;
    decoder->sda = sda >> 63;
}

void decoder_gap(i2c_decoder_t *decoder, uint64_t time_ns) {
    decoder->bit_count = 0;
    decoder_condition(decoder, time_ns, false);
    trace_gap(decoder->trace, time_ns, decoder_line(decoder));
}

// Returns the state in which the bus ends. If one wire has been low for over twice as long as the
// other, only that wire is reported, because a master may be toggling the other one to free the
// bus.
static wires_t ending_of(const i2c_decoder_t *decoder, uint64_t end_ns) {
    wires_t wires = wires_until(decoder, end_ns);
    const uint64_t scl_low_ns = decoder->scl ? 0 : end_ns - decoder->scl_since_ns;
    const uint64_t sda_low_ns = decoder->sda ? 0 : end_ns - decoder->sda_since_ns;
    if (scl_low_ns / 2 > sda_low_ns) {
        wires.state = WIRES_SCL_LOW;
        wires.since_ns = decoder->scl_since_ns;
    } else if (sda_low_ns / 2 > scl_low_ns) {
        wires.state = WIRES_SDA_LOW;
        wires.since_ns = decoder->sda_since_ns;
    }
    return wires;
}

void decoder_finish(i2c_decoder_t *decoder, uint64_t time_ns) {
    input_evidence_t *evidence = evidence_of(decoder);
    if (decoder->bit_count == 8) {
        decoder_byte(decoder, time_ns, ACK_CUT_OFF);
    }
    if (decoder->in_transfer) {
        trace_warn(decoder->trace, 0, "the capture ends in the middle of transfer %u",
                   decoder->transfers);
    }
    if (evidence->broken_bytes.count > 0) {
        trace_warn(
            decoder->trace, 0,
            "%u %s interrupted by a START or STOP; unless the bus really did that, the capture has "
            "glitches or was sampled too slowly (use at least 4 samples per clock period), or "
            "--scl and --sda are swapped",
            evidence->broken_bytes.count,
            evidence->broken_bytes.count == 1 ? "byte was" : "bytes were");
    }
    if (decoder->has_started) {
        evidence->ending = ending_of(decoder, time_ns);
    }
    trace_emit(decoder->trace, EVENT_WAIT, time_ns, decoder_line(decoder));
}
