// Computes ghosts, which are the small currents that flow through LEDs that should be dark. Every
// row wire and column wire has capacitance, and some of the charge that moves on and off the wires
// passes through dark LEDs.
//
// The method is a transient simulation of the whole matrix (see circuit.h and network.h). Each slot
// is cut into time steps at the edges of its pulses, and the charge through every LED is added up.
// An LED's charge counts as a ghost unless it flows in the slot in which that LED is driven. Scans
// are repeated until the wires' voltages repeat, and the last scan's charge is converted to a mean
// current. The same code runs with full effort for results, and with rough effort for ranking
// pictures.
#include <math.h>
#include <string.h>

#include "sim/light/circuit.h"
#include "sim/light/pulses.h"

typedef struct {
    // The time steps start short after an output turns on, when the currents change quickly, and
    // then grow. For example, with a first step of 10 ns and a step_growth of 5, the steps end 10,
    // 50 and 250 ns after the output turned on.
    double first_step_seconds, step_growth;
    // Pulses that end close together are made to end at the same tick, which saves time steps. For
    // example, with 0.1, pulses that end at ticks 90 to 99 are extended to match one that ends at
    // tick 100.
    double joined_share;
    double most_scans;
    const tolerance_t *tolerance;
    // The ghosts are not reported if they exceed this fraction of the current in the driven LEDs.
    // light_t's current_ma counts all of a pulse's charge as going through its own LED, even the
    // part that stays on the wires and causes ghosts. With large ghosts, current_ma and ghost_ma
    // would therefore add up to more than the outputs supply. ROUGH_EFFORT has a lower limit, so
    // that borderline pictures are solved again with FULL_EFFORT.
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

// The results of the latest simulation of one slot.
typedef struct {
    float start_volts[MAX_NODES];
    float stray_coulombs[MAX_LEDS]; // The ghost charge through each LED, indexed by branch.
    double driven_coulombs;
} slot_t;

typedef struct {
    const effort_t *effort;
    circuit_t circuit;
    relaxation_t pulls;
    slot_t slots[MAX_ROWS];
    bool converged;
} ghost_solver_t;

static bool has_pulls(const drive_t *drive) {
    return drive->pull_up.ohms > 0 || drive->pull_down.ohms > 0;
}

static void step(ghost_solver_t *solver, slot_t *slot, double seconds) {
    network_t *network = &solver->circuit.network;
    solver->converged &= network_step(network, seconds, false);
    for (unsigned i = 0; i < network->awake_count; i++) {
        const unsigned index = network->awake[i];
        slot->stray_coulombs[index] += (float)network->branches[index].coulombs;
    }
}

// Gives the solver a starting guess for the LEDs whose pulses have just ended. Such an LED
// discharges its column wire, whose voltage falls by about slope_volts each time that the elapsed
// time grows by a factor of e.
static void expect_off(circuit_t *circuit, unsigned row, uint64_t columns, double seconds) {
    for (unsigned column = 0; column < circuit->part->slot_columns; column++) {
        led_branch_t *branch = circuit->branch_of[row * circuit->part->slot_columns + column];
        if ((columns >> column) & 1 && branch != NULL && branch->amps > 0 &&
            circuit->network.nodes[branch->anode].output_amps == 0) {
            const double farads = circuit->network.farads.diagonal[branch->anode];
            network_expect(&circuit->network, branch,
                           1 / (1 / branch->amps + seconds / (farads * branch->diode.slope_volts)));
        }
    }
}

static double step_seconds(const effort_t *effort, double since_rise) {
    return fmax(effort->first_step_seconds, since_rise * (effort->step_growth - 1));
}

static void run_pulses(ghost_solver_t *solver, slot_t *slot, unsigned row, const pulses_t *pulses) {
    circuit_t *circuit = &solver->circuit;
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
            const double seconds = fmin(left, step_seconds(solver->effort, since_rise));
            expect_off(circuit, row, were_on & ~are_on, seconds);
            step(solver, slot, seconds);
            were_on = are_on;
            since_rise += seconds;
            left = left - seconds > 1e-12 ? left - seconds : 0;
        }
    }
}

static void run_blanking(ghost_solver_t *solver, slot_t *slot, double seconds) {
    circuit_t *circuit = &solver->circuit;
    circuit_blank(circuit);
    if (circuit->drive->ghost_prevention) {
        network_level(&circuit->network, circuit->config->vcc / 2);
    } else if (has_pulls(circuit->drive)) {
        network_relax(&circuit->network, &solver->pulls);
    } else {
        step(solver, slot, seconds);
    }
}

