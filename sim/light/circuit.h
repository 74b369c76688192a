// A chip's matrix as a network, and what the chip connects to it during a row's slot.
#ifndef SIM_LIGHT_CIRCUIT_H
#define SIM_LIGHT_CIRCUIT_H

#include "sim/light/wiring.h"

typedef struct {
    const chip_config_t *config;
    const part_t *part;
    const drive_t *drive;
    const wiring_t *wiring;
    network_t network;
    branch_t *branch_of[MAX_LEDS]; // by output; null where it has no LED that can conduct
} circuit_t;

// All that it is given must outlive it.
void circuit_init(circuit_t *circuit, const chip_config_t *config, const drive_t *drive,
                  const wiring_t *wiring);

// Closes a row's switches, and connects the outputs that are on, which are a bit for each column.
// The pulls that are always on are connected to every other pin.
void circuit_drive(circuit_t *circuit, unsigned row, uint64_t columns);

// Leaves only the pulls connected, as in t_NOL.
void circuit_blank(circuit_t *circuit);

// Tells the network what the LEDs of some outputs that have just come on will carry.
void circuit_expect_on(circuit_t *circuit, unsigned row, uint64_t columns);

#endif
