// What each access to a 3741A sets off.
#include <string.h>

#include "model/interrupts.h"
#include "model/is31fl3741a/engine.h"

static void restart_scan(chip_t *chip) {
    scan_restart(&chip->scan, is31fl3741a_rows(chip), is31fl3741a_rate(chip));
}

void is31fl3741a_power_on(chip_t *chip, uint32_t seed) {
    (void)seed;
    memset(&chip->is31fl3741a, 0, sizeof chip->is31fl3741a);
    chip->registers[COMMON_PAGE][IS31FL3741A_ID] = (uint8_t)(chip->address << 1);
    restart_scan(chip);
    scan_set_gain(&chip->scan, 0);
}

static void configure(chip_t *chip, uint8_t value, uint8_t previous) {
    if (((value ^ previous) & PG4_SSD) || is31fl3741a_rows(chip) != chip->scan.rows) {
        restart_scan(chip); // [wake-at-first-row]
    }
    if ((value & PG4_OSDE) != 0 && (previous & PG4_OSDE) == 0) { // [3741-detection]
        chip->is31fl3741a.detection_ticks = PG4_DETECTION_SCANS * scan_length(&chip->scan);
        chip->is31fl3741a.detects_shorts = (value & PG4_OSDE) == PG4_OSDE_SHORT;
    }
}

// Any other value does nothing, and the page stays selected [3741-reset].
static void write_reset(chip_t *chip, access_t *access) {
    access->outcome = ACCESS_STORED;
    if (access->value == PG4_RESET_KEY) {
        access->outcome = ACCESS_RESET;
        chip_reset_registers(chip);
        is31fl3741a_power_on(chip, 0);
    }
}

// Bits that have no use are kept, and read back [3741-unused-bits].
void is31fl3741a_write(chip_t *chip, access_t *access) {
    if (access->role == ROLE_RESET) {
        write_reset(chip, access);
        return;
    }
    const rate_t *rate = is31fl3741a_rate(chip);
    chip_store(chip, access);
    if (access->reg == PG4_CONFIGURATION) {
        configure(chip, access->value, access->previous);
    } else if (access->reg == PG4_GCC) {
        scan_set_gain(&chip->scan, access->value);
    } else if (is31fl3741a_rate(chip) != rate) {
        // The time for which INTB has been low stays the same, in ticks of another length.
        const uint64_t low_ticks = chip->is31fl3741a.intb_low_ticks;
        chip->is31fl3741a.intb_low_ticks =
            (uint32_t)(low_ticks * rate->t_scan_ns / is31fl3741a_rate(chip)->t_scan_ns);
        restart_scan(chip);
    }
}

void is31fl3741a_read(chip_t *chip, access_t *access) {
    if (access->reg == INTERRUPT_STATUS) {
        interrupts_clear(chip, &chip->is31fl3741a.intb_low_ticks); // [3741-status]
    }
}
