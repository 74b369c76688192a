// Takes the circuit of a chip's matrix through the scan, and adds up the charge in dark LEDs.
#include <math.h>
#include <string.h>

#include "sim/light/circuit.h"
#include "sim/light/pulses.h"

typedef struct {
    // After a line is driven, the currents change fast and then ever more slowly, so the steps
    // grow.
    double first_step_seconds, step_growth;
    double joined_share; // a pulse ends with a later one if it is within this share of its end
    double most_scans;
    const tolerance_t *tolerance;
    // current_ma counts the charge that a pulse leaves on the lines. Once the ghosts are more than
    // this share of it, the two figures no longer add up. A rough solution gives up sooner, so that
    // it leaves the doubtful pictures to a full one.
    double most_ghost_share;
} effort_t;

static const effort_t FULL_EFFORT = {.first_step_seconds = 1e-8,
                                     .step_growth = 5,
                                     .most_scans = 4,
                                     .tolerance = &FINE_TOLERANCE,
                                     .most_ghost_share = 0.1};
static const effort_t ROUGH_EFFORT = {.first_step_seconds = 3e-7,
                                      .step_growth = 1000,
                                      .joined_share = 0.17,
                                      .most_scans = 1.5,
                                      .tolerance = &ROUGH_TOLERANCE,
                                      .most_ghost_share = 0.05};

#define REPEATS_WITHIN_VOLTS 0.01
#define INVISIBLE_MA 1e-8

// What one slot did, the last time that it ran.
typedef struct {
    float start_volts[MAX_LINES];
    float stray_coulombs[MAX_LEDS]; // by branch
    double driven_coulombs;
} slot_t;

typedef struct {
    const effort_t *effort;
    circuit_t circuit;
    relaxation_t pulls;
    slot_t slots[MAX_ROWS];
    bool converged;
} scanner_t;

static bool has_pulls(const drive_t *drive) {
    return drive->pull_up.ohms > 0 || drive->pull_down.ohms > 0;
}

static void step(scanner_t *scanner, slot_t *slot, double seconds) {
    network_t *network = &scanner->circuit.network;
    scanner->converged &= network_step(network, seconds, false);
    for (unsigned i = 0; i < network->awake_count; i++) {
        const unsigned index = network->awake[i];
        slot->stray_coulombs[index] += (float)network->branches[index].coulombs;
    }
}

// An LED whose pulse has ended empties its line, by about a slope for each e-fold of time.
static void expect_off(circuit_t *circuit, unsigned row, uint64_t columns, double seconds) {
    for (unsigned column = 0; column < circuit->part->slot_columns; column++) {
        branch_t *branch = circuit->branch_of[row * circuit->part->slot_columns + column];
        if ((columns >> column) & 1 && branch != NULL && branch->amps > 0 &&
            circuit->network.lines[branch->anode].output_amps == 0) {
            const double farads = circuit->network.farads.diagonal[branch->anode];
            network_expect(&circuit->network, branch,
                           1 / (1 / branch->amps + seconds / (farads * branch->diode.slope_volts)));
        }
    }
}

static double step_seconds(const effort_t *effort, double since_rise) {
    return fmax(effort->first_step_seconds, since_rise * (effort->step_growth - 1));
}

static void run_pulses(scanner_t *scanner, slot_t *slot, unsigned row, const pulses_t *pulses) {
    circuit_t *circuit = &scanner->circuit;
    const double tick_seconds = circuit->drive->t_scan_s / (double)PWM_TICKS;
    const unsigned row_ticks = PWM_TICKS + circuit->part->stagger_ticks;
    double since_rise = 0;
    uint64_t were_on = 0;
    for (unsigned tick = 0, edge; tick < row_ticks; tick = edge) {
        const uint64_t are_on = pulses_at(pulses, tick);
        edge = pulses_next_edge(pulses, tick, row_ticks);
        circuit_drive(circuit, row, are_on);
        circuit_expect_on(circuit, row, are_on & ~were_on);
        since_rise = are_on & ~were_on ? 0 : since_rise;
        for (double left = (edge - tick) * tick_seconds; left > 0;) {
            const double seconds = fmin(left, step_seconds(scanner->effort, since_rise));
            expect_off(circuit, row, were_on & ~are_on, seconds);
            step(scanner, slot, seconds);
            were_on = are_on;
            since_rise += seconds;
            left = left - seconds > 1e-12 ? left - seconds : 0;
        }
    }
}

static void run_blanking(scanner_t *scanner, slot_t *slot, double seconds) {
    circuit_t *circuit = &scanner->circuit;
    circuit_blank(circuit);
    if (circuit->drive->ghost_prevention) {
        network_level(&circuit->network, circuit->config->vcc / 2);
    } else if (has_pulls(circuit->drive)) {
        network_relax(&circuit->network, &scanner->pulls);
    } else {
        step(scanner, slot, seconds);
    }
}

// The part of t_NOL in which the row is off too.
static double blanking_seconds(const part_t *part, const drive_t *drive) {
    return drive->t_nol_s - drive->t_scan_s * part->stagger_ticks / (double)PWM_TICKS;
}

// Every edge costs a step, so pulses that end close together are made to end with the last of them.
static void join_ends(pulses_t *pulses, double share) {
    for (unsigned before = UINT16_MAX; before > 1;) {
        uint16_t end = 0;
        for (unsigned column = 0; column < pulses->columns; column++) {
            const uint16_t fall = pulses->fall[column];
            end = fall < before && fall > end ? fall : end;
        }
        before = (unsigned)ceil(end * (1 - share));
        for (unsigned column = 0; column < pulses->columns; column++) {
            if (pulses->fall[column] >= before && pulses->fall[column] < end) {
                pulses->fall[column] = end;
            }
        }
    }
}

