// Builds the electrical network (see network.h) of one chip's matrix. It then connects the chip's
// row switches, outputs and pull resistors to that network, as they are at each point of a slot.
#ifndef SIM_LIGHT_CIRCUIT_H
#define SIM_LIGHT_CIRCUIT_H

#include "sim/light/wiring.h"

typedef struct {
    const chip_config_t *config;
    const part_t *part;
    const drive_t *drive;
    const led_wiring_t *wiring;
    network_t network;
    // For each output, its LED in the network, or null if it has no LED that can conduct.
    led_branch_t *branch_of[MAX_LEDS];
} circuit_t;

// Builds the network. `config`, `drive` and `wiring` must outlive the circuit.
void circuit_init(circuit_t *circuit, const chip_config_t *config, const drive_t *drive,
                  const led_wiring_t *wiring);

// Closes a row's switches, and turns on the outputs whose bits are set in `columns`. Any pull
// resistors that are not limited to the blanking time are connected to the pins that are off.
void circuit_drive(circuit_t *circuit, unsigned row, uint64_t columns);

// Disconnects the switches and outputs, and connects the pull resistors, as during blanking
// (t_NOL).
void circuit_blank(circuit_t *circuit);

// Gives the solver a starting guess for the outputs that have just turned on: each one's LED will
// carry the set current.
void circuit_expect_on(circuit_t *circuit, unsigned row, uint64_t columns);

#endif
