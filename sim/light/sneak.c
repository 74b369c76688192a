#include "sim/light/sneak.h"

#include <math.h>
#include <string.h>

#include "sim/light/circuit.h"

// A route that bypasses an LED counts as a sneak path only if it can carry at least this current. A
// smaller current is left to the ghost simulation, and is not subtracted from the driven LED.
#define SNEAK_AMPS 2e-5

// A time step so long that the current into the wires' capacitance is negligible, which gives the
// steady state.
#define STEADY_SECONDS 1.0
#define DARK_AMPS 1e-7

// Returns the highest voltage that an output can put on its column wire, relative to the driven
// row.
static double output_volts(const chip_config_t *config, const drive_t *drive,
                           const diode_t diodes[COLOUR_COUNT], unsigned row, unsigned output) {
    const double amps = output_amps(drive, row, output) * outputs_per_led(config);
    if (amps == 0 || drive->fault[output] != FAULT_NONE) {
        return amps == 0 ? 0 : config->vcc;
    }
    return fmin(config->vcc, diode_volts(diodes[config->colour[output]], amps));
}

static bool has_short(const part_t *part, const drive_t *drive) {
    return memchr(drive->fault, FAULT_SHORT, part_led_slots(part)) != NULL;
}

// A quick test that rules out sneak paths on most boards. Without a short, current can bypass an
// LED only through two other LEDs in series. That needs a charlieplexed matrix, and an output that
// can reach twice the lowest voltage at which an LED conducts.
static bool may_have_paths(const chip_config_t *config, const drive_t *drive,
                           const diode_t diodes[COLOUR_COUNT], const double *knees) {
    const part_t *part = part_get(config->part);
    if (has_short(part, drive)) {
        return true;
    }
    if (part_matrix(part)->kind != MATRIX_CHARLIEPLEXED) {
        return false;
    }
    unsigned colours = 0;
    bool any_open = false;
    double most_amps = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        colours |= drive->fault[led] == FAULT_NONE ? 1U << config->colour[led] : 0;
        any_open = any_open || drive->fault[led] == FAULT_OPEN;
    }
    for (unsigned row = 0; row < part->rows; row++) {
        most_amps = fmax(most_amps, drive->set_ma[row] / 1e3 * outputs_per_led(config));
    }
    double lowest = INFINITY;
    double highest = any_open ? config->vcc : 0;
    for (colour_t colour = 0; colour < COLOUR_COUNT && most_amps > 0; colour++) {
        if ((colours >> colour) & 1) {
            lowest = fmin(lowest, knees[colour]);
            highest = fmax(highest, diode_volts(diodes[colour], most_amps));
        }
    }
    return 2 * lowest < highest;
}

// For each pair of nodes, counts the LEDs that conduct from the first to the second, which is
// always a row wire. The count stops at 2.
typedef struct {
    uint8_t count[MAX_NODES][MAX_HUBS];
    // The lowest voltage at which one of those LEDs conducts. It is valid only if count > 0.
    float lowest_knee[MAX_NODES][MAX_HUBS];
} links_t;

static void find_links(const led_wiring_t *wiring, const chip_config_t *config,
                       const drive_t *drive, const double *knees, links_t *links) {
    memset(links, 0, sizeof *links);
    for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
        if (wiring_has_led(wiring, config, drive, led)) {
            const unsigned from = wiring->column_node[led];
            const unsigned to = wiring->row_node[led];
            const float knee = (float)knees[config->colour[led]];
            float *lowest = &links->lowest_knee[from][to];
            *lowest = links->count[from][to] == 0 || knee < *lowest ? knee : *lowest;
            links->count[from][to] = (uint8_t)min_u64(links->count[from][to] + 1U, 2);
        }
    }
}

static bool has_sneak_path(const links_t *links, unsigned hubs, unsigned from, unsigned to,
                           bool has_own_led, double volts) {
    bool found = from == to || links->count[from][to] > has_own_led;
    for (unsigned hub = 0; hub < hubs && !found; hub++) {
        found = links->count[from][hub] > 0 && links->count[hub][to] > 0 &&
                links->lowest_knee[from][hub] + links->lowest_knee[hub][to] < volts;
    }
    return found;
}

