// What the bus can do to a 3733: the register map, and what each access sets off.
#include <string.h>

#include "model/is31fl3733/engine.h"

const rate_t *paged_rate(const paged_t *chip) {
    const part_t *part = part_get(chip->part);
    const unsigned code = (chip->reg.function[REG_CONFIGURATION] & CONFIG_PFS) >> CONFIG_PFS_SHIFT;
    return &part->rates[code < part->rate_count ? code : 0]; // [pfs-undefined]
}

sync_role_t paged_sync_role(const paged_t *chip) {
    const unsigned code = chip->reg.function[REG_CONFIGURATION] >> CONFIG_SYNC_SHIFT;
    return code <= SYNC_SLAVE ? (sync_role_t)code : SYNC_OFF;
}

pull_t paged_pull_up(const paged_t *chip) {
    return part_get(chip->part)->pull_ups[chip->reg.function[REG_PULL_UP] % PULL_CODES];
}

pull_t paged_pull_down(const paged_t *chip) {
    return part_get(chip->part)->pull_downs[chip->reg.function[REG_PULL_DOWN] % PULL_CODES];
}

// The scan stays stopped when TEST_PT is cleared again [test-mode].
int paged_held_row(const paged_t *chip) {
    const int sw = chip->reg.test[REG_TEST_SCAN - REG_TEST_ENABLE] & TEST_SW_S;
    return sw <= MAX_ROWS ? sw - 1 : -1;
}

static void restart_breath(paged_t *chip) {
    chip->breath_ticks = 0;
    for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
        breath_start(&chip->breath[machine]);
    }
}

static void latch_breath_settings(paged_t *chip) {
    for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
        const uint8_t *registers = &chip->reg.function[REG_ABM1 + machine * BREATH_REGISTERS];
        chip->breath[machine].settings = breath_decode(registers);
        chip->breath[machine].unit_steps = paged_rate(chip)->breath_unit_scans;
    }
    restart_breath(chip); // [update-restarts]
}

void paged_reset(paged_t *chip, scan_t *scan) {
    memset(&chip->reg, 0, sizeof chip->reg);
    memset(chip->level, 0, sizeof chip->level);
    chip->detection_ticks = 0;
    chip->intb_low_ticks = 0;
    latch_breath_settings(chip);
    scan_restart(scan, MAX_ROWS, paged_rate(chip));
    scan_set_gain(scan, 0);
}

static void configure(paged_t *chip, scan_t *scan, uint8_t previous) {
    const uint8_t changed = previous ^ chip->reg.function[REG_CONFIGURATION];
    const bool new_rate = (changed & CONFIG_PFS) && part_get(chip->part)->rate_count > 1;
    if (new_rate || (changed & CONFIG_SSD)) {
        scan_restart(scan, MAX_ROWS, paged_rate(chip)); // [wake-at-first-row]
    }
    if (new_rate) {
        chip->breath_ticks = 0;
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            breath_set_unit(&chip->breath[machine], paged_rate(chip)->breath_unit_scans);
        }
    }
    if (paged_config(chip, changed & CONFIG_B_EN)) {
        restart_breath(chip); // [enable-restarts]
    }
    if (paged_config(chip, changed & CONFIG_OSD)) {
        chip->detection_ticks = DETECTION_SCANS * scan_length(scan);
    }
}

static bool is_test_register(const paged_t *chip, uint8_t reg) {
    return reg >= REG_TEST_ENABLE && reg < REG_TEST_ENABLE + TEST_REGISTERS &&
           part_get(chip->part)->test_mode;
}

