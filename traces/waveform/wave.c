#include "traces/waveform/wave.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const LINE_NAMES[] = {"scl", "sda"};

static const char *chosen_name(const trace_t *trace, bus_line_t line) {
    return line == LINE_SCL ? trace_options(trace)->scl : trace_options(trace)->sda;
}

// "tb.dut.scl" goes by that, by "dut.scl" and by "scl".
static bool goes_by(text_t path, const char *name) {
    for (; path.length > 0; text_split(&path, '.')) {
        if (text_is(path, name)) {
            return true;
        }
    }
    return false;
}

// "PB2/SCL" and "i2c_scl" end in the word; "scl_oe" and "scl_fall" are derived from the line.
name_rank_t wave_rank(const trace_t *trace, text_t name, bus_line_t line) {
    const char *chosen = chosen_name(trace, line);
    if (chosen != NULL) {
        return goes_by(name, chosen) ? RANK_CHOSEN : RANK_NONE;
    }
    if (goes_by(name, LINE_NAMES[line])) {
        return RANK_EXACT;
    }
    while (text_has(name, ".")) {
        text_split(&name, '.');
    }
    while (name.length > 0 && !isalpha((unsigned char)name.at[name.length - 1])) {
        name.length--;
    }
    if (name.length >= 3 && text_is(text_after(name, name.length - 3), LINE_NAMES[line])) {
        return RANK_WORD;
    }
    return text_has(name, LINE_NAMES[line]) ? RANK_DERIVED : RANK_NONE;
}

void wave_name_channel(wave_t *wave, trace_t *trace, unsigned channel, text_t name) {
    channel_t *entry = &wave->channels[channel];
    bool better = !((wave->present >> channel) & 1);
    wave->present |= UINT64_C(1) << channel;
    for (bus_line_t line = LINE_SCL; line <= LINE_SDA; line++) {
        const name_rank_t rank = wave_rank(trace, name, line);
        if (rank > entry->rank[line]) {
            entry->rank[line] = rank;
            better = true;
        }
    }
    if (better) {
        snprintf(entry->name, sizeof entry->name, "%.*s", (int)name.length, name.at);
    }
}

static uint64_t named_as(const wave_t *wave, bus_line_t line) {
    uint64_t channels = 0;
    for (unsigned channel = 0; channel < MAX_CHANNELS; channel++) {
        channels |= (uint64_t)(wave->channels[channel].rank[line] != RANK_NONE) << channel;
    }
    return channels;
}

static bool refuse(const wave_t *wave, const char *cause) {
    char names[512] = "";
    for (unsigned channel = 0; channel < MAX_CHANNELS; channel++) {
        if ((wave->present >> channel) & 1) {
            snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                     names[0] != '\0' ? ", " : "", wave->channels[channel].name);
        }
    }
    return trace_fail(wave->trace, 0, 0, "%s; give --scl and --sda from its channels: %s", cause,
                      names[0] != '\0' ? names : "(it has none)");
}

// A name that several channels have could be any chip's, and is left alone.
static void find_pins(wave_t *wave) {
    static const char *const NAMES[] = {
        [PIN_SDB] = "sdb", [PIN_IICRST] = "iicrst", [PIN_INTB] = "intb"};
    for (pin_t pin = PIN_SDB; pin <= PIN_INTB; pin++) {
        uint64_t channels = 0;
        for (unsigned channel = 0; channel < MAX_CHANNELS; channel++) {
            channels |= (uint64_t)text_has(text_of(wave->channels[channel].name), NAMES[pin])
                        << channel;
        }
        if ((channels & (channels - 1)) != 0) {
            trace_warn(wave->trace, 0,
                       "several channels are named like %s, so none of them is used", NAMES[pin]);
        } else {
            wave->pins[pin] = channels;
            wave->all_pins |= channels;
        }
    }
}

void wave_report_pins(wave_t *wave, uint64_t changed) {
    const uint32_t transfer = wave->decoder.transfers + (wave->decoder.transfers == 0);
    for (pin_t pin = PIN_SDB; pin <= PIN_INTB; pin++) {
        if (changed & wave->pins[pin]) {
            trace_emit(wave->trace, EVENT_PIN, wave->latest.time_ns, transfer)->pin =
                (pin_event_t){.pin = pin,
                              .address = ANY_CHIP,
                              .level = (wave->latest.levels & wave->pins[pin]) != 0};
        }
    }
}

bool wave_begin(wave_t *wave, trace_t *trace) {
    wave->trace = trace;
    wave->measures = trace_options(trace)->measure_timing;
    trace_describe(trace)->is_waveform = true;
    trace_describe(trace)->evidence = (input_evidence_t){.sdb = BASIS_ASSUMED};
    for (bus_line_t line = LINE_SCL; line <= LINE_SDA; line++) {
        if (chosen_name(trace, line) != NULL && named_as(wave, line) == 0) {
            char cause[128];
            snprintf(cause, sizeof cause, "no channel is named '%s'", chosen_name(trace, line));
            return refuse(wave, cause);
        }
    }
    const uint64_t scl = named_as(wave, LINE_SCL);
    const uint64_t sda = named_as(wave, LINE_SDA);
    find_pins(wave);
    trace_describe(trace)->evidence.sdb = wave->pins[PIN_SDB] != 0 ? BASIS_RECORDED : BASIS_ASSUMED;
    wave->watched = scl != 0 && sda != 0 ? scl | sda | wave->all_pins : wave->present;
    return true;
}

