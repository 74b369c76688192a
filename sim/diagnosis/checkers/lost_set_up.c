// A set-up that a loss of power or a reset wiped, and that was not sent again.
#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/darkness.h"

enum { POWER_LOST, RESET_AFTER_SET_UP };

static const rule_t RULES[] = {
    [POWER_LOST] =
        {"power-lost", LAYER_BUS, SEVERITY_WARNING, TRAIT_EXPLAINS,
         .effect = "After a loss of power a chip is back in shutdown, and has lost its registers.",
         .fix = "Set the chip up again when it answers again.", .source = "Power-on reset",
         .loss = LOSS_POWER},
    [RESET_AFTER_SET_UP] = {"reset-after-set-up", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
                            .effect =
                                "A reset returns every register to its default, which is shutdown.",
                            .fix = "Reset the chip first, and set it up afterwards.",
                            .source = "Reset Register", .loss = LOSS_RESET},
};

// A chip that refuses its address for this long is more than disturbed.
#define OUTAGE_NS (10 * NS_PER_MS)

// An outage is the messages that a real chip refused, one after the other.
typedef struct {
    repeats_t outage, last_long_outage;
} state_t;
CHIP_STATE_IS(state_t);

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

static void judge_outage(const inspection_t *at) {
    const state_t *state = at->state;
    const bool is_gone = is_long(&state->outage);
    const repeats_t *outage = is_gone ? &state->outage : &state->last_long_outage;
    if (outage->count > 0 && !is_after(at->facts->epoch.run_bit_written, outage->last)) {
        report(at, &RULES[POWER_LOST], outage->first,
               "the chip stopped answering here, for %s%s (%s), and %s: it probably lost power, "
               "and is in shutdown",
               is_gone ? "the last " : "", phrase_duration(length_of(outage)).text,
               phrase_count(outage->count, "transfer").text,
               is_gone ? "never answered again" : "was not set up again afterwards");
    }
}

// Whether the chip has stayed dark since it was wiped, behind a gate that was open until then.
static bool is_dark_by_wipe(const inspection_t *at, loss_kind_t kind) {
    const led_census_t census = take_led_census(at);
    if (at->facts->epoch.has_lit || !wants_light(at, &census)) {
        return false;
    }
    gates_t gates;
    list_gates(at, example_led(at, &census), &gates);
    for (const gate_t *gate = gates.items; gate < gates.items + gates.count; gate++) {
        if (gate->state >= GATE_RANDOM && gate->loss == kind) {
            return true;
        }
    }
    return false;
}

static void judge_chip(const inspection_t *at) {
    const chip_facts_t *facts = at->facts;
    const char *in_full = chip_ssd(at->chip) ? " in full" : "";
    judge_outage(at);
    if (!has_happened(facts->cleared)) {
        return;
    }
    if (facts->cleared_by_power && facts->was_used_before &&
        (!chip_ssd(at->chip) || is_dark_by_wipe(at, LOSS_POWER))) {
        report(at, &RULES[POWER_LOST], facts->cleared,
               "power was lost here, and the chip was not set up again%s", in_full);
    } else if (!facts->cleared_by_power && is_dark_by_wipe(at, LOSS_RESET)) {
        report(at, &RULES[RESET_AFTER_SET_UP], facts->cleared,
               "this reset wiped the set-up that came before it, which was not sent again%s",
               in_full);
    }
}

const checker_t LOST_SET_UP_CHECKER = {RULES_OF(RULES), .on_answer = on_answer,
                                       .judge_chip = judge_chip};
