// The start and end of each column's PWM pulse within one row's slot, in ticks from the start of
// the slot.
#ifndef SIM_LIGHT_PULSES_H
#define SIM_LIGHT_PULSES_H

#include "sim/light/led.h"

// For a column that delivers no current, `rise` and `fall` are both 0.
typedef struct {
    unsigned columns;
    uint16_t rise[MAX_COLUMNS], fall[MAX_COLUMNS];
} pulses_t;

// Returns the factor that converts an LED's pulse to its mean current. Multiply the pulse's current
// in amps by its length in ticks, and by this factor, to get mA averaged over the scan.
static inline double drive_ma_per_amp_tick(const drive_t *drive) {
    const unsigned slots_apart = drive->held_row >= 0 ? 1 : drive->slots;
    return drive->slots == 0 ? 0
                             : 1e3 * drive->t_scan_s / (double)PWM_TICKS /
                                   ((drive->t_scan_s + drive->t_nol_s) * slots_apart);
}

// Fills in the pulses of a row. If `staggered` is false, the columns' delays are ignored, and every
// pulse begins at tick 0.
static inline void pulses_of_row(const part_t *part, const drive_t *drive, unsigned row,
                                 bool staggered, pulses_t *pulses) {
    pulses->columns = part->slot_columns;
    for (unsigned column = 0; column < pulses->columns; column++) {
        const unsigned output = row * pulses->columns + column;
        const bool on = drive->duty[output] > 0 && output_amps(drive, row, output) > 0;
        pulses->rise[column] = on && staggered ? drive->delay[column] : 0;
        pulses->fall[column] = on ? (uint16_t)(pulses->rise[column] + drive->duty[output]) : 0;
    }
}

// Returns a mask of the columns that are on during a tick.
static inline uint64_t pulses_at(const pulses_t *pulses, unsigned tick) {
    uint64_t columns = 0;
    for (unsigned column = 0; column < pulses->columns; column++) {
        columns |= (uint64_t)(pulses->rise[column] <= tick && tick < pulses->fall[column])
                   << column;
    }
    return columns;
}

// Returns the first tick after `tick` at which any column turns on or off, or `end` if none does
// before then.
static inline unsigned pulses_next_edge(const pulses_t *pulses, unsigned tick, unsigned end) {
    for (unsigned column = 0; column < pulses->columns; column++) {
        const unsigned edge =
            pulses->rise[column] > tick ? pulses->rise[column] : pulses->fall[column];
        end = edge > tick && edge < end ? edge : end;
    }
    return end;
}

#endif
