// The interrupt mask and status registers, F0h and F1h, of the families that have them. INTB is low
// while any status bit is set. `low_ticks` is the family's count of how long that has been so.
#ifndef MODEL_INTERRUPTS_H
#define MODEL_INTERRUPTS_H

#include "model/chip.h"

enum { INTERRUPT_MASK = 0xF0, INTERRUPT_STATUS = 0xF1 };

// These bits are the same in both registers.
enum { INTERRUPT_OPEN = 0x01, INTERRUPT_SHORT = 0x02 };

static inline bool interrupts_intb(const chip_t *chip) {
    return chip->registers[COMMON_PAGE][INTERRUPT_STATUS] == 0;
}

static inline bool interrupts_enabled(const chip_t *chip, unsigned enable) {
    return (chip->registers[COMMON_PAGE][INTERRUPT_MASK] & enable) != 0;
}

static inline void interrupts_raise(chip_t *chip, unsigned enable, unsigned status) {
    if (interrupts_enabled(chip, enable)) { // [status-masked]
        chip->registers[COMMON_PAGE][INTERRUPT_STATUS] |= (uint8_t)status;
    }
}

static inline void interrupts_clear(chip_t *chip, uint32_t *low_ticks) {
    chip->registers[COMMON_PAGE][INTERRUPT_STATUS] = 0;
    *low_ticks = 0;
}

// The 8 ms after which INTB clears itself, if the mask's bit `iac` is set.
static inline uint32_t interrupts_auto_clear_ticks(const chip_t *chip) {
    return UINT32_C(8000000) * PWM_TICKS / chip_rate(chip)->t_scan_ns;
}

static inline void interrupts_run(chip_t *chip, unsigned iac, uint32_t *low_ticks, uint64_t ticks) {
    if (!interrupts_intb(chip)) {
        const uint32_t limit = interrupts_auto_clear_ticks(chip);
        *low_ticks = (uint32_t)min_u64(*low_ticks + ticks, limit);
        if (*low_ticks == limit && interrupts_enabled(chip, iac)) {
            interrupts_clear(chip, low_ticks);
        }
    }
}

// NEVER if INTB is not about to clear itself.
static inline uint64_t interrupts_ticks_to_clear(const chip_t *chip, unsigned iac,
                                                 uint32_t low_ticks) {
    if (interrupts_intb(chip) || !interrupts_enabled(chip, iac)) {
        return NEVER;
    }
    const uint32_t limit = interrupts_auto_clear_ticks(chip);
    return low_ticks < limit ? limit - low_ticks : 1;
}

#endif
