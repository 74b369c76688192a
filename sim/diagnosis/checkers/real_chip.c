// Compares the real chip in a capture with the simulated chip: the bytes that it returned in reads,
// and the level of its INTB pin.
#include "sim/diagnosis/checker.h"

enum { READ_DIFFERS, INTB_DIFFERS };

static const rule_t RULES[] = {
    [READ_DIFFERS] =
        {"read-differs", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_NEEDS_START,
         .meaning = "The real chip returns a different byte from the simulated chip.",
         .effect = "Either the real board has a fault, or is31sim models this register wrongly.",
         .fix = "Check the board for faults, such as open or shorted LEDs. Then see whether "
                "docs/assumptions.md lists an assumption about this register.",
         .source = "datasheet, Reading operation"},
    [INTB_DIFFERS] = {"intb-differs", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_NEEDS_START,
                      .meaning = "The real INTB pin has a different level from the simulated pin.",
                      .effect = "The real chip's oscillator may simply be fast or slow. Otherwise "
                                "the board or the model has a fault.",
                      .fix = "If INTB changes only a little early or late, set the chip's clock "
                             "error with a chip key such as clock=+2%.",
                      .source = "datasheet, Interrupt control"},
};

typedef struct {
    bool has_intb, intb; // whether the capture has an INTB channel, and its present level
} state_t;

// Compares a byte that the real chip returned with the model's. Reserved registers and unwritten
// random RAM are skipped, because the datasheet does not define their values.
static void on_read(const inspection_t *at, const access_t *access, const byte_event_t *byte) {
    const register_bits_t bits = {access->page, access->reg, UINT8_MAX};
    const bool is_random = access->page < MAX_PAGES && access->reg < FIRST_COMMON &&
                           chip_family(at->chip)->map->pages[access->page].random &&
                           !was_written(at, bits);
    if (byte->captured && access->outcome == ACCESS_READ && access->role != ROLE_RESERVED &&
        !is_random && byte->value != access->value) {
        report(at, &RULES[READ_DIFFERS], at->now,
               "the real chip returned %02Xh from register %02Xh on page %u, but the simulated "
               "chip returns %02Xh",
               byte->value, access->reg, access->page, access->value);
    }
}

// Compares the captured INTB with the model's, assuming that the INTB pins of all the chips are
// wired together. Nothing is compared during a transfer, because the two may then differ briefly.
// When a read clears an interrupt, the real chip releases INTB before the byte's last clock pulse,
// but the model sees the read only at that pulse.
static void compare_intb(const inspection_t *at) {
    const state_t *state = at->bus_state;
    const sim_t *sim = at->sim;
    if (state->has_intb && sim->addressed == NO_CHIP && sim->board->chip_count > 0 &&
        sim_intb(sim) != state->intb) {
        finding_t finding = new_finding(at, &RULES[INTB_DIFFERS], at->now,
                                        "the real INTB pin is %s, but the simulated one is %s",
                                        state->intb ? "high" : "low", state->intb ? "low" : "high");
        finding.address = sim->board->chips[0].address;
        emit(at, &finding);
    }
}

static void on_message(const inspection_t *at, const message_t *message) {
    (void)message;
    compare_intb(at);
}

// This callback runs once for each chip, but there is only one INTB wire, so it is compared only in
// the call for the first chip.
static void on_pin(const inspection_t *at, const event_t *event) {
    state_t *state = at->bus_state;
    const bool is_intb = event->kind == EVENT_PIN && event->pin.pin == PIN_INTB;
    if (is_intb) {
        *state = (state_t){true, event->pin.level};
    }
    if (at->index == 0 && (is_intb || event->kind == EVENT_WAIT)) {
        compare_intb(at);
    }
}

const checker_t REAL_CHIP_CHECKER = {
    RULES_OF(RULES),          .bus_state_size = sizeof(state_t), .on_read = on_read,
    .on_message = on_message, .on_foreign_message = on_message,  .on_pin = on_pin};
