// Holds what a capture shows of the real chip against the model: the bytes that it sent, and INTB.
#include "sim/diagnosis/checker.h"

enum { READ_DIFFERS, INTB_DIFFERS };

static const rule_t RULES[] = {
    [READ_DIFFERS] = {"read-differs", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_NEEDS_START,
                      .effect = "The board has a fault, or is31sim has.",
                      .fix = "Check the board, then docs/assumptions.md.",
                      .source = "Reading operation"},
    [INTB_DIFFERS] = {"intb-differs", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_NEEDS_START,
                      .effect = "There is a fault, or just an oscillator that is fast or slow.",
                      .fix = "Give the chip's clock error, as in clock=+2%.",
                      .source = "Interrupt control"},
};

typedef struct {
    bool has_intb, intb; // as captured
} state_t;
BUS_STATE_IS(state_t);

// A read of what a datasheet leaves open proves nothing.
static void on_read(const inspection_t *at, const access_t *access, const byte_event_t *byte) {
    const register_bits_t bits = {access->page, access->reg, UINT8_MAX};
    const bool is_random = access->page < MAX_PAGES && access->reg < FIRST_COMMON &&
                           chip_family(at->chip)->map->pages[access->page].random &&
                           !was_written(at, bits);
    if (byte->captured && access->outcome == ACCESS_READ && access->role != ROLE_RESERVED &&
        !is_random && byte->value != access->value) {
        report(at, &RULES[READ_DIFFERS], at->now,
               "register %02Xh of page %u read %02Xh, where the model gives %02Xh", access->reg,
               access->page, byte->value, access->value);
    }
}

// The chips' INTB pins are taken to be wired together. The read that raises INTB is seen only at
// its last clock, after the edge, so the pin is not judged inside a transfer.
static void compare_intb(const inspection_t *at) {
    const state_t *state = at->bus_state;
    const sim_t *sim = at->sim;
    if (state->has_intb && sim->addressed == NO_CHIP && sim->board->chip_count > 0 &&
        sim_intb(sim) != state->intb) {
        finding_t finding = new_finding(at, &RULES[INTB_DIFFERS], at->now,
                                        "the real INTB is %s, and the model's is not",
                                        state->intb ? "high" : "low");
        finding.address = sim->board->chips[0].address;
        emit(at, &finding);
    }
}

static void on_message(const inspection_t *at, const message_t *message) {
    (void)message;
    compare_intb(at);
}

// The call for the first chip stands for them all.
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

const checker_t REAL_CHIP_CHECKER = {RULES_OF(RULES), .on_read = on_read, .on_message = on_message,
                                     .on_foreign_message = on_message, .on_pin = on_pin};
