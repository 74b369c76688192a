// The pulses of one row's slot, in ticks from its start.
#ifndef SIM_LIGHT_PULSES_H
#define SIM_LIGHT_PULSES_H

#include "sim/light/led.h"

// A column that gives no current has both at 0.
typedef struct {
    unsigned columns;
    uint16_t rise[MAX_COLUMNS], fall[MAX_COLUMNS];
} pulses_t;

// The mean current of an amp for one tick in each of a row's slots.
static inline double drive_ma_per_amp_tick(const drive_t *drive) {
    const unsigned slots_apart = drive->held_row >= 0 ? 1 : drive->slots;
    return drive->slots == 0 ? 0
                             : 1e3 * drive->t_scan_s / (double)PWM_TICKS /
                                   ((drive->t_scan_s + drive->t_nol_s) * slots_apart);
}

// If not `staggered`, they all begin with the slot.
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

// A bit for each column that is on in a tick.
static inline uint64_t pulses_at(const pulses_t *pulses, unsigned tick) {
    uint64_t columns = 0;
    for (unsigned column = 0; column < pulses->columns; column++) {
        columns |= (uint64_t)(pulses->rise[column] <= tick && tick < pulses->fall[column])
                   << column;
    }
    return columns;
}

// The next tick in which that changes, or `end`.
static inline unsigned pulses_next_edge(const pulses_t *pulses, unsigned tick, unsigned end) {
    for (unsigned column = 0; column < pulses->columns; column++) {
        const unsigned edge =
            pulses->rise[column] > tick ? pulses->rise[column] : pulses->fall[column];
        end = edge > tick && edge < end ? edge : end;
    }
    return end;
}

#endif
