// Which lines an LED lies between, once shorts and parallel matrices have joined some pins.
//
// All of the physics sees columns that source and rows that sink. A part of the other polarity is
// the mirror image of that, with its volts measured down from VCC.
#ifndef SIM_LIGHT_WIRING_H
#define SIM_LIGHT_WIRING_H

#include "sim/light/network.h"

typedef struct {
    unsigned line_count, hub_count; // the lines that have a row's switch come first
    uint8_t line_of[MAX_PINS];
    uint8_t column_line[MAX_LEDS], row_line[MAX_LEDS]; // by output
} wiring_t;

static inline bool part_is_mirrored(const part_t *part) {
    return part_matrix(part)->kind == MATRIX_ROWS_SOURCE;
}

void wiring_init(wiring_t *wiring, const chip_config_t *config, const drive_t *drive);

// Whether a place has an LED that can carry current. One with two outputs is at the first.
static inline bool wiring_has_led(const wiring_t *wiring, const chip_config_t *config,
                                  const drive_t *drive, unsigned led) {
    return drive->fault[led] == FAULT_NONE && wiring->column_line[led] != wiring->row_line[led] &&
           !is_second_source(config, led);
}

#endif