// Null where the map has nothing that holds a value.
static inline const uint8_t *cell_of(const paged_t *chip, uint8_t page, uint8_t reg) {
    const paged_registers_t *all = &chip->reg;
    if (reg >= FIRST_COMMON) {
        return reg == REG_INTERRUPT_MASK     ? &all->interrupt_mask
               : reg == REG_INTERRUPT_STATUS ? &all->interrupt_status
               : reg == REG_LOCK             ? &all->lock
                                             : NULL;
    }
    switch (page) {
    case PAGE_CONTROL:
        return reg < CONTROL_SIZE ? &all->control[reg] : NULL;
    case PAGE_PWM:
        return reg < MAX_LEDS ? &all->pwm[reg] : NULL;
    case PAGE_ABM:
        return reg < MAX_LEDS ? &all->abm[reg] : NULL;
    case PAGE_FUNCTION:
        if (is_test_register(chip, reg)) {
            return &all->test[reg - REG_TEST_ENABLE];
        }
        return reg < REG_RESET ? &all->function[reg] : NULL;
    default:
        return NULL; // [reserved-page]
    }
}

static bool is_reset(uint8_t page, uint8_t reg) {
    return page == PAGE_FUNCTION && reg == REG_RESET; // [reset-page]
}

static bool is_result(uint8_t page, uint8_t reg) {
    return reg == REG_INTERRUPT_STATUS ||
           (page == PAGE_CONTROL && reg >= REG_OPEN && reg < CONTROL_SIZE);
}

bool paged_peek(const paged_t *chip, uint8_t page, uint8_t reg, uint8_t *value) {
    const uint8_t *cell = cell_of(chip, page, reg);
    *value = cell != NULL ? *cell : 0;
    return cell != NULL || is_reset(page, reg);
}

static outcome_kind_t select_page(paged_t *chip, target_t *target, access_t *access) {
    if (chip->reg.lock != UNLOCK_KEY) {
        return ACCESS_LOCKED;
    }
    chip->reg.lock = 0; // nothing else closes it [lock-kept]
    access->previous = target->page;
    target->page = access->value;
    return ACCESS_STORED;
}

static void apply_function(paged_t *chip, scan_t *scan, const access_t *access) {
    if (access->reg == REG_CONFIGURATION) {
        configure(chip, scan, access->previous);
    } else if (access->reg == REG_GCC) {
        scan_set_gain(scan, access->value);
    } else if (access->reg == REG_TIME_UPDATE && access->value == 0) { // [update-value]
        latch_breath_settings(chip);
    }
}

static outcome_kind_t store(paged_t *chip, scan_t *scan, access_t *access) {
    const uint8_t page = access->page;
    const uint8_t reg = access->reg;
    if (is_result(page, reg) || is_reset(page, reg)) {
        return ACCESS_READ_ONLY;
    }
    uint8_t *cell = (uint8_t *)cell_of(chip, page, reg);
    if (cell == NULL) {
        return ACCESS_UNMAPPED;
    }
    if ((page == PAGE_PWM || page == PAGE_ABM) && reg < MAX_LEDS &&
        !part_has_led(part_get(chip->part), reg)) {
        return ACCESS_NO_LED;
    }
    if (is_test_register(chip, reg) && reg != REG_TEST_ENABLE && !(chip->reg.test[0] & TEST_PT)) {
        return ACCESS_LOCKED;
    }
    access->previous = *cell;
    *cell = access->value;
    if (page == PAGE_FUNCTION) {
        apply_function(chip, scan, access);
    }
    return ACCESS_STORED;
}

void paged_write(paged_t *chip, scan_t *scan, target_t *target, access_t *access) {
    access->outcome =
        access->reg == REG_COMMAND ? select_page(chip, target, access) : store(chip, scan, access);
}

void paged_read(paged_t *chip, scan_t *scan, access_t *access) {
    const uint8_t *cell = cell_of(chip, access->page, access->reg);
    if (is_reset(access->page, access->reg)) {
        access->outcome = ACCESS_RESET;
        paged_reset(chip, scan);
    } else if (access->reg == REG_LOCK || is_result(access->page, access->reg)) {
        access->outcome = ACCESS_READ;
        access->value = *cell;
    } else { // [unreadable]
        access->outcome =
            cell != NULL || access->reg == REG_COMMAND ? ACCESS_WRITE_ONLY : ACCESS_UNMAPPED;
    }
    if (access->reg == REG_INTERRUPT_STATUS) {
        chip->reg.interrupt_status = 0;
        chip->intb_low_ticks = 0;
    }
}
