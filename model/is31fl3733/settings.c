// Decodes the settings on page 3 (function) of the 3733 family.
#include "model/is31fl3733/engine.h"

const rate_t *is31fl3733_rate(const chip_t *chip) {
    const part_t *part = chip_part(chip);
    const unsigned code =
        (chip->registers[PAGE_FUNCTION][REG_CONFIGURATION] & CONFIG_PFS) >> CONFIG_PFS_SHIFT;
    // A PFS code that the part does not define acts as code 0 [pfs-undefined].
    return &part->rates[code < part->rate_count ? code : 0];
}

sync_role_t is31fl3733_sync_role(const chip_t *chip) {
    const unsigned code = chip->registers[PAGE_FUNCTION][REG_CONFIGURATION] >> CONFIG_SYNC_SHIFT;
    return code <= SYNC_SLAVE ? (sync_role_t)code : SYNC_OFF;
}

// In test mode, the SW_S field holds the scan on one row. Only that field matters, so the scan
// stays on the row even after the bit that enables test mode (TEST_PT) is cleared [test-mode].
int is31fl3733_held_row(const chip_t *chip) {
    const int sw = chip->registers[PAGE_FUNCTION][REG_TEST_SCAN] & TEST_SW_S;
    return sw <= SW_COUNT ? sw - 1 : -1;
}

scan_setup_t is31fl3733_scan_setup(const chip_t *chip) {
    const uint8_t *function = chip->registers[PAGE_FUNCTION];
    return (scan_setup_t){.held_row = is31fl3733_held_row(chip),
                          .pull_up = chip_part(chip)->pull_ups[function[REG_PULL_UP] % PULL_CODES],
                          .pull_down =
                              chip_part(chip)->pull_downs[function[REG_PULL_DOWN] % PULL_CODES]};
}

detection_t is31fl3733_detection(const chip_t *chip) {
    const is31fl3733_t *state = &chip->is31fl3733;
    return (detection_t){"OSD", state->detection_ticks > 0, state->detection_gcc, NULL};
}
