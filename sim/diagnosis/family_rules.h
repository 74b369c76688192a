// What the diagnosis needs to know of a family, beyond the facts in model/. Each family has one
// file here that defines it.
#ifndef SIM_DIAGNOSIS_FAMILY_RULES_H
#define SIM_DIAGNOSIS_FAMILY_RULES_H

#include "sim/diagnosis/gate.h"
#include "sim/diagnosis/inspection.h"
#include "sim/diagnosis/profile.h"
#include "sim/diagnosis/programme.h"

// How well the traffic at an address fits a family. Of two families, the surer one is taken.
typedef enum { FIT_NONE, FIT_WEAK, FIT_PAGING, FIT_SURE } fit_t;

typedef struct {
    fit_t fit;
    part_id_t part;
    const char *remark; // for the user, or null
} match_t;

typedef struct {
    // With `late`, the traffic may begin after the set-up.
    match_t (*recognise)(const profile_t *profile, uint8_t address, bool late);

    // Sets a chip up as a driver would have, through warm.h's calls, and says how.
    void (*warm_up)(chip_t *chip, const profile_t *profile, problem_t *assumed);

    // Whether running firmware leaves this function register alone, so that a write to it shows
    // that a capture holds the set-up.
    bool (*is_set_once)(uint8_t reg);

    const char *ghost_fix; // how to switch de-ghosting on; null if its ghosts are unknown

    // The rest may be null, or 0.
    const rule_t *rules;
    size_t rule_count;

    // After each access to a register that is no duty, and at the end of a thorough diagnosis.
    void (*on_access)(const inspection_t *at, const access_t *access, bool is_read);
    void (*conclude)(const inspection_t *at);

    // Its own gates, between the chip's global ones and the LED's registers.
    void (*add_gates)(gate_walk_t *walk);

    // The programme comes filled in from chip_pictures, with no effects.
    void (*add_effects)(const chip_t *chip, programme_t *programme);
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
