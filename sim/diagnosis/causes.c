#include "sim/diagnosis/causes.h"

// The chip whose registers some grounds are.
typedef struct {
    const chip_t *chip;
    const history_t *history;
} subject_t;

// What may have lost a register: a kind of recorded loss, a finding, or both.
typedef struct {
    loss_kind_t kind;
    const finding_t *finding;
} suspect_t;

static bool find_subject(const diagnosis_t *diagnosis, const sim_t *sim, uint8_t address,
                         subject_t *subject) {
    const int index = board_chip_at(sim->board, address);
    if (index != NO_CHIP) {
        *subject = (subject_t){&sim->devices[index].chip, &diagnosis->chips[index].facts.history};
    }
    return index != NO_CHIP;
}

static bool has_lost(const suspect_t *suspect, const subject_t *subject, register_bits_t bits) {
    const finding_t *finding = suspect->finding;
    const loss_t *recorded = history_loss(subject->history, subject->chip, bits);
    if (recorded != NULL && recorded->kind == suspect->kind) {
        return true;
    }
    if (finding == NULL ||
        (finding->lost.address != subject->chip->address && finding->lost.address != NO_ADDRESS)) {
        return false;
    }
    const uint32_t written_line = history_written(subject->history, bits).line;
    if (finding->lost.is_everything) {
        return written_line == 0 && bits.reg < FIRST_COMMON && recorded == NULL;
    }
    const bool is_as_meant = register_set_has(&finding->lost.would_be_zero, bits.page, bits.reg) &&
                             chip_bits(subject->chip, bits) == 0;
    return register_set_has(&finding->lost.registers, bits.page, bits.reg) && !is_as_meant &&
           (bits.mask & ~finding->lost.kept_bits) != 0 && written_line <= finding->last_line;
}

static bool accounts_for(const suspect_t *suspect, const subject_t *subject,
                         const grounds_t *grounds) {
    unsigned lost = 0;
    unsigned kept = 0;
    for (const register_range_t *range = grounds->ranges; range < grounds->ranges + grounds->count;
         range++) {
        for (unsigned reg = range->first; reg <= range->last; reg++) {
            const bool is_lost = has_lost(
                suspect, subject, (register_bits_t){range->page, (uint8_t)reg, range->mask});
            lost += is_lost;
            kept += !is_lost;
        }
    }
    return lost > 0 && (grounds->kind == RESTS_ON_ANY || kept == 0);
}

loss_kind_t recorded_loss_behind(const diagnosis_t *diagnosis, const sim_t *sim,
                                 const grounds_t *grounds) {
    subject_t subject;
    if (grounds->count == 0 || !find_subject(diagnosis, sim, grounds->address, &subject)) {
        return LOSS_NONE;
    }
    const register_range_t first = grounds->ranges[0];
    const loss_t *loss = history_loss(subject.history, subject.chip,
                                      (register_bits_t){first.page, first.first, first.mask});
    if (loss == NULL) {
        return LOSS_NONE;
    }
    const suspect_t suspect = {loss->kind, NULL};
    return accounts_for(&suspect, &subject, grounds) ? suspect.kind : LOSS_NONE;
}

static bool concerns(uint8_t address, uint8_t other) {
    return address == other || address == NO_ADDRESS || other == NO_ADDRESS;
}

static bool follows_from(const diagnosis_t *diagnosis, const sim_t *sim, const finding_t *symptom,
                         const finding_t *cause) {
    const grounds_t *grounds = &symptom->rests_on;
    const loss_kind_t kind =
        concerns(cause->address, grounds->address) ? cause->rule->loss : LOSS_NONE;
    if (grounds->kind == RESTS_ON_TRAFFIC) {
        return cause->lost.is_everything && concerns(cause->lost.address, grounds->address);
    }
    if (symptom->rested_on_loss != LOSS_NONE) {
        return symptom->rested_on_loss == kind;
    }
    // The state at the end comes after everything else. An event rested on no recorded loss when it
    // happened, so its cause must be a mistake that spans all its repeats.
    suspect_t suspect = {kind, cause};
    if (symptom->is_event) {
        suspect.kind = LOSS_NONE;
        if (cause->origin.line > symptom->origin.line ||
            (!cause->lost.is_everything && cause->last_line < symptom->last_line)) {
            return false;
        }
    }
    subject_t subject;
    return find_subject(diagnosis, sim, grounds->address, &subject) &&
           accounts_for(&suspect, &subject, grounds);
}

const finding_t *cause_of(const diagnosis_t *diagnosis, const sim_t *sim,
                          const finding_t *symptom) {
    const findings_t *findings = &diagnosis->findings;
    if (symptom->rests_on.kind == RESTS_ON_NOTHING || symptom->rests_on.is_incomplete) {
        return NULL;
    }
    for (const finding_t *cause = findings->items; cause < findings->items + findings->count;
         cause++) {
        if (cause->rule != symptom->rule && follows_from(diagnosis, sim, symptom, cause)) {
            return cause;
        }
    }
    return NULL;
}
