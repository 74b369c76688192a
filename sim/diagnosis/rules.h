// The rules: an id here and a row in rules.c for each. docs/checks.md lists them.
#ifndef SIM_DIAGNOSIS_RULES_H
#define SIM_DIAGNOSIS_RULES_H

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } severity_t;

typedef struct {
    const char *id, *effect, *fix, *source;
    severity_t severity;
} rule_t;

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
    RULE_LONG_BUSY,
    RULE_COUNT
} rule_id_t;

extern const rule_t RULES[RULE_COUNT];

const char *severity_name(severity_t severity);

#endif