// Returns the time at the end of a slot for which the row is off, as well as the columns. That is
// all of the blanking time (t_NOL), unless the pulses are staggered: the row then stays on for the
// first part of it.
static double blanking_seconds(const part_t *part, const drive_t *drive) {
    return drive->t_nol_s - drive->t_scan_s * part->stagger_ticks / (double)PWM_TICKS;
}

// Extends pulses that end close together, so that they all end with the latest of them. This saves
// time, because every distinct edge costs a step.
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

// Simulates one slot. All the charge that a driven LED passes during its own slot counts as driven
// current, including the afterglow that follows its pulse.
static void run_slot(ghost_solver_t *solver, slot_t *slot, unsigned row) {
    circuit_t *circuit = &solver->circuit;
    pulses_t pulses;
    pulses_of_row(circuit->part, circuit->drive, row, true, &pulses);
    if (solver->effort->joined_share > 0) {
        join_ends(&pulses, solver->effort->joined_share);
    }
    memset(slot->stray_coulombs, 0, sizeof slot->stray_coulombs);
    run_pulses(solver, slot, row, &pulses);
    run_blanking(solver, slot, blanking_seconds(circuit->part, circuit->drive));
    slot->driven_coulombs = 0;
    for (unsigned column = 0; column < pulses.columns; column++) {
        const led_branch_t *branch = circuit->branch_of[row * pulses.columns + column];
        if (pulses.fall[column] > 0 && branch != NULL) {
            float *coulombs = &slot->stray_coulombs[branch - circuit->network.branches];
            slot->driven_coulombs += *coulombs;
            *coulombs = 0;
        }
    }
}

// Records the nodes' voltages at the start of a slot. Returns true if they are nearly the same as
// when that slot last began.
static bool begin_slot(const network_t *network, slot_t *slot) {
    bool same = true;
    for (unsigned node = 0; node < network->node_count; node++) {
        same = same &&
               fabs(network->nodes[node].volts - slot->start_volts[node]) < REPEATS_WITHIN_VOLTS;
        slot->start_volts[node] = (float)network->nodes[node].volts;
    }
    return same;
}

// Simulates scans until the voltages repeat, or until the limit on scans is reached. Returns true
// if they repeated.
static bool run_scans(ghost_solver_t *solver) {
    const drive_t *drive = solver->circuit.drive;
    const unsigned most_slots = (unsigned)ceil(solver->effort->most_scans * drive->slots);
    for (unsigned count = 0; count < most_slots; count++) {
        const unsigned slot = count % drive->slots;
        if (begin_slot(&solver->circuit.network, &solver->slots[slot]) && count >= drive->slots) {
            return true;
        }
        run_slot(solver, &solver->slots[slot],
                 drive->held_row >= 0 ? (unsigned)drive->held_row : slot);
    }
    return false;
}

static ghost_range_t add_ghosts(const ghost_solver_t *solver, bool repeats, light_t *light) {
    const network_t *network = &solver->circuit.network;
    const drive_t *drive = solver->circuit.drive;
    const double ma_per_coulomb = 1e3 / (drive->slots * (drive->t_scan_s + drive->t_nol_s));
    double ghost_ma[MAX_LEDS] = {0};
    double driven_ma = 0;
    for (const slot_t *slot = solver->slots; slot < solver->slots + drive->slots; slot++) {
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
    const double limit_ma = solver->effort->most_ghost_share * counted_ma;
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
    led_wiring_t wiring;
    ghost_solver_t solver = {.effort = effort, .converged = true};
    wiring_init(&wiring, config, drive);
    circuit_init(&solver.circuit, config, drive, &wiring);
    network_set_tolerance(&solver.circuit.network, effort->tolerance);
    circuit_blank(&solver.circuit);
    network_plan_relaxation(&solver.circuit.network, blanking_seconds(part, drive), &solver.pulls);
    const bool repeats = run_scans(&solver);
    light->ghost_range = solver.converged ? add_ghosts(&solver, repeats, light) : GHOSTS_UNSOLVED;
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
        [GHOSTS_NO_DATASHEET] = "no datasheet was available for this part",
        [GHOSTS_WEAK_PULSE] = "the PWM pulses are so short and weak that much of their current "
                              "only charges the matrix's wires",
        [GHOSTS_IN_SERIES] = "two LEDs are wired in series across a lit LED, and whether they glow "
                             "depends on their exact forward voltages",
        [GHOSTS_UNSOLVED] = "the circuit solver did not converge for this picture",
    };
    return REASONS[range];
}
