// Holds what a capture shows of the real chip against the model: its acknowledges, the bytes that
// it sent, and INTB.
#include "sim/diagnosis/layers.h"

// A chip that refuses for this long is more than disturbed.
#define OUTAGE_NS (10 * NS_PER_MS)

static uint64_t length_of(const repeats_t *outage) {
    return outage->last.time_ns - outage->first.time_ns;
}

static bool is_long(const repeats_t *outage) {
    return outage->count > 1 && length_of(outage) >= OUTAGE_NS;
}

// Refusals before the first answer are firmware that waits for the chip to start.
static void end_outage(const inspection_t *at) {
    chip_record_t *record = at->record;
    if (record->outage.count > 0 && has_happened(record->answered)) {
        finding_t *finding =
            report(at, &RULES[RULE_ACK_DIFFERS], record->outage.first,
                   "the real chip did not acknowledge its address, so that transfer was lost");
        repeated(finding, &record->outage);
        record->worst_outage = is_long(&record->outage) ? record->outage : record->worst_outage;
    }
    record->outage = (repeats_t){0};
}

void note_answer(const inspection_t *at, const event_t *event, const effect_t *effect) {
    chip_record_t *record = at->record;
    const bool refused = event->byte.ack == ACK_REFUSED;
    if (event->byte.injected) {
        return;
    }
    if (event->byte.ack == ACK_GIVEN && !effect->ack &&
        (event->kind == EVENT_ADDRESS || at->diagnosis->message.answered)) {
        report(at, &RULES[RULE_ACK_DIFFERS], at->now,
               "the real chip acknowledged a byte that the model does not");
    } else if (event->kind != EVENT_ADDRESS) {
        if (refused && effect->ack) {
            report(at, &RULES[RULE_ACK_DIFFERS], at->now,
                   "the real chip did not acknowledge a data byte");
        }
    } else if (refused && effect->ack) {
        note_repeat(&record->outage, at->now);
    } else if (effect->ack && event->byte.ack != ACK_CUT_OFF) {
        end_outage(at);
        record->answered = at->now;
    }
}

// A read of what a datasheet leaves open proves nothing.
void compare_read(const inspection_t *at, const byte_event_t *byte, const access_t *access) {
    const bool is_random = access->page < MAX_PAGES && access->reg < FIRST_COMMON &&
                           chip_family(at->chip)->map->pages[access->page].random &&
                           !sim_was_written(at->sim, at->index, access->page, access->reg);
    if (byte->captured && access->outcome == ACCESS_READ && access->role != ROLE_RESERVED &&
        !is_random && byte->value != access->value) {
        report(at, &RULES[RULE_READ_DIFFERS], at->now,
               "register %02Xh of page %u read %02Xh, where the model gives %02Xh", access->reg,
               access->page, byte->value, access->value);
    }
}

// The chips' INTB pins are taken to be wired together.
void compare_intb(diagnosis_t *diagnosis, const sim_t *sim, origin_t now) {
    const bus_record_t *bus = &diagnosis->bus;
    if (bus->has_intb && sim->board->chip_count > 0 && sim_intb(sim) != bus->intb) {
        report_on_bus(diagnosis, RULE_INTB_DIFFERS, sim->board->chips[0].address, now,
                      "the real INTB is %s, and the model's is not", bus->intb ? "high" : "low");
    }
}

void judge_answers(const inspection_t *at) {
    const repeats_t *held = &at->record->held_in_reset;
    if (held->count > 0) {
        repeated(report(at, &RULES[RULE_IICRST_HIGH], held->first,
                        "the chip was addressed while its IICRST pin was high, which holds its I2C "
                        "interface in reset"),
                 held);
    }
    chip_record_t *record = at->record;
    const bool is_gone = is_long(&record->outage);
    end_outage(at);
    const repeats_t *outage = &record->worst_outage;
    if (outage->count > 0 && !is_after(record->woken, outage->last)) {
        report(at, &RULES[RULE_POWER_LOST], outage->first,
               "the chip stopped answering here, for %s%s (%s), and %s: it probably lost power, "
               "and is in shutdown",
               is_gone ? "the last " : "", phrase_duration(length_of(outage)).text,
               phrase_count(outage->count, "transfer").text,
               is_gone ? "never answered again" : "was not set up again afterwards");
    }
}

// A chip that was set up before a power cycle or a reset, and stays dark after it, has lost that.
void judge_power(const inspection_t *at) {
    const chip_record_t *record = at->record;
    const bool is_dark = findings_find(&at->diagnosis->findings, &RULES[RULE_NEVER_LIT],
                                       at->config->address) != NULL;
    const bool stays_dark = is_dark && record->pictures > 0;
    if (record->cleared_by_power && record->was_used_before &&
        (!chip_ssd(at->chip) || stays_dark)) {
        report(at, &RULES[RULE_POWER_LOST], record->cleared,
               "power was lost here, and the chip was not set up again%s",
               chip_ssd(at->chip) ? " in full" : "");
    } else if (is_dark && !record->cleared_by_power &&
               (record->opened_before & ~record->epoch.opened) != 0) {
        report(at, &RULES[RULE_RESET_AFTER_SET_UP], record->cleared,
               "this reset wiped the set-up that came before it, which was not sent again%s",
               record->epoch.opened != 0 ? " in full" : "");
    }
}
