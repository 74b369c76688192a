// Checks the timing of the bus against the chip's limits, and looks for transfers that stall.
#include "sim/diagnosis/checker.h"

enum { I2C_TIMING, BUS_STALL };

static const rule_t RULES[] = {
    [I2C_TIMING] = {"i2c-timing", LAYER_BUS, SEVERITY_WARNING, TRAIT_EXPLAINS,
                    .meaning = "The clock period or another bus time is below the part's minimum.",
                    .effect = "A real chip may miss bits, or read them wrongly.",
                    .fix = "Lower the I2C clock frequency in the firmware.",
                    .source = "datasheet, Digital input switching characteristics"},
    [BUS_STALL] = {"bus-stall", LAYER_BUS, SEVERITY_WARNING, 0,
                   .meaning = "A message to an LED driver pauses for a long time.",
                   .effect = "Nothing else could use the bus during that time. The LED driver is "
                             "not the cause, because it never stretches the clock.",
                   .fix = "Find out what held SCL low, or what interrupted the firmware in the "
                          "middle of the transfer.",
                   .source = "datasheet, I2C interface"},
};

// A wait inside a message is a stall only if it lasts at least STALL_NS, and also longer than this
// many bytes would take.
enum { STALL_BYTES = 20 };

// Reports each bus time that is below the part's minimum. A time that is short by no more than one
// sample period is accepted, because the capture cannot measure it more exactly.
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
    const bus_timing_t *timing = &at->evidence->timing;
    for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
        const uint64_t ns = timing->shortest_ns[kind];
        if (timing->line[kind] == 0 || ns + timing->resolution_ns >= least_ns[kind]) {
            continue;
        }
        finding_t finding =
            new_finding(at, &RULES[I2C_TIMING], (origin_t){0, timing->line[kind]},
                        "the %s is as short as %u ns, but the part needs at least %u ns",
                        NAMES[kind], (unsigned)ns, least_ns[kind]);
        if (kind == TIMING_PERIOD && ns > 0) {
            APPEND(finding.message,
                   ": the clock runs at %.0f kHz, and the part's limit is %.0f kHz",
                   1e6 / (double)ns, 1e6 / least_ns[kind]);
        }
        emit(at, &finding);
    }
}

// Reports the longest stall. It is a warning only if it lasts at least LONG_PAUSE_NS, because a
// half-drawn picture is not noticed for a shorter time.
static void judge_stall(const inspection_t *at) {
    const bus_facts_t *bus = at->bus;
    const span_t *wait = &bus->longest_wait;
    if (wait->ns < STALL_NS || wait->ns <= STALL_BYTES * bus->shortest_byte_ns ||
        bus->waiting_address != at->config->address) {
        return;
    }
    const uint64_t ns = bus->waiting_message_ns > wait->ns ? bus->waiting_message_ns : wait->ns;
    finding_t finding =
        new_finding(at, &RULES[BUS_STALL], wait->start,
                    "this transfer stalled: it took %s, although a byte usually takes only %s",
                    phrase_duration(ns).text, phrase_duration(bus->shortest_byte_ns).text);
    finding.severity = ns >= LONG_PAUSE_NS ? SEVERITY_WARNING : SEVERITY_NOTE;
    emit(at, &finding);
}

static void judge_chip(const inspection_t *at) {
    const input_evidence_t *input = &at->evidence->input;
    if (input->speed == BASIS_RECORDED && at->bus->addresses[at->config->address].tries > 0) {
        judge_limits(at);
    }
    if (input->times == BASIS_RECORDED && input->message_ends == BASIS_RECORDED) {
        judge_stall(at);
    }
}

const checker_t TIMING_CHECKER = {RULES_OF(RULES), .judge_chip = judge_chip};
