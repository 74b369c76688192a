// What a rule is, and the rules that hold for every family. A family's own are in its file.
// docs/checks.md lists them all.
#ifndef SIM_DIAGNOSIS_RULES_H
#define SIM_DIAGNOSIS_RULES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } severity_t;

// From the outside in. The first thing that is wrong is the cause.
typedef enum { LAYER_INPUT, LAYER_BUS, LAYER_DATA, LAYER_GATES, LAYER_BOARD, LAYER_COST } layer_t;

typedef enum {
    TRAIT_CHEAP = 1 << 0,     // `replay` runs it too
    TRAIT_MISPLACES = 1 << 1, // bytes were lost or went elsewhere, so symptoms may follow from it
    TRAIT_OMITS = 1 << 2,     // some LEDs were left out of every picture
    TRAIT_SYMPTOM = 1 << 3,   // an earlier mistake can bring it about
    TRAIT_EXPLAINS = 1 << 4 // it says why the last picture is dark or wrong, so it is listed early
} rule_trait_t;

typedef struct {
    const char *id;
    layer_t layer;
    severity_t severity;
    unsigned traits;
    const char *effect, *fix, *source;
} rule_t;

// Within a layer, causes stand before their effects.
typedef enum {
    RULE_INPUT_GAPS,
    RULE_STARTS_LATE,
    RULE_NEEDLESS_WARM,

    RULE_BUS_STUCK,
    RULE_BUS_IDLE,
    RULE_IICRST_HIGH,
    RULE_NO_ANSWER,
    RULE_NO_CHIP,
    RULE_CHIP_NOT_SIMULATED,
    RULE_NO_TRAFFIC,
    RULE_SHARED_ADDRESS,
    RULE_POWER_LOST,
    RULE_I2C_TIMING,
    RULE_ACK_DIFFERS,
    RULE_BUS_STALL,
    RULE_READ_DIFFERS,
    RULE_INTB_DIFFERS,

    RULE_SPLIT_WRITE,
    RULE_SMBUS_COUNT,
    RULE_STRAY_BYTE,
    RULE_PAGE_LOCKED,
    RULE_RESERVED_PAGE,
    RULE_WRONG_PAGE,
    RULE_RESET_AFTER_SET_UP,
    RULE_DUTIES_AT_ZERO,
    RULE_BURST_CUT,
    RULE_BURST_SHORT,
    RULE_WRONG_LAYOUT,
    RULE_WRONG_MAP,
    RULE_CHANNEL_TWICE,
    RULE_KEY_TWICE,
    RULE_FRAME_NOT_SHOWN,
    RULE_CHIP_UNUSED,
    RULE_NO_PICTURES,
    RULE_PICTURE_OVERWRITTEN,
    RULE_UNREADABLE_REGISTER,
    RULE_PAST_THE_END,

    RULE_CONFIG_OVERWRITTEN,
    RULE_UNWRITTEN_RAM,
    RULE_NEVER_LIT,
    RULE_HELD_DARK,
    RULE_ALL_ZERO,
    RULE_MASKED_LEDS,
    RULE_FLASH_ON_WAKE,
    RULE_CLEARED_ON_DISPLAY,
    RULE_SDB_ACCESS,
    RULE_LEDS_WITHOUT_CURRENT,
    RULE_DETECTION_EARLY,
    RULE_DETECTION_GCC,

    RULE_FAULTY_LEDS,
    RULE_UNWISE_VALUE,
    RULE_SUPPLY_BUDGET,
    RULE_JUNCTION_HEAT,
    RULE_HEADROOM,
    RULE_GHOSTS,

    RULE_WASTED_BYTES,
    RULE_PAGE_OVERHEAD,
    RULE_LONG_BUSY,
    RULE_COUNT
} rule_id_t;

extern const rule_t RULES[RULE_COUNT];

const char *severity_name(severity_t severity);

#endif
