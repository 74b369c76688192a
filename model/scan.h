// The row scan and PWM counter that all engines share, and the meter of the light they give.
//
// Each slot drives one row: PWM_TICKS in which a column is on while the counter is below its duty,
// then blanking. The engine loads a row's duties as its slot begins [row-latch]. Where the columns
// are staggered, each pulse begins a little later than the one before, and the row stays on for
// that much of the blanking.
#ifndef MODEL_SCAN_H
#define MODEL_SCAN_H

#include <stddef.h>

#include "model/arithmetic.h"
#include "model/part.h"

// Columns are worked on in groups of a fixed size, which the compiler treats as one vector. It does
// so only if it has not unrolled their loop first, which is what the pragmas are for.
enum { LANES = 16, PADDED_COLUMNS = (MAX_COLUMNS + LANES - 1) / LANES * LANES };

// A table, unlike a shift, can be part of a vector.
static const uint16_t LANE_BIT[LANES] = {1,   2,   4,    8,    16,   32,   64,    128,
                                         256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

// What an LED has been given since power-on. Both counts wrap round, so only the difference between
// two readings means anything, and they must be less than 2^24 ticks of light apart.
typedef struct {
    uint32_t on_ticks;
    uint32_t charge; // each tick on, times the gain it ran at
} meter_t;

typedef struct {
    uint8_t rows; // that are scanned, which may be fewer than the part has
    uint8_t columns;
    uint8_t slot;
    uint8_t row; // driven in this slot: the slot's own, except in test mode
    uint16_t slot_ticks;
    uint16_t tick; // within the slot
    uint16_t gain;
    uint16_t row_ticks;             // for which the row is on
    uint16_t delay[PADDED_COLUMNS]; // the tick at which each pulse begins
    uint16_t duty[PADDED_COLUMNS];
    uint16_t unmetered[PADDED_COLUMNS]; // ticks on in this row that `meters` lacks so far
    meter_t meters[MAX_LEDS];
} scan_t;

// The matrix and INTB during one tick.
typedef struct {
    uint64_t columns; // a bit for each slot column that drives current
    uint16_t rows;    // a bit for each row whose switch is closed
    bool blanking;    // t_NOL
    bool intb;
} pins_t;

// The bits of a row of LANES LEDs, from a block with a bit for each.
static inline uint16_t row_bits(const uint8_t *block, size_t row) {
    return (uint16_t)(block[2 * row] | block[2 * row + 1] << 8);
}

// A group of PWM bytes as duties, with 0 for each whose bit in `on` is clear. It has masks and no
// branches, so that the compiler can do them all at once.
static inline void scan_mask_duties(const uint8_t pwm[LANES], uint16_t on,
                                    uint16_t duty[restrict LANES]) {
#pragma GCC unroll 1
    for (unsigned lane = 0; lane < LANES; lane++) {
        duty[lane] = (uint16_t)(pwm[lane] & -((on & LANE_BIT[lane]) != 0));
    }
}

// For a scan that is all zeros.
void scan_init(scan_t *scan, const part_t *part);

// Goes back to the start of the first slot, with this shape. The meters run on.
void scan_restart(scan_t *scan, uint8_t rows, const rate_t *rate);

void scan_set_gain(scan_t *scan, uint16_t gain);

// One tick. INTB is left for the engine to fill in.
pins_t scan_tick(scan_t *scan);

// As many ticks, but no further than the slot's end. Returns how many it took.
uint32_t scan_run(scan_t *scan, uint64_t ticks);

// Moves on through the slots, with no light. The row and its duties are stale until the next load.
void scan_jump(scan_t *scan, uint64_t ticks);

// Adds the on-time of scans that were skipped whole.
static inline void scan_credit(scan_t *scan, unsigned led, uint64_t on_ticks) {
    scan->meters[led].on_ticks += (uint32_t)on_ticks;
    scan->meters[led].charge += (uint32_t)on_ticks * scan->gain;
}

// Adds the light that was metered since `before`, so many times more.
void scan_credit_again(scan_t *scan, const scan_t *before, uint64_t times);

meter_t scan_meter(const scan_t *scan, unsigned led);

static inline uint32_t scan_length(const scan_t *scan) {
    return (uint32_t)scan->rows * scan->slot_ticks;
}

// The ticks that are left of the row that is loaded.
static inline uint32_t scan_rest_of_slot(const scan_t *scan) {
    return scan->tick == 0 ? 0 : (uint32_t)(scan->slot_ticks - scan->tick);
}

static inline uint32_t scan_position(const scan_t *scan) {
    return (uint32_t)scan->slot * scan->slot_ticks + scan->tick;
}

#endif
