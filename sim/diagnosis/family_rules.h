// What the diagnosis needs to know of a family, beyond the facts in model/. Each family has one
// file here that defines it.
#ifndef SIM_DIAGNOSIS_FAMILY_RULES_H
#define SIM_DIAGNOSIS_FAMILY_RULES_H

#include "sim/diagnosis/gates/gate.h"
#include "sim/diagnosis/inspection.h"
#include "sim/pictures/programme.h"

typedef struct {
    const char *ghost_fix; // how to switch de-ghosting on; null if its ghosts are unknown

    // The rest may be null, or 0.
    const rule_t *rules;
    size_t rule_count;

    // After each access to a register that is no duty, and at the end of a thorough diagnosis.
    void (*on_access)(const inspection_t *at, const access_t *access, bool is_read);
    void (*conclude)(const inspection_t *at);

    // Its own gates, between the chip's global ones and the LED's registers.
    void (*add_gates)(gate_walk_t *walk);
} family_rules_t;

const family_rules_t *rules_of_family(family_id_t family);

static inline const family_rules_t *family_rules(const chip_t *chip) {
    return rules_of_family(chip_family(chip)->id);
}

// The shared rules and then every family's, from 0; null past the last.
const rule_t *any_rule(size_t index);

// Some firmware keeps its duties, and draws with the on/off bits.
bool draws_with_on_off_bits(const inspection_t *at);

// For a write to the register that has the run bit.
void check_run_bit_kept(const inspection_t *at, const access_t *access);

// For a read of open/short results. `gcc` is the current at which the last detection ended.
void check_detection_read(const inspection_t *at, origin_t started, bool is_running, uint8_t gcc,
                          const char *how_to_wait);

// At the end, for a family with scaling bytes and a scan that can be shortened.
void judge_scaling_and_rows(const inspection_t *at);

// A byte that can only be a duty went to a page that has none.
void note_spill(const inspection_t *at, const access_t *access);

#endif
