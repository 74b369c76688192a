#include "sim/diagnosis/gates/gate.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/phrase.h"

gate_t *gate_add(gate_walk_t *walk, const char *name, const char *cause, const char *format, ...) {
    gate_t *gate = &walk->gates->items[walk->gates->count++];
    *gate =
        (gate_t){.name = name, .cause = cause, .state = cause != NULL ? GATE_CLOSED : GATE_OPEN};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(gate->value, sizeof gate->value, format, arguments);
    va_end(arguments);
    return gate;
}

gate_t *gate_of_effect(gate_t *gate) {
    gate->is_of_led = true;
    gate->state = gate->state == GATE_CLOSED ? GATE_WAITING : gate->state;
    gate->cure.kind = CURE_NONE;
    return gate;
}

static void hint_at_other_page(const gate_walk_t *walk, gate_t *gate) {
    const register_bits_t bits = gate->bits;
    const register_history_t *here =
        &walk->record->history.registers[walk->chip->target.page % MAX_PAGES][bits.reg];
    APPEND(gate->hint, "as the %s page (%02Xh) was never selected",
           chip_family(walk->chip)->map->pages[bits.page].name, bits.page);
    if (here->written_line != 0 && walk->record->selections == 0) {
        APPEND(gate->hint, ": line %u wrote to that register of page %u", here->written_line,
               walk->chip->target.page);
    }
}

static void find_near_miss(const gate_walk_t *walk, gate_t *gate) {
    const chip_record_t *record = walk->record;
    const register_bits_t bits = gate->bits;
    const stray_t *stray = &record->history.strays[bits.page][bits.reg];
    const origin_t written = history_written(&record->history, bits);
    if (stray->line > written.line && (stray->value & bits.mask) != 0) {
        APPEND(gate->hint,
               "though line %u wrote %02Xh to that address: it landed on page %u, because line "
               "%u's page change hit the lock (FEh)",
               stray->line, stray->value, stray->landed_on, stray->locked_line);
        gate->cure.value = bits.mask == UINT8_MAX ? stray->value : gate->cure.value;
    } else if (has_happened(written)) {
        return;
    } else if (has_happened(record->cleared) &&
               (record->was_used_before || record->opened_before != 0)) {
        gate->was_wiped = true;
        APPEND(gate->hint, "as nothing has written it since the %s of line %u",
               record->cleared_by_power ? "power loss" : "reset", record->cleared.line);
    } else if (bits.page != 0 && record->accesses > 0 &&
               !((record->pages_selected >> bits.page) & 1)) {
        hint_at_other_page(walk, gate);
    }
}

gate_t *gate_from_register(const gate_walk_t *walk, gate_t *gate, register_bits_t bits,
                           uint8_t open) {
    const bool is_assumed = walk->sim->devices[walk->led.chip].warmed &&
                            !sim_was_written(walk->sim, walk->led.chip, bits.page, bits.reg);
    gate->bits = bits;
    gate->origin = history_changed(&walk->record->history, walk->chip, bits);
    gate->has_origin = !is_assumed;
    gate->cure = (cure_t){CURE_WRITE, walk->led.chip, bits, open};
    APPEND(gate->value, " (page %u, %02Xh)%s", bits.page, bits.reg,
           is_assumed ? ", assumed by --warm" : "");
    if (gate->state != GATE_OPEN) {
        find_near_miss(walk, gate);
    }
    return gate;
}