// How much two channels behave like a bus: whole bytes between a START and the next condition
// count for it, acknowledged ones twice, and anything else between them against it.
static int64_t behaviour(const wave_t *wave, unsigned scl_channel, unsigned sda_channel) {
    int64_t score = 0;
    int64_t clocks = -1; // outside a message
    int64_t acks = 0;
    for (size_t i = 1; i < wave->held_count; i++) {
        const uint64_t levels = wave->held[i].levels;
        const uint64_t changed = levels ^ wave->held[i - 1].levels;
        const bool sda = (levels >> sda_channel) & 1;
        if (!((levels >> scl_channel) & 1)) {
            continue;
        }
        if ((changed >> scl_channel) & 1) {
            clocks += clocks >= 0;
            acks += clocks > 0 && clocks % 9 == 0 && !sda;
        } else if ((changed >> sda_channel) & 1) {
            score += clocks > 9 && clocks % 9 == 1 ? 2 * (clocks / 9 + acks) : -(clocks > 0);
            clocks = sda ? -1 : 0;
            acks = 0;
        }
    }
    return score + (score == 0 && clocks >= 18 && acks == clocks / 9); // one cut-off message
}

typedef struct {
    unsigned scl, sda;
    bool behaves;
    unsigned rank;
    int64_t score;
} pair_t;

static bool is_better(const pair_t *pair, const pair_t *best) {
    if (pair->behaves != best->behaves) {
        return pair->behaves;
    }
    return pair->rank != best->rank ? pair->rank > best->rank : pair->score > best->score;
}

static bool may_be(const wave_t *wave, unsigned channel, bus_line_t line) {
    return ((wave->watched >> channel) & 1) && (chosen_name(wave->trace, line) == NULL ||
                                                wave->channels[channel].rank[line] == RANK_CHOSEN);
}

static pair_t best_pair(const wave_t *wave) {
    uint64_t active = 0;
    for (size_t i = 1; i < wave->held_count; i++) {
        active |= wave->held[i].levels ^ wave->held[0].levels;
    }
    pair_t best = {.score = INT64_MIN};
    for (unsigned scl = 0; scl < MAX_CHANNELS; scl++) {
        for (unsigned sda = 0; sda < MAX_CHANNELS; sda++) {
            if (scl == sda || !may_be(wave, scl, LINE_SCL) || !may_be(wave, sda, LINE_SDA)) {
                continue;
            }
            pair_t pair = {.scl = scl, .sda = sda};
            pair.score = (active >> scl) & (active >> sda) & 1 ? behaviour(wave, scl, sda) : 0;
            pair.behaves = pair.score > 0;
            pair.rank = wave->channels[scl].rank[LINE_SCL] + wave->channels[sda].rank[LINE_SDA];
            best = is_better(&pair, &best) ? pair : best;
        }
    }
    return best;
}

// A testbench may run its bus so fast that every pulse would count as a spike.
static bool has_real_speed(const wave_t *wave) {
    int64_t balance = 0;
    uint64_t last_ns = 0;
    for (size_t i = 1; i < wave->held_count; i++) {
        if (((wave->held[i].levels ^ wave->held[i - 1].levels) >> wave->scl) & 1) {
            balance += wave->held[i].time_ns - last_ns > 2 * SPIKE_NS ? 1 : -1;
            last_ns = wave->held[i].time_ns;
        }
    }
    return balance > 0;
}

static void find_bus(wave_t *wave) {
    const pair_t pair = best_pair(wave);
    const channel_t *scl = &wave->channels[pair.scl];
    const channel_t *sda = &wave->channels[pair.sda];
    const bool named = pair.scl != pair.sda && scl->rank[LINE_SCL] != RANK_NONE &&
                       sda->rank[LINE_SDA] != RANK_NONE;
    if (!pair.behaves && !named) {
        refuse(wave, "no two channels are named SCL and SDA, or behave like an I2C bus");
        wave->held_count = 0;
        return;
    }
    if (!named) {
        trace_warn(wave->trace, 0,
                   "by how they behave, SCL is taken to be '%s' and SDA '%s'; --scl and --sda "
                   "settle it",
                   scl->name, sda->name);
    }
    wave->found = true;
    wave->scl = pair.scl;
    wave->sda = pair.sda;
    wave->watched = UINT64_C(1) << pair.scl | UINT64_C(1) << pair.sda | wave->all_pins;
    wave->filters = has_real_speed(wave);
    wave->latest = wave->held[0];
    wave->decoded_levels = wave->latest.levels ^ wave->all_pins; // so that each pin is reported
    wave->decoder = (decoder_t){.trace = wave->trace}; // with SCL low, no first sample is an edge
    for (size_t i = 1; i < wave->held_count; i++) {
        wave_decode(wave, wave->held[i].time_ns, wave->held[i].levels);
    }
}

// While nothing behaves like a bus yet, and no names vouch for one, the held changes are another
// signal's, and make room for later ones.
void wave_hold(wave_t *wave, uint64_t time_ns, uint64_t levels) {
    wave->held[wave->held_count++] = (change_t){time_ns, levels};
    if (wave->held_count < HELD_CHANGES) {
        return;
    }
    const pair_t pair = best_pair(wave);
    if (pair.behaves || (wave->channels[pair.scl].rank[LINE_SCL] != RANK_NONE &&
                         wave->channels[pair.sda].rank[LINE_SDA] != RANK_NONE)) {
        find_bus(wave);
    } else {
        wave->held_count = HELD_CHANGES / 2;
        memcpy(wave->held, wave->held + wave->held_count, wave->held_count * sizeof(change_t));
    }
}

bool wave_finish(wave_t *wave, uint64_t time_ns) {
    if (!wave->found) {
        find_bus(wave);
    }
    if (wave->found) {
        wave->filters = false;
        wave_decode(wave, time_ns, 0);
        decoder_finish(&wave->decoder, time_ns);
    }
    return false;
}
