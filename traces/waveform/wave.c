#include "traces/waveform/wave.h"

#include "traces/waveform/bus_choice.h"
#include "traces/waveform/pin_choice.h"

void wave_open(wave_t *wave, trace_t *trace, const wave_reader_t *reader) {
    wave->trace = wave->channels.trace = trace;
    wave->reader = reader;
    wave->measures = trace_options(trace)->measure_timing;
    trace_describe(trace)->is_waveform = true;
    trace_describe(trace)->evidence =
        (input_evidence_t){.counts_transfers = true, .sdb = BASIS_ASSUMED};
    if (reader->uses_source) {
        source_keep(trace_source(trace));
    }
}

static uint64_t channels_for(const channels_t *channels, role_t role) {
    const uint64_t chosen = channels_ranked(channels, role, RANK_CHOSEN);
    return chosen != 0 ? chosen : channels->present;
}

bool wave_begin(wave_t *wave) {
    const channels_t *channels = &wave->channels;
    const bool is_endless = wave->reader->uses_source && trace_info(wave->trace)->is_pipe;
    const uint64_t clocks = channels_for(channels, ROLE_SCL);
    const uint64_t datas = channels_for(channels, ROLE_SDA);
    const uint64_t named = channels_ranked(channels, ROLE_SCL, RANK_WORD) |
                           channels_ranked(channels, ROLE_SDA, RANK_WORD);
    survey_begin(&wave->survey, (survey_plan_t){.clocks = clocks,
                                                .datas = datas,
                                                .kept = is_endless ? UINT64_MAX : named,
                                                .stops_at_first_bus =
                                                    is_endless && trace_options(wave->trace)->live,
                                                .is_endless = is_endless});
    wave->watched = wave->survey.watched;
    return channels_check_options(channels);
}

void wave_assume_times(wave_t *wave) {
    input_evidence_t *evidence = &trace_describe(wave->trace)->evidence;
    evidence->times = evidence->speed = BASIS_ASSUMED;
    wave->measures = false;
}

void wave_report_pins(wave_t *wave, uint64_t time_ns, uint64_t changed) {
    for (chip_pin_t pin = PIN_SDB; pin <= PIN_INTB; pin++) {
        if (changed & wave->pins[pin]) {
            trace_emit(wave->trace, EVENT_PIN, time_ns, decoder_line(&wave->decoder))->pin =
                (pin_event_t){.pin = pin,
                              .address = ANY_CHIP,
                              .level = (wave->levels & wave->pins[pin]) != 0};
        }
    }
}

// Takes the channels' levels when they are not to be decoded as edges. That is so for all levels
// during the first pass, which only searches for SCL and SDA. In the second pass, it is so for the
// first levels of the capture and the first after a gap, which only set the decoder's initial
// state.
void wave_take_first(wave_t *wave, uint64_t time_ns, uint64_t levels) {
    if (!wave->is_decoding) {
        survey_feed(&wave->survey, time_ns, levels);
        wave->watched = wave->survey.is_done ? 0 : wave->survey.watched;
        return;
    }
    if (wave->is_in_gap) {
        decoder_gap(&wave->decoder, wave->held_ns);
        trace_warn(wave->trace, 0,
                   "the capture has no samples from %.6f s to %.6f s, so traffic may be missing",
                   (double)wave->held_ns / NS_PER_S, (double)time_ns / NS_PER_S);
    }
    wave->has_levels = true;
    wave->is_in_gap = false;
    wave->levels = wave->held_levels = levels;
    wave->held_ns = time_ns;
    wave->stopwatch = (stopwatch_t){0};
    decoder_start(&wave->decoder, time_ns, (levels >> wave->scl) & 1, (levels >> wave->sda) & 1);
    wave_report_pins(wave, time_ns, wave->all_pins);
}

static void release_held_change(wave_t *wave) {
    if (wave->filters && wave->has_levels) {
        wave_decode(wave, wave->held_ns, wave->held_levels);
    }
}

// Tries to decode 64 changes at once as bit planes. A 65th change must follow them. Returns false
// if they include a spike, a long pause, a change of a pin or a new shortest interval, and so must
// be fed one at a time.
static bool feed_planes(wave_t *wave, const change_t *changes) {
    const uint64_t scl = channel_bit(wave->scl);
    const uint64_t sda = channel_bit(wave->sda);
    const uint64_t shortest_ns = wave->filters ? SPIKE_NS : 0;
    planes_t planes = {.changes = changes};
    uint64_t changed = wave->filters ? wave->held_levels ^ wave->levels : 0;
    // The longest interval, minus shortest_ns. An interval that is too short wraps round to a huge
    // value, so one test catches both extremes.
    uint64_t longest_ns = 0;
    for (int i = PLANE_SAMPLES - 1; i >= 0; i--) {
        const uint64_t span_ns = changes[i + 1].time_ns - changes[i].time_ns - shortest_ns;
        longest_ns = span_ns > longest_ns ? span_ns : longest_ns;
        changed |= changes[i].levels ^ wave->levels;
        planes.scl = 2 * planes.scl + ((changes[i].levels & scl) != 0);
        planes.sda = 2 * planes.sda + ((changes[i].levels & sda) != 0);
    }
    if (longest_ns >= LEAST_HOLD_NS - shortest_ns || (changed & wave->all_pins) != 0 ||
        changes[0].time_ns - wave->held_ns < shortest_ns) {
        return false;
    }
    release_held_change(wave);
    if (!wave_decode_planes(wave, &planes)) {
        return false;
    }
    wave->levels = wave->held_levels = changes[PLANE_SAMPLES - 1].levels & wave->watched;
    wave->held_ns = changes[PLANE_SAMPLES - 1].time_ns;
    return true;
}

