// Decodes the settings on page 4 (function) of a 3741A.
#include "model/is31fl3741a/engine.h"

// For each code of the PFS field, the index into the part's table of PWM rates (Table 15).
static const uint8_t RATE_OF_PFS[PG4_PFS + 1] = {[0x3] = 1, [0x7] = 2, [0xB] = 3};

const rate_t *is31fl3741a_rate(const chip_t *chip) {
    const unsigned code = chip->registers[PG_FUNCTION][PG4_PWM_FREQUENCY] & PG4_PFS;
    // A code that Table 15 does not list acts as code 0 [3741-pfs].
    return &chip_part(chip)->rates[RATE_OF_PFS[code]];
}

bool is31fl3741a_pfs_is_defined(uint8_t value) {
    return (value & PG4_PFS) == 0 || RATE_OF_PFS[value & PG4_PFS] != 0;
}

// The SWS code that the datasheet calls "no scan" is modelled as a scan of SW1 alone
// [3741-no-scan].
uint8_t is31fl3741a_rows(const chip_t *chip) {
    const unsigned sws = chip->registers[PG_FUNCTION][PG4_CONFIGURATION] >> PG4_SWS_SHIFT;
    return (uint8_t)(sws <= PG4_SWS_NO_SCAN ? IS31FL3741A_SW - sws : IS31FL3741A_SW);
}

// The PDR field sets the pull-down resistors of the SW pins, and the PUR field sets the pull-up
// resistors of the CS pins [3741-pulls].
scan_setup_t is31fl3741a_scan_setup(const chip_t *chip) {
    const unsigned codes = chip->registers[PG_FUNCTION][PG4_PULLS];
    const part_t *part = chip_part(chip);
    return (scan_setup_t){.held_row = -1,
                          .pull_up = part->pull_ups[codes % PULL_CODES],
                          .pull_down = part->pull_downs[(codes >> PG4_PDR_SHIFT) % PULL_CODES]};
}

detection_t is31fl3741a_detection(const chip_t *chip) {
    const is31fl3741a_t *state = &chip->is31fl3741a;
    return (detection_t){"OSDE", state->detection_ticks > 0, state->detection_gcc,
                         state->detects_shorts ? "short" : "open"};
}
