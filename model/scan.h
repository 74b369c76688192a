// The row scan and the PWM counter, which all families share. The scan also keeps a meter for each
// LED, which adds up the time for which that LED has been on.
//
// Each slot drives one row. For the first PWM_TICKS ticks, a column is on while the counter is
// below that column's duty. The rest of the slot is blanking. The family's engine loads a row's
// duties when its slot begins [row-latch]. On a part that staggers its columns, each column's pulse
// starts a little later than the previous column's, and the row stays on into the blanking time
// until the last pulse can have ended.
#ifndef MODEL_SCAN_H
#define MODEL_SCAN_H

#include <stddef.h>

#include "model/arithmetic.h"
#include "model/part.h"

// The columns are processed in groups of LANES, so that the compiler can vectorise the loops. GCC
// does that only if it has not unrolled a loop first, which is why those loops have `#pragma GCC
// unroll 1`.
enum { LANES = 16, PADDED_COLUMNS = (MAX_COLUMNS + LANES - 1) / LANES * LANES };

// LANE_BIT[n] is 1 << n. The loops over a group of columns use this table, because the compiler can
// vectorise a table lookup in them, but not a shift.
static const uint16_t LANE_BIT[LANES] = {1,   2,   4,    8,    16,   32,   64,    128,
                                         256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

// Running totals of how much one LED has been driven. Both counters wrap round, so only the
// difference between two readings is meaningful. The LED must have been on for fewer than 2^24
// ticks between the readings.
typedef struct {
    uint32_t on_ticks;
    // The sum of the gain, which scales the LEDs' current, over all the ticks for which the LED was
    // on. Dividing it by on_ticks gives the mean gain.
    uint32_t charge;
} meter_t;

typedef struct {
    uint8_t rows; // The number of rows that are scanned, which may be fewer than the part has.
    uint8_t columns;
    uint8_t slot;
    uint8_t row; // The row that is driven in this slot. It equals `slot`, except in test mode.
    uint16_t slot_ticks;
    uint16_t tick; // The number of ticks since the slot began.
    uint16_t gain;
    uint16_t row_ticks;             // The number of ticks in each slot for which the row is on.
    uint16_t delay[PADDED_COLUMNS]; // The tick at which each column's pulse begins.
    uint16_t duty[PADDED_COLUMNS];
    // Each column's on-time in this row that has not yet been added to `meters`.
    uint16_t unmetered[PADDED_COLUMNS];
    meter_t meters[MAX_LEDS];
} scan_t;

// The state of the matrix pins and of INTB during one tick.
typedef struct {
    uint64_t columns; // One bit per column, set if the column is driving current.
    uint16_t rows;    // One bit per row, set if the row's switch is closed.
    bool blanking;    // True during the dark time at the end of a slot (t_NOL).
    bool intb;
} pins_t;

// Returns the 16 bits of one row, from a block of registers that has one bit per LED.
static inline uint16_t row_bits(const uint8_t *block, size_t row) {
    return (uint16_t)(block[2 * row] | block[2 * row + 1] << 8);
}

// Copies 16 PWM bytes to `duty`, but stores 0 for each LED whose bit in `on` is clear. It uses
// masks instead of branches, so that the compiler can vectorise it.
static inline void scan_mask_duties(const uint8_t pwm[LANES], uint16_t on,
                                    uint16_t duty[restrict LANES]) {
#pragma GCC unroll 1
    for (unsigned lane = 0; lane < LANES; lane++) {
        duty[lane] = (uint16_t)(pwm[lane] & -((on & LANE_BIT[lane]) != 0));
    }
}

// Sets a scan up for a part. The struct must already be zeroed.
void scan_init(scan_t *scan, const part_t *part);

// Restarts the scan at the beginning of its first slot, with a new number of rows and PWM rate. The
// meters are not reset.
void scan_restart(scan_t *scan, uint8_t rows, const rate_t *rate);

void scan_set_gain(scan_t *scan, uint16_t gain);

// Runs one tick, and returns the state of the pins. The caller must fill in INTB.
pins_t scan_tick(scan_t *scan);

// Runs up to `ticks` ticks, but stops at the end of the slot. Returns the number of ticks that it
// ran.
uint32_t scan_run(scan_t *scan, uint64_t ticks);

// Moves the scan's position on without adding to any LED's on-time. `row` and `duty` are then out
// of date until the chip's own code loads the next row.
void scan_jump(scan_t *scan, uint64_t ticks);

// Adds to an LED's total on-time, for whole scans that were skipped instead of being run tick by
// tick.
static inline void scan_credit(scan_t *scan, unsigned led, uint64_t on_ticks) {
    scan->meters[led].on_ticks += (uint32_t)on_ticks;
    scan->meters[led].charge += (uint32_t)on_ticks * scan->gain;
}

// Takes the on-time that each LED has gained since the state `before`, and adds it to that LED's
// totals `times` more times. This accounts for repeats of a cycle without running them.
void scan_credit_again(scan_t *scan, const scan_t *before, uint64_t times);

meter_t scan_meter(const scan_t *scan, unsigned led);

static inline uint32_t scan_length(const scan_t *scan) {
    return (uint32_t)scan->rows * scan->slot_ticks;
}

// Returns the number of ticks until the next row is loaded. That is 0 at the very start of a slot.
static inline uint32_t scan_rest_of_slot(const scan_t *scan) {
    return scan->tick == 0 ? 0 : (uint32_t)(scan->slot_ticks - scan->tick);
}

static inline uint32_t scan_position(const scan_t *scan) {
    return (uint32_t)scan->slot * scan->slot_ticks + scan->tick;
}

#endif
