// The parts as data: everything that tells one chip from another. Each is defined in its family's
// folder.
#ifndef MODEL_PART_H
#define MODEL_PART_H

#include <stdbool.h>
#include <stdint.h>

// The most that any part has. An LED's number is slot_columns * row + column, and a part with
// fewer pins than its relatives leaves gaps.
enum { MAX_COLUMNS = 39, MAX_ROWS = 12, MAX_LEDS = 352, MAX_PINS = 48 };

// A row's slot is PWM_TICKS of t_SCAN, then the blanking ticks of t_NOL.
enum { PWM_TICKS = 256 };

// The scale of the current: GCC, or the 3731's audio modulation, counts in 256ths.
enum { UNITY_GAIN = 256 };

enum { PULL_CODES = 8 };

typedef enum {
    PART_3733,
    PART_3733B,
    PART_3736,
    PART_3736B,
    PART_3737,
    PART_3737B,
    PART_3731,
    PART_3741A,
    PART_SNLED27351,
    PART_COUNT
} part_id_t;

// One PWM frequency.
typedef struct {
    uint32_t t_scan_ns;        // the length of PWM_TICKS ticks
    uint8_t blanking_ticks;    // t_NOL: the rest of a slot, with any stagger
    uint8_t breath_unit_scans; // the shortest auto breath time
} rate_t;

// A de-ghosting resistor.
typedef struct {
    uint32_t ohms; // 0: none
    bool always;   // connected whenever its line is off, not in t_NOL alone
} pull_t;

typedef enum { PACKAGE_QFN, PACKAGE_TQFP, PACKAGE_SSOP, PACKAGE_COUNT } package_t;

typedef enum {
    POWER_RUNNING,
    POWER_SOFTWARE_SHUTDOWN,
    POWER_HARDWARE_SHUTDOWN,
    POWER_STATE_COUNT
} power_state_t;

// Typical values from a datasheet's electrical characteristics.
typedef struct {
    uint16_t full_scale_volts; // I_OUT in mA is this over R_EXT in kOhm
    uint32_t fixed_ua;         // I_OUT of a part that has no R_EXT; else 0
    uint32_t quiescent_na[POWER_STATE_COUNT];
    uint16_t column_headroom_mv; // that a column's output needs for its full current
    uint16_t column_ma;          // the current for which that is stated
    uint16_t row_mv, row_ma;     // a row's switch drops so much at this current
    uint32_t theta_ja_millicelsius_per_watt[PACKAGE_COUNT]; // junction to ambient; 0: it is not
                                                            // made in that package
} electrical_t;

// The kinds of figure that rest on a part's tables, as bits.
typedef enum {
    FIGURE_SCAN_TIME = 0x01,
    FIGURE_CURRENT = 0x02,
    FIGURE_HEADROOM = 0x04,
    FIGURE_GHOSTS = 0x08,
    FIGURE_HEAT = 0x10
} figure_t;

typedef struct family family_t;

typedef struct {
    const char *name;  // "is31fl3733"
    const char *alias; // another name for it, or null
    const family_t *family;
    const electrical_t *electrical;
    const rate_t *rates;    // by PFS code
    const pull_t *pull_ups; // by PUR code; null if it has none
    const pull_t *pull_downs;
    uint64_t columns;   // a bit for each slot column that has a pin
    uint16_t addresses; // bit k: the pins can select base_address + k
    uint8_t base_address;
    uint8_t rows, slot_columns;
    uint8_t rate_count;
    uint8_t stagger_ticks; // by which the last column's pulse begins later than the first's
    bool test_mode;        // has the registers that are marked as test mode's
    uint8_t assumed; // the figures that no datasheet backs: they are marked wherever they are shown
    uint8_t unknown; // the figures that are never given
} part_t;

extern const part_t *const PARTS[PART_COUNT];

static inline const part_t *part_get(part_id_t id) {
    return PARTS[id];
}

static inline bool part_knows(const part_t *part, figure_t figure) {
    return (part->unknown & figure) == 0;
}

static inline bool part_assumes(const part_t *part, figure_t figure) {
    return (part->assumed & figure) != 0;
}

// What to print after such a figure.
static inline const char *part_mark(const part_t *part, figure_t figure) {
    return part_assumes(part, figure) ? " (assumed)" : "";
}

bool part_answers_at(const part_t *part, uint8_t address);
const part_t *part_at_address(unsigned address); // the first that can be there, or null
unsigned part_column_count(const part_t *part);

// One more than the highest number that an LED of this part can have.
static inline unsigned part_led_slots(const part_t *part) {
    return (unsigned)part->rows * part->slot_columns;
}

// Counted from 0.
static inline unsigned part_row_of(const part_t *part, unsigned led) {
    return led / part->slot_columns;
}

static inline bool part_has_gaps(const part_t *part) {
    return part->columns + 1 != UINT64_C(1) << part->slot_columns;
}

static inline bool part_has_led(const part_t *part, unsigned led) {
    return led < part_led_slots(part) && ((part->columns >> (led % part->slot_columns)) & 1);
}

// The LED at a row and a CS pin, both counted from 1 as in the datasheets, or -1.
int part_led_at(const part_t *part, unsigned row, unsigned column);

// The CS pin of an LED that exists, counted from 1. On the 3731 it is the c of Cr-c.
unsigned part_column_of(const part_t *part, unsigned led);

// One bit for each LED, in the layout of the on/off registers.
static inline bool led_bit(const uint8_t *bits, unsigned led) {
    return (bits[led / 8] >> (led % 8)) & 1;
}

static inline void set_led_bit(uint8_t *bits, unsigned led, bool value) {
    const unsigned mask = 1U << (led % 8);
    bits[led / 8] = (uint8_t)(value ? bits[led / 8] | mask : bits[led / 8] & ~mask);
}

#endif
