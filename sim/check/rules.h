// The rules, and how the files that judge them report.
#ifndef SIM_CHECK_RULES_H
#define SIM_CHECK_RULES_H

#include "sim/check/checker.h"

// Findings of one severity are listed in this order, causes before their effects.
typedef enum {
    RULE_PAGE_LOCKED,
    RULE_RESERVED_PAGE,
    RULE_NO_CHIP,
    RULE_CHIP_NOT_SIMULATED,
    RULE_CHIP_UNUSED,
    RULE_UNREADABLE_REGISTER,
    RULE_RESET_WRITTEN,
    RULE_PAST_THE_END,
    RULE_WRONG_LAYOUT,
    RULE_SMBUS_COUNT,
    RULE_BURST_SHORT,
    RULE_NEVER_LIT,
    RULE_ALL_ZERO,
    RULE_MASKED_LEDS,
    RULE_UNFITTED_ON,
    RULE_POWER_LOST,
    RULE_CONFIG_OVERWRITTEN,
    RULE_SDB_ACCESS,
    RULE_UNAVAILABLE_CODE,
    RULE_BREATH_NOT_LATCHED,
    RULE_BREATH_ORDER,
    RULE_BREATH_DISABLED,
    RULE_DETECTION_EARLY,
    RULE_DETECTION_GCC,
    RULE_SYNC_MASTERS,
    RULE_SYNC_ORDER,
    RULE_TEST_MODE,
    RULE_UNWRITTEN_RAM,
    RULE_FRAME_MASKS_DIFFER,
    RULE_STILL_BREATH,
    RULE_AUDIO_MODES,
    RULE_I2C_TIMING,
    RULE_STARTS_LATE,
    RULE_ACK_DIFFERS,
    RULE_READ_DIFFERS,
    RULE_INTB_DIFFERS,
    RULE_UNWISE_VALUE,
    RULE_SUPPLY_BUDGET,
    RULE_JUNCTION_HEAT,
    RULE_HEADROOM,
    RULE_GHOSTS,
    RULE_HELD_DARK,
    RULE_NO_REFRESH,
    RULE_WASTED_BYTES,
    RULE_PAGE_OVERHEAD,
    RULE_LONG_BUSY
} rule_id_t;

// At the address and line that the checker stands at.
void report(checker_t *checker, const sim_t *sim, rule_id_t rule, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Puts it at a chip and a line; a line of 0 is that of the last transfer.
void stand_at(checker_t *checker, const sim_t *sim, size_t chip, uint32_t line);

// habits.c: the rules that only `check` runs on each event.
void check_habits(checker_t *checker, const sim_t *sim, const event_t *event,
                  const effect_t *effect);

// How many LEDs of the frame on display may be lit by bytes that were never written.
unsigned count_unwritten(const sim_t *sim, size_t index, const chip_t *chip);

#endif