void sneak_find_paths(sneak_paths_t *paths, const chip_config_t *config, const drive_t *drive,
                      const diode_t diodes[COLOUR_COUNT]) {
    const part_t *part = part_get(config->part);
    const led_wiring_t *wiring = &paths->wiring;
    double knees[COLOUR_COUNT];
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        knees[colour] = diodes[colour].one_amp_volts + diodes[colour].slope_volts * log(SNEAK_AMPS);
    }
    memset(paths->sneak_columns, 0, sizeof paths->sneak_columns);
    memset(paths->marginal_columns, 0, sizeof paths->marginal_columns);
    if (!may_have_paths(config, drive, diodes, knees)) {
        return;
    }
    const bool any_short = has_short(part, drive);
    links_t links;
    wiring_init(&paths->wiring, config, drive);
    find_links(wiring, config, drive, knees, &links);
    for (unsigned row = 0, output = 0; row < part->rows; row++) {
        for (unsigned column = 0; column < part->slot_columns; column++, output++) {
            const bool has_path =
                has_sneak_path(&links, wiring->hub_count, wiring->column_node[output],
                               wiring->row_node[output], drive->fault[output] == FAULT_NONE,
                               output_volts(config, drive, diodes, row, output));
            const bool by_fault = any_short || drive->fault[output] != FAULT_NONE;
            if (by_fault) {
                paths->sneak_columns[row] |= (uint64_t)has_path << column;
            } else {
                paths->marginal_columns[row] |= (uint64_t)has_path << column;
            }
        }
    }
}

// For each LED of a row: the mean current that its outputs have delivered so far, and whether any
// of them is on at this moment.
typedef struct {
    double given_ma[MAX_LEDS];
    bool on[MAX_LEDS];
} outputs_t;

// Adds the current of each output that is on to `outputs`, and returns their total in amps. Outputs
// on the same node share its current in proportion to their set currents.
static double add_outputs(const circuit_t *circuit, unsigned row, uint64_t columns,
                          double ma_per_amp, outputs_t *outputs) {
    const network_t *network = &circuit->network;
    double total_amps = 0;
    memset(outputs->on, 0, sizeof outputs->on);
    for (unsigned column = 0; column < circuit->part->slot_columns; column++) {
        if ((columns >> column) & 1) {
            const unsigned output = row * circuit->part->slot_columns + column;
            const unsigned node = circuit->wiring->column_node[output];
            const unsigned led = led_of_output(circuit->config, output);
            const double amps = network_output_amps(network, node) *
                                output_amps(circuit->drive, row, output) /
                                network->nodes[node].output_amps;
            outputs->given_ma[led] += amps * ma_per_amp;
            outputs->on[led] = true;
            total_amps += amps;
        }
    }
    return total_amps;
}

slot_sums_t sneak_add_row(const sneak_paths_t *paths, const chip_config_t *config,
                          const drive_t *drive, unsigned row, double ma_per_amp_tick,
                          light_t *light) {
    drive_t unpulled = *drive;
    unpulled.pull_up = unpulled.pull_down = (pull_t){0};
    circuit_t circuit;
    pulses_t pulses;
    outputs_t outputs = {0};
    slot_sums_t sums = {0};
    circuit_init(&circuit, config, &unpulled, &paths->wiring);
    pulses_of_row(circuit.part, drive, row, false, &pulses);
    const network_t *network = &circuit.network;
    for (unsigned tick = 0, edge; pulses_at(&pulses, tick) != 0; tick = edge) {
        const uint64_t columns = pulses_at(&pulses, tick);
        edge = pulses_next_edge(&pulses, tick, PWM_TICKS);
        circuit_drive(&circuit, row, columns);
        circuit_expect_on(&circuit, row, tick == 0 ? columns : 0);
        network_step(&circuit.network, STEADY_SECONDS, true);
        const double ticks = edge - tick;
        sums.supply_amp_ticks +=
            ticks * add_outputs(&circuit, row, columns, ticks * ma_per_amp_tick, &outputs);
        for (const led_branch_t *branch = network->branches;
             branch < network->branches + network->branch_count; branch++) {
            const double amps = branch->coulombs / STEADY_SECONDS;
            if (amps > DARK_AMPS) {
                const double ma = amps * ticks * ma_per_amp_tick;
                if (outputs.on[branch->led]) {
                    light->current_ma[branch->led] += ma;
                } else {
                    light->ghost_ma[branch->led] += ma;
                }
                sums.led_watt_ticks +=
                    amps * ticks *
                    (network->nodes[branch->anode].volts - network->nodes[branch->cathode].volts);
            }
        }
    }
    for (unsigned led = row * pulses.columns; led < (row + 1) * pulses.columns; led++) {
        light->diverted[led] = light->current_ma[led] < STARVED_SHARE * outputs.given_ma[led];
    }
    return sums;
}
