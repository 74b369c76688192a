// The functions of chip.h that ask about a chip without changing it. Most just call the chip's
// family.
#include "model/chip.h"

bool chip_intb(const chip_t *chip) {
    return !chip_has_intb(chip) || chip_family(chip)->intb(chip);
}

bool chip_ssd(const chip_t *chip) {
    return chip_bits(chip, chip_family(chip)->run_bit) != 0;
}

bool chip_awake(const chip_t *chip) {
    return chip->sdb && chip_ssd(chip);
}

const rate_t *chip_rate(const chip_t *chip) {
    return chip_family(chip)->rate(chip);
}

sync_role_t chip_sync_role(const chip_t *chip) {
    const family_t *family = chip_family(chip);
    return family->sync_role != NULL ? family->sync_role(chip) : SYNC_OFF;
}

scan_setup_t chip_scan_setup(const chip_t *chip) {
    return chip_family(chip)->scan_setup(chip);
}

bool chip_is_animated(const chip_t *chip) {
    const family_t *family = chip_family(chip);
    return family->is_animated != NULL && family->is_animated(chip);
}

bool chip_listens(const chip_t *chip) {
    const family_t *family = chip_family(chip);
    return family->listens != NULL && family->listens(chip);
}

unsigned chip_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]) {
    return chip_family(chip)->pictures(chip, pictures);
}

bool chip_scaling(const chip_t *chip, uint8_t scaling[MAX_LEDS]) {
    const family_t *family = chip_family(chip);
    if (family->scaling != NULL) {
        family->scaling(chip, scaling);
    }
    return family->scaling != NULL;
}

unsigned chip_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]) {
    const family_t *family = chip_family(chip);
    return family->signals != NULL ? family->signals(chip, signals) : 0;
}
