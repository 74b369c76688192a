// Checks the levels of SCL and SDA between the transfers of a waveform, to find a bus that is stuck
// low or never used.
#include "sim/diagnosis/checker.h"

enum { BUS_STUCK, BUS_IDLE };

static const rule_t RULES[] = {
    [BUS_STUCK] = {"bus-stuck", LAYER_BUS, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_DESPITE_GAPS,
                   .meaning = "SCL or SDA stays low.",
                   .effect = "No transfer can start while SCL or SDA is low.",
                   .fix = "Check the pull-up resistors and the wiring of the bus, and whether some "
                          "device is holding the wire low.",
                   .source = "datasheet, I2C interface"},
    [BUS_IDLE] = {"bus-idle", LAYER_BUS, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_DESPITE_GAPS,
                  .meaning = "SCL and SDA are high for the whole of a waveform.",
                  .effect = "No chip can have been set up during the capture.",
                  .fix = "Check that the processor is running, that the probes are on the pins it "
                         "uses for I2C, and that the capture includes its start-up.",
                  .source = "datasheet, I2C interface"},
};

// A wire that is low for this long is treated as stuck. The value is SMBus's timeout.
#define STUCK_NS (25 * NS_PER_MS)

static const char *const LOW_WIRES[] = {
    [WIRES_SCL_LOW] = "SCL is", [WIRES_SDA_LOW] = "SDA is", [WIRES_BOTH_LOW] = "SCL and SDA are"};

static origin_t start_of(const wires_t *wires) {
    return (origin_t){wires->since_ns, wires->line};
}

static uint64_t length_of(const wires_t *wires) {
    return wires->until_ns - wires->since_ns;
}

// Reports the longest time for which a wire was low. It is only a note, because the bus recovered,
// and so the board may just have been asleep.
static void judge_longest_hold(const inspection_t *at) {
    const wires_t *hold = &at->evidence->input.longest_hold;
    if (length_of(hold) >= STUCK_NS) {
        finding_t finding =
            new_finding(at, &RULES[BUS_STUCK], start_of(hold),
                        "%s low for %s, after which the bus becomes active again",
                        LOW_WIRES[hold->state], phrase_duration(length_of(hold)).text);
        finding.severity = SEVERITY_NOTE;
        emit(at, &finding);
    }
}

// Reports a capture that ends with a wire low. If both wires go low after some traffic, the power
// was probably switched off, so that is only a note.
static void report_stuck_end(const inspection_t *at, const wires_t *end, bool is_silent) {
    finding_t finding =
        new_finding(at, &RULES[BUS_STUCK], start_of(end), "%s low for the last %s of the capture%s",
                    LOW_WIRES[end->state], phrase_duration(length_of(end)).text,
                    is_silent ? ", and the capture has no transfers" : "");
    if (end->state == WIRES_BOTH_LOW) {
        APPEND(finding.message, ": the bus has no power, or no pull-up resistors");
        finding.severity = is_silent ? SEVERITY_ERROR : SEVERITY_NOTE;
    }
    finding.lost.is_everything = is_silent;
    emit(at, &finding);
}

static void judge_bus(const inspection_t *at) {
    const wires_t *end = &at->evidence->input.ending;
    const bool is_silent = at->bus->transfers == 0;
    if (at->evidence->cut_short || end->state == WIRES_UNSEEN) {
        return;
    }
    if (end->state == WIRES_IDLE && is_silent && end->since_ns == 0) {
        finding_t finding = new_finding(
            at, &RULES[BUS_IDLE], start_of(end),
            "the bus is idle for all %s of the capture: the firmware never sent anything",
            phrase_duration(length_of(end)).text);
        finding.lost.is_everything = true;
        emit(at, &finding);
    } else if (end->state != WIRES_IDLE && (is_silent || length_of(end) >= STUCK_NS)) {
        report_stuck_end(at, end, is_silent);
    } else {
        judge_longest_hold(at);
    }
}

const checker_t WIRES_CHECKER = {RULES_OF(RULES), .judge_bus = judge_bus};
