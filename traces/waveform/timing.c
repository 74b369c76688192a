#include "traces/waveform/timing.h"

static void measure(const decoder_t *decoder, timing_kind_t kind, uint64_t from_ns,
                    uint64_t to_ns) {
    bus_timing_t *timing = &trace_describe(decoder->trace)->timing;
    if (from_ns != 0 && (timing->line[kind] == 0 || to_ns - from_ns < timing->shortest_ns[kind])) {
        timing->shortest_ns[kind] = to_ns - from_ns;
        timing->line[kind] = decoder->transfers + !decoder->in_transfer;
    }
}

// The sample period divides every interval, but for the rounding of times to whole ns, so a
// remainder that is more than that rounding is a better guess at it.
static void refine_resolution(bus_timing_t *timing, uint64_t interval_ns) {
    const uint64_t rest =
        timing->resolution_ns > 0 ? interval_ns % timing->resolution_ns : interval_ns;
    const uint64_t rounding =
        timing->resolution_ns > 0 ? interval_ns / timing->resolution_ns + 1 : 0;
    if (rest > rounding &&
        (timing->resolution_ns == 0 || timing->resolution_ns - rest > rounding)) {
        timing->resolution_ns = rest;
    }
}

void stopwatch_feed(stopwatch_t *watch, const decoder_t *decoder, uint64_t time_ns, bool scl,
                    bool sda) {
    if (watch->change_ns != 0) {
        refine_resolution(&trace_describe(decoder->trace)->timing, time_ns - watch->change_ns);
    }
    watch->change_ns = time_ns;
    const bool is_condition = scl && decoder->scl && sda != decoder->sda;
    watch->data_ns = sda != decoder->sda && !is_condition ? time_ns : watch->data_ns;
    if (is_condition) {
        measure(decoder, TIMING_SETUP, decoder->in_message ? watch->rise_ns : 0, time_ns);
        measure(decoder, TIMING_BUF, sda || decoder->in_message ? 0 : watch->stop_ns, time_ns);
        *watch = (stopwatch_t){
            .start_ns = sda ? 0 : time_ns, .stop_ns = sda ? time_ns : 0, .change_ns = time_ns};
    } else if (decoder->in_message && scl && !decoder->scl) {
        measure(decoder, TIMING_PERIOD, watch->rise_ns, time_ns);
        measure(decoder, TIMING_LOW, watch->fall_ns, time_ns);
        measure(decoder, TIMING_SU_DAT, watch->data_ns, time_ns);
        watch->rise_ns = time_ns;
    } else if (decoder->in_message && !scl && decoder->scl) {
        measure(decoder, TIMING_HIGH, watch->rise_ns, time_ns);
        measure(decoder, TIMING_HD_STA, watch->start_ns, time_ns);
        watch->fall_ns = time_ns;
    }
}
