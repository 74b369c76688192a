// Checks for bytes that a chip did not acknowledge, either because its IICRST pin was high or
// because the real chip in a capture behaved differently from the model.
#include "sim/diagnosis/checker.h"

enum { IICRST_HIGH, ACK_DIFFERS };

static const rule_t RULES[] = {
    [IICRST_HIGH] = {"iicrst-high", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_EXPLAINS,
                     .meaning = "A chip is addressed while its IICRST pin is high.",
                     .effect = "The chip did not acknowledge these transfers, so they were lost.",
                     .fix = "Keep the IICRST pin low. To reset the I2C interface, pulse the pin "
                            "only between transfers.",
                     .source = "datasheet, I2C reset", .loss = LOSS_IICRST},
    [ACK_DIFFERS] = {"ack-differs", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP,
                     .meaning = "The real chip and the simulated chip acknowledge different bytes.",
                     .effect = "The simulation follows the capture, so a byte that the real chip "
                               "did not acknowledge had no effect.",
                     .fix = "Check the chip's supply and the wiring of the bus. Make the firmware "
                            "repeat any transfer that is not acknowledged.",
                     .source = "datasheet, I2C interface", .loss = LOSS_NACK},
};

// An address that is not acknowledged is ignored until the chip has answered once, because the
// firmware may be waiting for the chip to start.
static void on_answer(const inspection_t *at, const event_t *event, const effect_t *effect) {
    const bool is_address = event->kind == EVENT_ADDRESS;
    if (is_address && at->chip->iicrst) {
        finding_t finding = new_finding(at, &RULES[IICRST_HIGH], at->now,
                                        "the chip was addressed while its IICRST pin was high, "
                                        "which holds its I2C interface in reset");
        finding.lost.is_everything = true;
        emit(at, &finding);
    }
    if (event->byte.injected) {
        return;
    }
    if (event->byte.ack == ACK_GIVEN && !effect->ack && (is_address || at->bus->message.answered)) {
        report(at, &RULES[ACK_DIFFERS], at->now,
               "the real chip acknowledged a byte that the simulated chip does not acknowledge");
    } else if (event->byte.ack == ACK_REFUSED && effect->ack && !is_address) {
        report(at, &RULES[ACK_DIFFERS], at->now, "the real chip did not acknowledge a data byte");
    } else if (event->byte.ack == ACK_REFUSED && effect->ack && has_happened(at->facts->answered)) {
        report(at, &RULES[ACK_DIFFERS], at->now,
               "the real chip did not acknowledge its address, so that transfer was lost");
    }
}

const checker_t REFUSALS_CHECKER = {RULES_OF(RULES), .on_answer = on_answer};