void wave_feed_all(wave_t *wave, const change_t *changes, size_t count) {
    while (count > 0) {
        const size_t taken = count < PLANE_SAMPLES ? count : PLANE_SAMPLES;
        if (count == taken || !wave->has_levels || !feed_planes(wave, changes)) {
            for (size_t i = 0; i < taken; i++) {
                wave_feed(wave, changes[i].time_ns, changes[i].levels);
            }
        }
        changes += taken;
        count -= taken;
    }
}

// The gap is not reported until levels arrive again. If they never do, this is simply the end of
// the capture.
void wave_gap(wave_t *wave, uint64_t time_ns) {
    if (!wave->is_decoding) {
        survey_break_off(&wave->survey);
    } else if (wave->has_levels) {
        release_held_change(wave);
        wave->has_levels = false;
        wave->is_in_gap = true;
        wave->held_ns = time_ns;
    }
}

static void rewind_input(wave_t *wave) {
    wave->now_ns = 0;
    if (wave->reader->uses_source) {
        source_rewind(trace_source(wave->trace));
    }
    wave->reader->rewind(wave);
}

static void start_decoding(wave_t *wave, bus_choice_t choice) {
    const bus_survey_t *survey = &wave->survey;
    const uint64_t bus = channel_bit(choice.scl) | channel_bit(choice.sda);
    for (chip_pin_t pin = PIN_SDB; pin <= PIN_INTB; pin++) {
        wave->pins[pin] = choose_pin(&wave->channels, pin, bus);
        wave->all_pins |= wave->pins[pin];
    }
    if (wave->pins[PIN_SDB] != 0) {
        trace_describe(wave->trace)->evidence.sdb = BASIS_RECORDED;
    }
    wave->is_decoding = true;
    wave->scl = choice.scl;
    wave->sda = choice.sda;
    wave->watched = bus | wave->all_pins;
    wave->decoder.trace = wave->trace;
    // Do not filter spikes if most of SCL's pulses are very short. A testbench may run its bus so
    // fast that the filter would remove every clock.
    const channel_record_t *scl = &survey->channels[choice.scl];
    wave->filters = wave->sample_ns < (double)SPIKE_NS && 2 * scl->brief < scl->measured;
    if ((wave->watched & ~(survey->plan.clocks | survey->plan.datas)) == 0) {
        wave->quiet_until_ns = survey->change_ns;
        for (uint64_t left = wave->watched & survey->moved; left != 0; left &= left - 1) {
            const uint64_t first_ns = survey->channels[first_channel(left)].first_ns;
            wave->quiet_until_ns =
                first_ns < wave->quiet_until_ns ? first_ns : wave->quiet_until_ns;
        }
    }
}

// Ends the search for the bus, and rewinds the input for decoding. If an error in the input ended
// the search, the error is postponed, so that the traffic before it is still decoded.
static bool end_survey(wave_t *wave) {
    bus_survey_t *survey = &wave->survey;
    const bool is_damaged = trace_postpone_failure(wave->trace);
    survey_break_off(survey);
    const bus_choice_t choice = choose_bus(&wave->channels, survey);
    survey_plan_t plan = survey->plan;
    if (!choice.is_bus && survey->watched != (plan.clocks | plan.datas)) {
        // Search again without dropping any channel, because the bus may be on one that was noisy
        // at first.
        plan.kept = UINT64_MAX;
        memset(survey, 0, sizeof *survey);
        survey_begin(survey, plan);
        wave->watched = survey->watched;
    } else if ((is_damaged && !choice.is_bus && !choice.is_named) ||
               !report_bus_choice(&wave->channels, survey, choice)) {
        return false;
    } else {
        start_decoding(wave, choice);
    }
    rewind_input(wave);
    return true;
}

bool wave_step(trace_t *trace, void *state) {
    wave_t *wave = state;
    const bool goes_on = wave->reader->read(wave) && trace_error(trace) == NULL;
    if (!wave->is_decoding) {
        const bus_survey_t *survey = &wave->survey;
        return (goes_on && wave->watched != 0 && wave->now_ns <= survey->last_ns) ||
               end_survey(wave);
    }
    if (!goes_on && trace_error(trace) == NULL) {
        release_held_change(wave);
        decoder_finish(&wave->decoder, wave->is_in_gap ? wave->held_ns : wave->now_ns);
    }
    return goes_on;
}
