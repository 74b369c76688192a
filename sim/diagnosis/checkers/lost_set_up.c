// Checks for a chip whose set-up was erased by a loss of power or a reset, and was not sent again.
#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/checkers/darkness.h"

enum { POWER_LOST, RESET_AFTER_SET_UP };

static const rule_t RULES[] = {
    [POWER_LOST] = {"power-lost", LAYER_BUS, SEVERITY_WARNING, TRAIT_EXPLAINS,
                    .meaning = "A chip loses its power, and is not set up again.",
                    .effect = "After a loss of power, a chip is back in shutdown and has lost the "
                              "contents of its registers.",
                    .fix = "Make the firmware repeat the whole set-up whenever the chip may have "
                           "lost power, for example when it starts to acknowledge again.",
                    .source = "datasheet, Power-on reset", .loss = LOSS_POWER},
    [RESET_AFTER_SET_UP] = {"reset-after-set-up", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
                            .meaning = "A reset erases settings that are not sent again.",
                            .effect = "A reset returns every register to its default value, which "
                                      "puts the chip in shutdown.",
                            .fix = "Reset the chip first, and send the set-up afterwards.",
                            .source = "datasheet, Reset Register", .loss = LOSS_RESET},
};

// If a chip does not acknowledge its address for this long, it has probably lost power. A shorter
// outage may be only a disturbance on the bus.
#define OUTAGE_NS (10 * NS_PER_MS)

typedef struct {
    // An outage is a run of consecutive messages whose address the real chip did not acknowledge.
    repeats_t outage, last_long_outage;
    // True if a reset or loss of power has interrupted a chip that was in use. Before a reset, that
    // means that it had been given a duty above 0. Before a loss of power, any register access
    // counts.
    bool was_used_before;
} state_t;

static uint64_t length_of(const repeats_t *outage) {
    return outage->last.time_ns - outage->first.time_ns;
}

static bool is_long(const repeats_t *outage) {
    return outage->count > 1 && length_of(outage) >= OUTAGE_NS;
}

static void on_answer(const inspection_t *at, const event_t *event, const effect_t *effect) {
    state_t *state = at->state;
    if (event->kind != EVENT_ADDRESS || !effect->ack || event->byte.injected ||
        event->byte.ack == ACK_CUT_OFF || !has_happened(at->facts->answered)) {
        return;
    }
    if (event->byte.ack == ACK_REFUSED) {
        note_repeat(&state->outage, at->now);
    } else if (state->outage.count > 0) {
        state->last_long_outage = is_long(&state->outage) ? state->outage : state->last_long_outage;
        state->outage = (repeats_t){0};
    }
}

static void on_wipe(const inspection_t *at, bool by_power) {
    state_t *state = at->state;
    state->was_used_before |=
        has_happened(at->facts->epoch.first_duty) || (by_power && at->facts->accesses > 0);
}

static void judge_outage(const inspection_t *at) {
    const state_t *state = at->state;
    const bool is_gone = is_long(&state->outage);
    const repeats_t *outage = is_gone ? &state->outage : &state->last_long_outage;
    if (outage->count > 0 && !is_after(at->facts->epoch.run_bit_written, outage->last)) {
        report(at, &RULES[POWER_LOST], outage->first,
               "the chip stopped acknowledging here, for %s%s (%s), and %s: it probably lost "
               "power, and is now in shutdown",
               is_gone ? "the last " : "", phrase_duration(length_of(outage)).text,
               phrase_count(outage->count, "transfer").text,
               is_gone ? "never acknowledged again" : "was not set up again afterwards");
    }
}

// Returns true if the chip has been dark since its last reset or loss of power, because that event
// cleared a setting that the LEDs need and that the firmware had made, such as the run bit.
static bool is_dark_since_wipe(const inspection_t *at, loss_kind_t kind) {
    const led_census_t census = take_led_census(at);
    if (at->facts->epoch.has_lit || !wants_light(at, &census)) {
        return false;
    }
    gates_t gates;
    list_gates(at, example_led(at, &census), &gates);
    for (const gate_t *gate = gates.items; gate < gates.items + gates.count; gate++) {
        if (gate_may_block(gate) && gate->loss == kind) {
            return true;
        }
    }
    return false;
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const chip_facts_t *facts = at->facts;
    const char *in_full = chip_ssd(at->chip) ? " completely" : "";
    judge_outage(at);
    if (!has_happened(facts->cleared)) {
        return;
    }
    if (facts->cleared_by_power && state->was_used_before &&
        (!chip_ssd(at->chip) || is_dark_since_wipe(at, LOSS_POWER))) {
        report(at, &RULES[POWER_LOST], facts->cleared,
               "the chip lost power here, and was not set up again%s", in_full);
    } else if (!facts->cleared_by_power && is_dark_since_wipe(at, LOSS_RESET)) {
        report(at, &RULES[RESET_AFTER_SET_UP], facts->cleared,
               "this reset erased the earlier set-up, and the chip was not set up again%s",
               in_full);
    }
}

const checker_t LOST_SET_UP_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                       .on_answer = on_answer, .on_wipe = on_wipe,
                                       .judge_chip = judge_chip};
