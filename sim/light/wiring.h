// Works out the circuit nodes of a matrix, and which two nodes each LED lies between. Each pin's
// wire is normally one node, but shorts and parallel matrices join several pins into one.
//
// All the physics code assumes that the columns source current and the rows sink it. A part with
// the opposite polarity is treated as a mirror image, with its voltages measured down from VCC.
#ifndef SIM_LIGHT_WIRING_H
#define SIM_LIGHT_WIRING_H

#include "sim/light/network.h"

typedef struct {
    // The nodes that have a row switch are called hubs, and are numbered first.
    unsigned node_count, hub_count;
    uint8_t node_of[MAX_PINS];
    // For each output, the nodes of its column and its row.
    uint8_t column_node[MAX_LEDS], row_node[MAX_LEDS];
} led_wiring_t;

static inline bool part_is_mirrored(const part_t *part) {
    return part_matrix(part)->kind == MATRIX_ROWS_SOURCE;
}

void wiring_init(led_wiring_t *wiring, const chip_config_t *config, const drive_t *drive);

// Tells whether an output has an LED that can carry current. An LED with two outputs counts only at
// the first of them.
static inline bool wiring_has_led(const led_wiring_t *wiring, const chip_config_t *config,
                                  const drive_t *drive, unsigned led) {
    return drive->fault[led] == FAULT_NONE && wiring->column_node[led] != wiring->row_node[led] &&
           !is_parallel_b_output(config, led);
}

#endif
