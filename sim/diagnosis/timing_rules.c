// Time on the bus: the chip's limits, stalls, and how long the bus was in use.
#include "sim/diagnosis/layers.h"

// Traffic with gaps shorter than this is one run, during which blocking firmware does nothing else.
#define RUN_GAP_NS NS_PER_MS

// A wait inside a message is a stall if it is this long, and far longer than a byte takes.
#define STALL_NS (25 * NS_PER_MS)
enum { STALL_BYTES = 20 };

static void note_wait(diagnosis_t *diagnosis, const event_t *event, uint64_t wait_ns) {
    bus_record_t *bus = &diagnosis->bus;
    if (event->kind == EVENT_WRITE &&
        (wait_ns < bus->shortest_byte_ns || bus->shortest_byte_ns == 0)) {
        bus->shortest_byte_ns = wait_ns;
    }
    if (wait_ns >= STALL_NS) {
        const origin_t start = event->kind == EVENT_ADDRESS ? (origin_t){bus->last_ns, event->line}
                                                            : diagnosis->message.start;
        if (wait_ns > bus->stall.ns) {
            bus->stall = (span_t){start, wait_ns};
            bus->stalled_address =
                event->kind == EVENT_ADDRESS ? event->byte.value >> 1 : diagnosis->message.address;
        }
    }
    if (bus->stall.ns > 0 && event->kind != EVENT_ADDRESS &&
        diagnosis->message.start.time_ns == bus->stall.start.time_ns) {
        bus->stalled_ns = event->time_ns - bus->stall.start.time_ns;
    }
}

void note_bus_time(diagnosis_t *diagnosis, const event_t *event, const effect_t *effect) {
    bus_record_t *bus = &diagnosis->bus;
    if (event->kind == EVENT_ADDRESS) {
        const uint64_t start_ns = event->byte.start_ns;
        if (!has_happened(bus->run_start) || start_ns >= bus->run_end_ns + RUN_GAP_NS ||
            diagnosis->message.chip == NO_CHIP) {
            bus->run_start = (origin_t){start_ns, event->line};
        }
        bus->last_ns = event->byte.repeated ? bus->last_ns : start_ns;
    }
    const uint64_t wait_ns = event->time_ns - sooner(bus->last_ns, event->time_ns);
    if (effect->chip != NO_CHIP) {
        note_wait(diagnosis, event, wait_ns);
        bus->run_end_ns = event->time_ns;
        if (event->time_ns - bus->run_start.time_ns > bus->longest_run.ns) {
            bus->longest_run = (span_t){bus->run_start, event->time_ns - bus->run_start.time_ns};
        }
    }
    bus->busy_ns += wait_ns;
    bus->last_ns = event->time_ns;
}

// A sample's worth of doubt is allowed.
static void judge_limits(const inspection_t *at) {
    static const char *const NAMES[TIMING_COUNT] = {"clock period",
                                                    "clock low time (t_LOW)",
                                                    "clock high time (t_HIGH)",
                                                    "bus free time (t_BUF)",
                                                    "START hold time (t_HD,STA)",
                                                    "START or STOP setup time (t_SU)",
                                                    "data setup time (t_SU,DAT)"};
    const i2c_limits_t *limits = &chip_family(at->chip)->limits->i2c;
    const uint16_t least_ns[TIMING_COUNT] = {limits->period,  limits->t_low,    limits->t_high,
                                             limits->t_buf,   limits->t_hd_sta, limits->t_su,
                                             limits->t_su_dat};
    const bus_timing_t *timing = &at->diagnosis->evidence.timing;
    for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
        const uint64_t ns = timing->shortest_ns[kind];
        if (timing->line[kind] == 0 || ns + timing->resolution_ns >= least_ns[kind]) {
            continue;
        }
        finding_t *finding = report(at, &RULES[RULE_I2C_TIMING], (origin_t){0, timing->line[kind]},
                                    "the %s is as short as %u ns, under the least of %u ns",
                                    NAMES[kind], (unsigned)ns, least_ns[kind]);
        if (kind == TIMING_PERIOD && ns > 0) {
            APPEND(finding->message, ": %.0f kHz, where the part takes %.0f kHz", 1e6 / (double)ns,
                   1e6 / least_ns[kind]);
        }
    }
}

void judge_timing(const inspection_t *at) {
    const bus_record_t *bus = &at->diagnosis->bus;
    const input_evidence_t *input = &at->diagnosis->evidence.input;
    if (input->speed == BASIS_RECORDED && bus->addresses[at->config->address].tries > 0) {
        judge_limits(at);
    }
    if (input->times == BASIS_RECORDED && input->message_ends == BASIS_RECORDED &&
        bus->stall.ns > STALL_BYTES * bus->shortest_byte_ns &&
        bus->stalled_address == at->config->address) {
        report(
            at, &RULES[RULE_BUS_STALL], bus->stall.start,
            "this transfer stalled: it took %s, where a byte usually takes %s",
            phrase_duration(bus->stalled_ns > bus->stall.ns ? bus->stalled_ns : bus->stall.ns).text,
            phrase_duration(bus->shortest_byte_ns).text);
    }
}
