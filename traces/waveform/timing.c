#include "traces/waveform/timing.h"

static void measure(stopwatch_t *watch, const i2c_decoder_t *decoder, timing_kind_t kind,
                    uint64_t from_ns, uint64_t to_ns) {
    bus_timing_t *timing = &trace_describe(decoder->trace)->timing;
    if (from_ns != 0 && (timing->line[kind] == 0 || to_ns - from_ns < timing->shortest_ns[kind])) {
        timing->shortest_ns[kind] = to_ns - from_ns;
        timing->line[kind] = decoder->transfers + !decoder->in_transfer;
        watch->filter.is_ready = false;
    }
}

static void refine_resolution(stopwatch_t *watch, bus_timing_t *timing, uint64_t interval_ns) {
    const uint64_t refined_ns = refined_resolution(timing->resolution_ns, interval_ns);
    if (refined_ns != timing->resolution_ns) {
        timing->resolution_ns = refined_ns;
        watch->filter.is_ready = false;
    }
}

void stopwatch_feed(stopwatch_t *watch, const i2c_decoder_t *decoder, uint64_t time_ns, bool scl,
                    bool sda) {
    edge_times_t *last = &watch->last;
    if (last->change_ns != 0) {
        refine_resolution(watch, &trace_describe(decoder->trace)->timing,
                          time_ns - last->change_ns);
    }
    last->change_ns = time_ns;
    const bool is_condition = scl && decoder->scl && sda != decoder->sda;
    last->data_ns = sda != decoder->sda && !is_condition ? time_ns : last->data_ns;
    if (is_condition) {
        measure(watch, decoder, TIMING_SETUP, decoder->in_message ? last->rise_ns : 0, time_ns);
        measure(watch, decoder, TIMING_BUF, sda || decoder->in_message ? 0 : last->stop_ns,
                time_ns);
        *last = edges_after_condition(time_ns, sda);
    } else if (decoder->in_message && scl && !decoder->scl) {
        measure(watch, decoder, TIMING_PERIOD, last->rise_ns, time_ns);
        measure(watch, decoder, TIMING_LOW, last->fall_ns, time_ns);
        measure(watch, decoder, TIMING_SU_DAT, last->data_ns, time_ns);
        last->rise_ns = time_ns;
    } else if (decoder->in_message && !scl && decoder->scl) {
        measure(watch, decoder, TIMING_HIGH, last->rise_ns, time_ns);
        measure(watch, decoder, TIMING_HD_STA, last->start_ns, time_ns);
        last->fall_ns = time_ns;
    }
}
