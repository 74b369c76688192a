// The parts as data: everything that tells one chip from another.
#ifndef MODEL_PART_H
#define MODEL_PART_H

#include <stdbool.h>
#include <stdint.h>

// Every part numbers its LEDs 16 * row + slot column; the narrower parts leave gaps.
enum { COLUMNS = 16, MAX_ROWS = 12, MAX_LEDS = COLUMNS * MAX_ROWS };

// A row's slot is PWM_TICKS of t_SCAN, then the blanking ticks of t_NOL.
enum { PWM_TICKS = 256 };

// The scale of the current: GCC, or the 3731's audio modulation, counts in 256ths.
enum { UNITY_GAIN = 256 };

enum { MAX_RATES = 5, PULL_CODES = 8 };

typedef enum {
    PART_3733,
    PART_3733B,
    PART_3736,
    PART_3736B,
    PART_3737,
    PART_3737B,
    PART_3731,
    PART_COUNT
} part_id_t;

typedef enum {
    ENGINE_PAGED,  // SW and CS lines, four locked pages, auto breath: the 3733 and its relatives
    ENGINE_CHARLIE // two charlieplexed matrices, eight frames: the 3731
} engine_t;

// One PWM frequency.
typedef struct {
    uint32_t t_scan_ns;        // the length of PWM_TICKS ticks
    uint8_t blanking_ticks;    // t_NOL
    uint8_t breath_unit_scans; // the shortest auto breath time
} rate_t;

// A de-ghosting resistor.
typedef struct {
    uint32_t ohms; // 0: none
    bool always;   // connected whenever its line is off, not in t_NOL alone
} pull_t;

typedef struct {
    const char *name;       // "is31fl3733"
    const rate_t *rates;    // by PFS code
    const pull_t *pull_ups; // by PUR code; null on the 3731
    const pull_t *pull_downs;
    engine_t engine;
    uint16_t columns;          // a bit for each slot column that has a pin
    uint16_t addresses;        // bit k: the pins can select base_address + k
    uint16_t full_scale_volts; // I_OUT in mA is this over R_EXT in kOhm
    uint8_t base_address;
    uint8_t rows;
    uint8_t rate_count;
    bool test_mode; // has E0h-E3h
} part_t;

extern const part_t PARTS[PART_COUNT];

static inline const part_t *part_get(part_id_t id) {
    return &PARTS[id];
}

bool part_answers_at(const part_t *part, uint8_t address);
unsigned part_column_count(const part_t *part);

static inline bool part_has_led(const part_t *part, unsigned led) {
    return led / COLUMNS < part->rows && ((part->columns >> (led % COLUMNS)) & 1);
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
