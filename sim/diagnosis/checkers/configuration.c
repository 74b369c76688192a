// Checks writes to the configuration register, which holds the run bit and several other fields. A
// write that is meant to change one field can change another by accident.
#include "sim/decode/register_words.h"
#include "sim/diagnosis/checker.h"

enum { CONFIG_OVERWRITTEN };

static const rule_t RULES[] = {
    [CONFIG_OVERWRITTEN] =
        {"config-overwritten", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START | TRAIT_EXPLAINS,
         .meaning =
             "A write that changes one field of register 00h also changes the run bit or SYNC.",
         .effect = "A write replaces all eight bits of the register, and not "
                   "only the field that was meant.",
         .fix = "Keep a copy of this register in the firmware. Change only the "
                "intended field in the copy, and then write the whole copy.",
         .source = "datasheet, Configuration Register"},
};

typedef struct {
    // `shutdowns` counts the writes that cleared the run bit while setting some other bit.
    // `wakings` counts those that set the run bit together with some other bit.
    repeats_t shutdowns, wakings;
    access_t shutdown, waking;  // the last write counted in `shutdowns`, and the last in `wakings`
    uint8_t running_value;      // the register's value when the chip was last running
    origin_t stopped_mastering; // the write that ended this chip's role as SYNC master while it ran
    bool was_master;
} state_t;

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
                    "this write of %02Xh to register %02Xh changes ", access->value, access->reg);
    list_fields(at->chip, run_bit, (access->value ^ access->previous) & ~(unsigned)run_bit.mask,
                finding.message, sizeof finding.message);
    APPEND(finding.message, ", but also %s", side_effect);
    depend_on_writes(&finding, repeats, access);
    // If there were several such writes, do not let this finding be listed as the result of
    // another. It describes only the last write, and the earlier ones may have had different
    // causes.
    finding.depends_on.is_incomplete = repeats->count > 1;
    return finding;
}

// Reports a write that shut the chip down as a side effect. It is a warning if the firmware went on
// drawing afterwards, because then the shutdown was surely unintended.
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
        APPEND(finding.message, ", and the firmware went on drawing");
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
        finding_t finding =
            new_finding(at, &RULES[CONFIG_OVERWRITTEN], state->stopped_mastering,
                        "this write to register %02Xh also clears the SYNC bits that made the chip "
                        "the master, so the slave at 0x%02X lost its clock",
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

const checker_t CONFIGURATION_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                         .forgets_on_reset = true, .on_write = on_write,
                                         .judge_chip = judge_chip};