// All that a driven LED passes in its own slot is its pulse, with the glow that follows it.
static void run_slot(scanner_t *scanner, slot_t *slot, unsigned row) {
    circuit_t *circuit = &scanner->circuit;
    pulses_t pulses;
    pulses_of_row(circuit->part, circuit->drive, row, true, &pulses);
    if (scanner->effort->joined_share > 0) {
        join_ends(&pulses, scanner->effort->joined_share);
    }
    memset(slot->stray_coulombs, 0, sizeof slot->stray_coulombs);
    run_pulses(scanner, slot, row, &pulses);
    run_blanking(scanner, slot, blanking_seconds(circuit->part, circuit->drive));
    slot->driven_coulombs = 0;
    for (unsigned column = 0; column < pulses.columns; column++) {
        const branch_t *branch = circuit->branch_of[row * pulses.columns + column];
        if (pulses.fall[column] > 0 && branch != NULL) {
            float *coulombs = &slot->stray_coulombs[branch - circuit->network.branches];
            slot->driven_coulombs += *coulombs;
            *coulombs = 0;
        }
    }
}

// Notes how the slot begins. Returns whether it began the same way last time.
static bool begin_slot(const network_t *network, slot_t *slot) {
    bool same = true;
    for (unsigned line = 0; line < network->line_count; line++) {
        same = same &&
               fabs(network->lines[line].volts - slot->start_volts[line]) < REPEATS_WITHIN_VOLTS;
        slot->start_volts[line] = (float)network->lines[line].volts;
    }
    return same;
}

// Returns whether the scan has come to repeat itself.
static bool run_scans(scanner_t *scanner) {
    const drive_t *drive = scanner->circuit.drive;
    const unsigned most_slots = (unsigned)ceil(scanner->effort->most_scans * drive->slots);
    for (unsigned count = 0; count < most_slots; count++) {
        const unsigned slot = count % drive->slots;
        if (begin_slot(&scanner->circuit.network, &scanner->slots[slot]) && count >= drive->slots) {
            return true;
        }
        run_slot(scanner, &scanner->slots[slot],
                 drive->held_row >= 0 ? (unsigned)drive->held_row : slot);
    }
    return false;
}

static ghost_range_t add_ghosts(const scanner_t *scanner, bool repeats, light_t *light) {
    const network_t *network = &scanner->circuit.network;
    const drive_t *drive = scanner->circuit.drive;
    const double ma_per_coulomb = 1e3 / (drive->slots * (drive->t_scan_s + drive->t_nol_s));
    double ghost_ma[MAX_LEDS] = {0};
    double driven_ma = 0;
    for (const slot_t *slot = scanner->slots; slot < scanner->slots + drive->slots; slot++) {
        driven_ma += slot->driven_coulombs * ma_per_coulomb;
        for (unsigned index = 0; index < network->branch_count; index++) {
            ghost_ma[index] += slot->stray_coulombs[index] * ma_per_coulomb;
        }
    }
    double counted_ma = 0;
    double added_ma = 0;
    for (unsigned index = 0; index < network->branch_count; index++) {
        const unsigned led = network->branches[index].led;
        counted_ma += light->current_ma[led];
        added_ma += fmax(ghost_ma[index] - light->ghost_ma[led], 0);
    }
    const double limit_ma = scanner->effort->most_ghost_share * counted_ma;
    if (counted_ma > 0 && counted_ma - driven_ma > limit_ma && (added_ma > limit_ma || !repeats)) {
        return GHOSTS_WEAK_PULSE;
    }
    for (unsigned index = 0; index < network->branch_count; index++) {
        double *ma = &light->ghost_ma[network->branches[index].led];
        *ma = ghost_ma[index] > INVISIBLE_MA ? fmax(*ma, ghost_ma[index]) : *ma;
    }
    return GHOSTS_IN_RANGE;
}

static void solve_ghosts(const chip_config_t *config, const drive_t *drive, const effort_t *effort,
                         light_t *light) {
    const part_t *part = part_get(config->part);
    if (drive->slots == 0 || light->ghost_range != GHOSTS_IN_RANGE) {
        return;
    }
    wiring_t wiring;
    scanner_t scanner = {.effort = effort, .converged = true};
    wiring_init(&wiring, config, drive);
    circuit_init(&scanner.circuit, config, drive, &wiring);
    network_set_tolerance(&scanner.circuit.network, effort->tolerance);
    circuit_blank(&scanner.circuit);
    network_plan_relaxation(&scanner.circuit.network, blanking_seconds(part, drive),
                            &scanner.pulls);
    const bool repeats = run_scans(&scanner);
    light->ghost_range = scanner.converged ? add_ghosts(&scanner, repeats, light) : GHOSTS_UNSOLVED;
}

void physics_ghosts(const chip_config_t *config, const drive_t *drive, light_t *light) {
    solve_ghosts(config, drive, &FULL_EFFORT, light);
}

void physics_rough_ghosts(const chip_config_t *config, const drive_t *drive, light_t *light) {
    solve_ghosts(config, drive, &ROUGH_EFFORT, light);
}

const char *ghost_range_reason(ghost_range_t range) {
    static const char *const REASONS[] = {
        [GHOSTS_IN_RANGE] = "",
        [GHOSTS_NO_DATASHEET] = "this part has no datasheet",
        [GHOSTS_WEAK_PULSE] =
            "the pulses are so short and weak that much of their charge only fills the lines",
        [GHOSTS_IN_SERIES] =
            "two LEDs in series across a lit one may glow, if their voltages are low enough",
        [GHOSTS_UNSOLVED] = "the equations of this circuit did not converge",
    };
    return REASONS[range];
}
