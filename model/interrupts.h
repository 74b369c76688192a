// The interrupt mask register (F0h) and status register (F1h), which the 3733 family and the 3741A
// share. INTB is low while any status bit is set. Each family keeps its own count of the ticks for
// which INTB has been low, and passes it to these functions as `low_ticks`.
#ifndef MODEL_INTERRUPTS_H
#define MODEL_INTERRUPTS_H

#include "model/chip.h"

enum { INTERRUPT_MASK = 0xF0, INTERRUPT_STATUS = 0xF1 };

// The bits for an open and a shorted LED. They have the same positions in F0h and F1h.
enum { INTERRUPT_OPEN = 0x01, INTERRUPT_SHORT = 0x02 };

static inline bool interrupts_intb(const chip_t *chip) {
    return chip->registers[COMMON_PAGE][INTERRUPT_STATUS] == 0;
}

static inline bool interrupts_enabled(const chip_t *chip, unsigned enable) {
    return (chip->registers[COMMON_PAGE][INTERRUPT_MASK] & enable) != 0;
}

static inline void interrupts_raise(chip_t *chip, unsigned enable, unsigned status) {
    // A status bit is set only if F0h enables that interrupt [status-masked].
    if (interrupts_enabled(chip, enable)) {
        chip->registers[COMMON_PAGE][INTERRUPT_STATUS] |= (uint8_t)status;
    }
}

static inline void interrupts_clear(chip_t *chip, uint32_t *low_ticks) {
    chip->registers[COMMON_PAGE][INTERRUPT_STATUS] = 0;
    *low_ticks = 0;
}

// Returns 8 ms in ticks. If the auto-clear bit (IAC) of F0h is set, INTB is released after that
// time.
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

// Returns the number of ticks until auto-clear releases INTB, or NEVER if INTB is high or
// auto-clear is off. `iac` is the mask of the auto-clear bit in F0h.
static inline uint64_t interrupts_ticks_to_clear(const chip_t *chip, unsigned iac,
                                                 uint32_t low_ticks) {
    if (interrupts_intb(chip) || !interrupts_enabled(chip, iac)) {
        return NEVER;
    }
    const uint32_t limit = interrupts_auto_clear_ticks(chip);
    return low_ticks < limit ? limit - low_ticks : 1;
}

#endif
