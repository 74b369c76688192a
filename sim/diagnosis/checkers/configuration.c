// Writes that set one field of the register with the run bit, and change another by the way.
#include "sim/decode/register_words.h"
#include "sim/diagnosis/checker.h"

enum { CONFIG_OVERWRITTEN };

static const rule_t RULES[] = {
    [CONFIG_OVERWRITTEN] =
        {"config-overwritten", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START | TRAIT_EXPLAINS,
         .effect = "A write takes all eight bits, not just the one that was meant.",
         .fix = "Keep a copy of the register, and change only the field in question.",
         .source = "Configuration Register"},
};

typedef struct {
    repeats_t shutdowns, wakings; // that came with a change of other bits
    access_t shutdown, waking;    // the last of each
    uint8_t running_value;        // of the register, when the chip last ran
    origin_t stopped_mastering;   // a write took the SYNC role of a running master
    bool was_master;
} state_t;
CHIP_STATE_IS(state_t);

static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    const register_bits_t run_bit = chip_family(at->chip)->run_bit;
    if (access->page != run_bit.page || access->reg != run_bit.reg ||
        access->outcome != ACCESS_STORED || is_misdirected(at)) {
        return;
    }
    const unsigned raised = access->value & ~(unsigned)access->previous;
    const bool runs = access->value & run_bit.mask;
    const bool ran = access->previous & run_bit.mask;
    const bool is_master = chip_sync_role(at->chip) == SYNC_MASTER;
    if (ran && !runs && raised != 0) {
        note_repeat(&state->shutdowns, at->now);
        state->shutdown = *access;
    } else if (!ran && runs && raised != run_bit.mask && at->facts->epoch.has_lit &&
               access->value != state->running_value) {
        note_repeat(&state->wakings, at->now);
        state->waking = *access;
    }
    if (state->was_master && !is_master && runs) {
        state->stopped_mastering = at->now;
    }
    state->was_master = is_master;
    state->running_value = runs ? access->value : state->running_value;
}

static finding_t overwriting(const inspection_t *at, const repeats_t *repeats,
                             const access_t *access, const char *side_effect) {
    const register_bits_t run_bit = chip_family(at->chip)->run_bit;
    finding_t finding =
        new_finding(at, &RULES[CONFIG_OVERWRITTEN], repeats->last,
                    "this write of %02Xh to %02Xh changes ", access->value, access->reg);
    list_fields(at->chip, run_bit, (access->value ^ access->previous) & ~(unsigned)run_bit.mask,
                finding.message, sizeof finding.message);
    APPEND(finding.message, ", but also %s", side_effect);
    rest_on_writes(&finding, repeats, access);
    finding.rests_on.is_incomplete = repeats->count > 1; // its origin is only the last of them
    return finding;
}

// Firmware that goes on drawing did not mean to shut the chip down.
static void judge_shutdown(const inspection_t *at) {
    const state_t *state = at->state;
    const epoch_t *epoch = &at->facts->epoch;
    const register_bits_t run_bit = chip_family(at->chip)->run_bit;
    finding_t finding = overwriting(at, &state->shutdowns, &state->shutdown,
                                    "clears the run bit (SSD), so the chip shut down");
    finding.explains = !chip_ssd(at->chip) && epoch->shut_down.line == state->shutdowns.last.line;
    if (finding.explains) {
        register_set_add(&finding.lost.registers, run_bit.page, run_bit.reg);
        finding.last_line = epoch->run_bit_written.line;
    }
    if (finding.explains && is_after(epoch->last_duty, epoch->shut_down)) {
        APPEND(finding.message, ", while the firmware went on drawing");
        finding.severity = SEVERITY_WARNING;
    }
    emit(at, &finding);
}

static void judge_slaves(const inspection_t *at) {
    const state_t *state = at->state;
    const register_bits_t run_bit = chip_family(at->chip)->run_bit;
    for (size_t slave = 0; slave < at->sim->board->chip_count; slave++) {
        const chip_facts_t *facts = facts_of_chip(at, slave);
        if (sim_has_clock(at->sim, slave) || facts->lost_master != at->config->address ||
            facts->clock_lost.line != state->stopped_mastering.line) {
            continue;
        }
        finding_t finding = new_finding(
            at, &RULES[CONFIG_OVERWRITTEN], state->stopped_mastering,
            "this write to %02Xh also clears the SYNC bits that made the chip the master, so the "
            "slave at 0x%02X lost its clock",
            run_bit.reg, at->sim->board->chips[slave].address);
        finding.severity = SEVERITY_WARNING;
        finding.last_line = at->now.line;
        register_set_add(&finding.lost.registers, run_bit.page, run_bit.reg);
        emit(at, &finding);
        return;
    }
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    if (has_happened(state->stopped_mastering)) {
        judge_slaves(at);
    }
    if (state->shutdowns.count > 0) {
        judge_shutdown(at);
    } else if (state->wakings.count > 0) {
        const finding_t finding = overwriting(at, &state->wakings, &state->waking,
                                              "sets the run bit (SSD), which ended the shutdown");
        emit(at, &finding);
    }
}

const checker_t CONFIGURATION_CHECKER = {RULES_OF(RULES), .forgets_on_reset = true,
                                         .on_write = on_write, .judge_chip = judge_chip};
