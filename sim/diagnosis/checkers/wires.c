// The levels of SCL and SDA in a waveform, outside its transfers.
#include "sim/diagnosis/checker.h"

enum { BUS_STUCK, BUS_IDLE };

static const rule_t RULES[] = {
    [BUS_STUCK] = {"bus-stuck", LAYER_BUS, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_DESPITE_GAPS,
                   .effect = "No transfer can start while a line is low.",
                   .fix =
                       "Check the pull-up resistors and the wiring, and whether a device holds the "
                       "line.",
                   .source = "I2C interface"},
    [BUS_IDLE] = {"bus-idle", LAYER_BUS, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_DESPITE_GAPS,
                  .effect = "No chip can have been set up in that time.",
                  .fix = "Check that the processor runs, that it uses these two pins, and that the "
                         "capture covers its start.",
                  .source = "I2C interface"},
};

// SMBus takes a line that is low for this long to have hung.
#define STUCK_NS (25 * NS_PER_MS)

static const char *const LOW_LINES[] = {
    [WIRES_SCL_LOW] = "SCL is", [WIRES_SDA_LOW] = "SDA is", [WIRES_BOTH_LOW] = "SCL and SDA are"};

static origin_t start_of(const wires_t *wires) {
    return (origin_t){wires->since_ns, wires->line};
}

static uint64_t length_of(const wires_t *wires) {
    return wires->until_ns - wires->since_ns;
}

// A bus that moved again may only have slept.
static void judge_longest_hold(const inspection_t *at) {
    const wires_t *hold = &at->evidence->input.longest_hold;
    if (length_of(hold) >= STUCK_NS) {
        finding_t finding = new_finding(
            at, &RULES[BUS_STUCK], start_of(hold), "%s low for %s, and then the bus moves again",
            LOW_LINES[hold->state], phrase_duration(length_of(hold)).text);
        finding.severity = SEVERITY_NOTE;
        emit(at, &finding);
    }
}

// With both lines low after some traffic, the power was probably switched off.
static void report_stuck_end(const inspection_t *at, const wires_t *end, bool is_silent) {
    finding_t finding =
        new_finding(at, &RULES[BUS_STUCK], start_of(end), "%s low for the last %s of the capture%s",
                    LOW_LINES[end->state], phrase_duration(length_of(end)).text,
                    is_silent ? ", and no transfer was made" : "");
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
