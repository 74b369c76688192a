// The side effects of power-on, and of register reads and writes, on the 3733 family.
#include <string.h>

#include "model/is31fl3733/engine.h"

static void restart_breath(chip_t *chip) {
    chip->is31fl3733.breath_ticks = 0;
    for (unsigned abm = 0; abm < ABM_COUNT; abm++) {
        breath_start(&chip->is31fl3733.breath[abm]);
    }
}

static void latch_breath_settings(chip_t *chip) {
    for (unsigned abm = 0; abm < ABM_COUNT; abm++) {
        const uint8_t *registers =
            &chip->registers[PAGE_FUNCTION][REG_ABM1 + abm * BREATH_REGISTERS];
        chip->is31fl3733.breath[abm].settings = breath_decode(registers);
        chip->is31fl3733.breath[abm].unit_steps = is31fl3733_rate(chip)->breath_unit_scans;
    }
    // Latching new settings also restarts all three auto breath modes.
    restart_breath(chip); // [update-restarts]
}

void is31fl3733_power_on(chip_t *chip, uint32_t seed) {
    (void)seed;
    memset(chip->is31fl3733.level, 0, sizeof chip->is31fl3733.level);
    chip->is31fl3733.detection_ticks = 0;
    chip->is31fl3733.intb_low_ticks = 0;
    latch_breath_settings(chip);
    scan_restart(&chip->scan, SW_COUNT, is31fl3733_rate(chip));
    scan_set_gain(&chip->scan, 0);
}

static void configure(chip_t *chip, uint8_t previous) {
    const uint8_t changed = previous ^ chip->registers[PAGE_FUNCTION][REG_CONFIGURATION];
    const bool new_rate = (changed & CONFIG_PFS) && chip_part(chip)->rate_count > 1;
    if (new_rate || (changed & CONFIG_SSD)) {
        // The scan begins again at its first row [wake-at-first-row].
        scan_restart(&chip->scan, SW_COUNT, is31fl3733_rate(chip));
    }
    if (new_rate) {
        chip->is31fl3733.breath_ticks = 0;
        for (unsigned abm = 0; abm < ABM_COUNT; abm++) {
            breath_set_unit(&chip->is31fl3733.breath[abm],
                            is31fl3733_rate(chip)->breath_unit_scans);
        }
    }
    if (is31fl3733_config(chip, changed & CONFIG_B_EN)) {
        // Setting B_EN restarts the auto breath modes, with the settings that were last latched.
        restart_breath(chip); // [enable-restarts]
    }
    if (is31fl3733_config(chip, changed & CONFIG_OSD)) {
        chip->is31fl3733.detection_ticks = DETECTION_SCANS * scan_length(&chip->scan);
    }
}

void is31fl3733_write(chip_t *chip, access_t *access) {
    if (access->role == ROLE_TEST && access->reg != REG_TEST_ENABLE &&
        !(chip->registers[PAGE_FUNCTION][REG_TEST_ENABLE] & TEST_PT)) {
        access->outcome = ACCESS_LOCKED;
        return;
    }
    chip_store(chip, access);
    if (access->reg == REG_CONFIGURATION) {
        configure(chip, access->previous);
    } else if (access->reg == REG_GCC) {
        scan_set_gain(&chip->scan, access->value);
    } else if (access->reg == REG_TIME_UPDATE && access->value == 0) {
        // Only the value 00h latches the auto breath settings [update-value].
        latch_breath_settings(chip);
    }
}

void is31fl3733_read(chip_t *chip, access_t *access) {
    // Reading 11h resets the chip, but the same page stays selected [reset-page].
    if (access->role == ROLE_RESET) {
        access->outcome = ACCESS_RESET;
        chip_reset_registers(chip);
        is31fl3733_power_on(chip, 0);
    } else if (access->reg == INTERRUPT_STATUS) {
        interrupts_clear(chip, &chip->is31fl3733.intb_low_ticks);
    }
}
