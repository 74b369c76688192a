#include "sim/light/circuit.h"

#include <math.h>

static bool is_row_pin(const part_t *part, unsigned pin) {
    const matrix_spec_t *matrix = part_matrix(part);
    return matrix->kind != MATRIX_CHARLIEPLEXED &&
           pin - matrix->pins[0].first < matrix->pins[0].count;
}

// Returns the supply voltage for the circuit. If the part's headroom is unknown, the voltage is
// raised so that every LED gets its set current.
static double supply_volts(const chip_config_t *config) {
    const double ample_volts =
        1 + diode_volts(led_diode(config, COLOUR_BLUE), set_current_ma(config, UNITY_GAIN) / 1e3);
    return part_knows(part_get(config->part), FIGURE_HEADROOM) ? config->vcc
                                                               : fmax(config->vcc, ample_volts);
}

void circuit_init(circuit_t *circuit, const chip_config_t *config, const drive_t *drive,
                  const led_wiring_t *wiring) {
    const part_t *part = part_get(config->part);
    network_t *network = &circuit->network;
    circuit->config = config;
    circuit->part = part;
    circuit->drive = drive;
    circuit->wiring = wiring;
    network_init(network, wiring->node_count, wiring->hub_count, supply_volts(config));
    // If a 3731's two matrices are wired in parallel, two pins share one wire, so each pin adds
    // only half of the wire's capacitance.
    const double pins_per_track = outputs_per_led(config);
    for (unsigned pin = 0; pin < part_pin_slots(part); pin++) {
        const double pf = is_row_pin(part, pin) ? config->sw_pf : config->cs_pf;
        network_add_capacitor(network, wiring->node_of[pin], 1e-12 * pf / pins_per_track);
    }
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        circuit->branch_of[led] = NULL;
        if (is_parallel_b_output(config, led)) {
            circuit->branch_of[led] = circuit->branch_of[led_of_output(config, led)];
        } else if (wiring_has_led(wiring, config, drive, led)) {
            circuit->branch_of[led] =
                network_add_led(network, wiring->column_node[led], wiring->row_node[led],
                                led_diode(config, config->colour[led]));
            circuit->branch_of[led]->led = (uint16_t)led;
        }
    }
}

static void disconnect_all(network_t *network) {
    for (unsigned node = 0; node < network->node_count; node++) {
        network->nodes[node] = (circuit_node_t){.volts = network->nodes[node].volts};
    }
}

// Connects the pull resistors. Each pulls its pin in the direction that turns the LEDs off: rows
// up, and columns down.
static void connect_pulls(circuit_t *circuit, bool blanking) {
    const drive_t *drive = circuit->drive;
    for (unsigned pin = 0; pin < part_pin_slots(circuit->part); pin++) {
        const bool is_row = is_row_pin(circuit->part, pin);
        const pull_t pull =
            is_row != part_is_mirrored(circuit->part) ? drive->pull_up : drive->pull_down;
        circuit_node_t *node = &circuit->network.nodes[circuit->wiring->node_of[pin]];
        const bool is_on =
            is_row ? node->siemens >= 1 / row_switch_ohms(circuit->part) : node->output_amps > 0;
        if (pull.ohms > 0 && (blanking || (pull.always && !is_on))) {
            node->siemens += 1.0 / pull.ohms;
            node->rail_amps += is_row ? circuit->config->vcc / pull.ohms : 0;
        }
    }
}

void circuit_drive(circuit_t *circuit, unsigned row, uint64_t columns) {
    const part_t *part = circuit->part;
    circuit_node_t *nodes = circuit->network.nodes;
    const unsigned first = row * part->slot_columns;
    disconnect_all(&circuit->network);
    for (unsigned column = 0; column < part->slot_columns;
         column += part_matrix(part)->leds_per_switch) {
        nodes[circuit->wiring->row_node[first + column]].siemens += 1 / row_switch_ohms(part);
    }
    for (unsigned column = 0; column < part->slot_columns; column++) {
        if ((columns >> column) & 1) {
            const double amps = output_amps(circuit->drive, row, first + column);
            circuit_node_t *node = &nodes[circuit->wiring->column_node[first + column]];
            node->output_amps += amps;
            node->output_siemens += amps / output_headroom_volts(part, amps);
        }
    }
    if (circuit->drive->pull_up.always || circuit->drive->pull_down.always) {
        connect_pulls(circuit, false);
    }
}

void circuit_blank(circuit_t *circuit) {
    disconnect_all(&circuit->network);
    connect_pulls(circuit, true);
}

void circuit_expect_on(circuit_t *circuit, unsigned row, uint64_t columns) {
    for (unsigned column = 0; column < circuit->part->slot_columns; column++) {
        led_branch_t *branch = circuit->branch_of[row * circuit->part->slot_columns + column];
        if ((columns >> column) & 1 && branch != NULL) {
            network_expect(&circuit->network, branch,
                           circuit->network.nodes[branch->anode].output_amps);
        }
    }
}
