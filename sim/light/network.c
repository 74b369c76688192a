#include "sim/light/network.h"

#include <math.h>
#include <string.h>

// Newton's method takes large steps for the first BOLD_ROUNDS iterations. If it has not converged
// by then, it falls back on the smaller, safer steps that circuit simulators use.
enum { BOLD_ROUNDS = 10, MAX_ROUNDS = 80 };

// The charge that changes the voltage of a typical wire (200 pF) by an LED's slope_volts, which is
// enough to change the LED's current by a factor of e.
#define TYPICAL_COULOMBS_PER_SLOPE 1.2e-11
#define STEADY_SLOPES 0.01

// With this tolerance, an LED counts as off below 40 pA. A step has converged when the straight
// line that stands in for each LED is within 3% of the LED's real current.
const tolerance_t FINE_TOLERANCE = {
    .off_log_amps = -24, .settled_slopes = 0.25, .negligible_coulombs = 2e-13};

// With this tolerance, an LED counts as off below 40 nA. A step has converged when the straight
// line that stands in for each LED is within 40% of the LED's real current.
const tolerance_t ROUGH_TOLERANCE = {
    .off_log_amps = -17, .settled_slopes = 0.7, .negligible_coulombs = 2e-11};

// A period in which only the pull resistors act (see relaxation_t) is integrated in this many steps
// of the two-stage, L-stable, implicit Runge-Kutta method.
enum { RELAXATION_STEPS = 3 };
#define STAGE_SHARE (1 - M_SQRT1_2)

void network_init(network_t *network, unsigned node_count, unsigned hub_count,
                  double supply_volts) {
    network->node_count = node_count;
    network->branch_count = network->awake_count = 0;
    network->tolerance = FINE_TOLERANCE;
    network->supply_volts = supply_volts;
    memset(network->nodes, 0, sizeof network->nodes);
    memset(&network->farads, 0, sizeof network->farads);
    network->farads.node_count = node_count;
    network->farads.hub_count = hub_count;
}

void network_add_capacitor(network_t *network, unsigned node, double farads) {
    network->farads.diagonal[node] += farads;
}

static void put_to_sleep(const network_t *network, led_branch_t *branch) {
    const double log_amps = network->tolerance.off_log_amps;
    branch->log_amps = branch->start_log_amps = log_amps;
    branch->amps = branch->start_amps = branch->coulombs = 0;
    branch->wake_volts = branch->diode.one_amp_volts + branch->diode.slope_volts * log_amps;
}

static void wake(network_t *network, led_branch_t *branch) {
    if (!isinf(branch->wake_volts)) {
        branch->wake_volts = INFINITY;
        network->awake[network->awake_count++] = (uint16_t)(branch - network->branches);
    }
}

static void turn_all_off(network_t *network) {
    for (unsigned index = 0; index < network->branch_count; index++) {
        put_to_sleep(network, &network->branches[index]);
    }
    network->awake_count = 0;
}

void network_set_tolerance(network_t *network, const tolerance_t *tolerance) {
    network->tolerance = *tolerance;
    turn_all_off(network);
}

led_branch_t *network_add_led(network_t *network, unsigned anode, unsigned cathode, diode_t diode) {
    led_branch_t *branch = &network->branches[network->branch_count++];
    *branch = (led_branch_t){.diode = diode, .anode = (uint8_t)anode, .cathode = (uint8_t)cathode};
    put_to_sleep(network, branch);
    matrix_join(&network->farads, anode, cathode, LED_FARADS);
    return branch;
}

void network_expect(network_t *network, led_branch_t *branch, double amps) {
    wake(network, branch);
    branch->log_amps = log(amps);
    branch->amps = amps;
}

static bool output_is_limited(const network_t *network, const circuit_node_t *node, double volts) {
    return node->output_siemens * (network->supply_volts - volts) < node->output_amps;
}

double network_output_amps(const network_t *network, unsigned node) {
    const circuit_node_t *at = &network->nodes[node];
    return fmin(at->output_amps, at->output_siemens * (network->supply_volts - at->volts));
}

// The parameters of one time step, and the solver's current estimate of its result.
typedef struct {
    double seconds;
    bool steady;
    tolerance_t tolerance;
    // A threshold on the logarithm of an LED's current. Above it, the LED conducts enough to clamp
    // the voltage across it, so the solver takes its current from the tangent. Below it, the LED
    // hardly affects the nodes' voltages, so the solver computes its current from them.
    double stiff_log_amps;
    bool limited[MAX_NODES]; // For each node, true if its outputs are short of headroom.
    double volts[MAX_NODES]; // Each node's voltage at the end of the step.
} time_step_t;

// Linearises an LED: computes the charge that it passes during the step, and how that charge
// changes with its voltage. If its current is falling, the LED is assumed to be discharging a
// capacitor, for which the charge has a closed form that does not depend on the capacitance.
// Otherwise it is assumed to carry its final current for the whole step.
static void draw_tangent(led_branch_t *branch, const time_step_t *step) {
    const diode_t *diode = &branch->diode;
    const double amps = branch->amps;
    const double volts_per_slope = diode->slope_volts + diode->ohms * amps;
    const double fall = branch->start_log_amps - branch->log_amps;
    double coulombs = step->seconds * amps;
    if (fall > 1e-3 && !step->steady) {
        const double lost_amps = branch->start_amps - amps;
        coulombs *=
            branch->start_amps * (diode->slope_volts * fall + diode->ohms * lost_amps) /
            (diode->slope_volts * lost_amps + diode->ohms * amps * branch->start_amps * fall);
        branch->farads = coulombs * (1 + fall) / ((2 + fall) * volts_per_slope);
    } else {
        branch->farads = coulombs / volts_per_slope;
    }
    branch->coulombs = coulombs;
    branch->level_volts =
        diode->one_amp_volts + diode->slope_volts * branch->log_amps + diode->ohms * amps;
}

// Does one iteration of Newton's method: solves the step's linear equations, with each LED and
// output replaced by its tangent.
static void solve_tangents(network_t *network, time_step_t *step) {
    node_matrix_t matrix;
    double change[MAX_NODES] = {0};
    matrix_copy(&matrix, &network->farads);
    for (unsigned index = 0; index < network->node_count; index++) {
        const circuit_node_t *node = &network->nodes[index];
        const double limit_siemens = step->limited[index] ? node->output_siemens : 0;
        const double given_amps = step->limited[index]
                                      ? limit_siemens * (network->supply_volts - node->volts)
                                      : node->output_amps;
        matrix.diagonal[index] += step->seconds * (node->siemens + limit_siemens);
        change[index] =
            step->seconds * (given_amps + node->rail_amps - node->siemens * node->volts);
    }
    for (unsigned i = 0; i < network->awake_count; i++) {
        led_branch_t *branch = &network->branches[network->awake[i]];
        if (branch->amps == 0) {
            continue;
        }
        draw_tangent(branch, step);
        const double volts =
            network->nodes[branch->anode].volts - network->nodes[branch->cathode].volts;
        const double coulombs = branch->coulombs + branch->farads * (volts - branch->level_volts);
        change[branch->anode] -= coulombs;
        change[branch->cathode] += coulombs;
        matrix_join(&matrix, branch->anode, branch->cathode, branch->farads);
    }
    matrix_factorise(&matrix);
    matrix_solve(&matrix, change);
    for (unsigned index = 0; index < network->node_count; index++) {
        step->volts[index] = network->nodes[index].volts + change[index];
    }
}

// Updates an LED's operating point from the latest solution. A small current is computed from the
// new voltage. A large current is taken from the tangent instead, because the exponential would
// overshoot. Returns true if this LED has converged.
static bool follow_solution(led_branch_t *branch, const time_step_t *step, bool bold) {
    const diode_t *diode = &branch->diode;
    const double volts = step->volts[branch->anode] - step->volts[branch->cathode];
    const double off_log_amps = step->tolerance.off_log_amps;
    if (branch->amps == 0 && volts - diode->one_amp_volts <= off_log_amps * diode->slope_volts) {
        branch->coulombs = 0;
        return true;
    }
    double log_amps = (volts - diode->one_amp_volts) / diode->slope_volts;
    const double tangent_coulombs = branch->coulombs;
    double slopes = INFINITY;
    branch->coulombs = 0;
    if (branch->amps > 0) {
        const double rise = volts - branch->level_volts;
        slopes = rise / (diode->slope_volts + diode->ohms * branch->amps);
        branch->coulombs = tangent_coulombs + branch->farads * rise;
    }
    const bool close =
        fabs(slopes) < (step->steady ? STEADY_SLOPES : step->tolerance.settled_slopes);
    if (branch->log_amps <= step->stiff_log_amps) {
        const double excess = log_amps - step->stiff_log_amps;
        log_amps = excess > 1 ? step->stiff_log_amps + 1 + log(excess) : log_amps;
    } else if (close || (slopes < 0 && slopes > -1 && !bold)) {
        log_amps = branch->log_amps + slopes;
    } else if (slopes > -1) {
        log_amps = branch->log_amps + log1p(slopes);
    } else {
        log_amps = fmin(log_amps, bold ? step->stiff_log_amps : branch->log_amps - 1);
    }
    branch->log_amps = log_amps > off_log_amps ? log_amps : off_log_amps;
    branch->amps = log_amps > off_log_amps ? expf((float)log_amps) : 0;
    return close || fabs(branch->coulombs) + step->seconds * branch->amps <
                        step->tolerance.negligible_coulombs;
}

// Updates which outputs are short of headroom, and returns true if any has changed. The solution is
// then far from right, so the caller must solve again before it updates any LED.
static bool revise_limits(const network_t *network, time_step_t *step) {
    bool changed = false;
    for (unsigned index = 0; index < network->node_count; index++) {
        const bool limited = output_is_limited(network, &network->nodes[index], step->volts[index]);
        changed = changed || limited != step->limited[index];
        step->limited[index] = limited;
    }
    return changed;
}

static void wake_conducting(network_t *network, const time_step_t *step) {
    led_branch_t *const end = network->branches + network->branch_count;
    for (led_branch_t *branch = network->branches; branch < end; branch++) {
        if (step->volts[branch->anode] - step->volts[branch->cathode] > branch->wake_volts) {
            wake(network, branch);
        }
    }
}

// Stores the step's voltages in the nodes, and removes the LEDs that are off from the `awake` list,
// so that later steps skip them. An LED that turned off during this step stays in the list for one
// more, so that the caller can still read the charge that it passed.
static void end_step(network_t *network, const time_step_t *step) {
    for (unsigned index = 0; index < network->node_count; index++) {
        network->nodes[index].volts = step->volts[index];
    }
    unsigned kept = 0;
    for (unsigned i = 0; i < network->awake_count; i++) {
        led_branch_t *branch = &network->branches[network->awake[i]];
        branch->start_log_amps = branch->log_amps;
        branch->start_amps = branch->amps;
        if (branch->amps == 0 && branch->coulombs == 0) {
            put_to_sleep(network, branch);
        } else {
            network->awake[kept++] = network->awake[i];
        }
    }
    network->awake_count = kept;
}

bool network_step(network_t *network, double seconds, bool steady) {
    time_step_t step = {.seconds = seconds,
                        .steady = steady,
                        .tolerance = network->tolerance,
                        .stiff_log_amps =
                            log(fmin(fmax(TYPICAL_COULOMBS_PER_SLOPE / seconds, 2e-9), 5e-5))};
    for (unsigned index = 0; index < network->node_count; index++) {
        const circuit_node_t *node = &network->nodes[index];
        step.limited[index] = output_is_limited(network, node, node->volts);
    }
    bool settled = false;
    for (int round = 0; round < MAX_ROUNDS && !settled; round++) {
        solve_tangents(network, &step);
        if (revise_limits(network, &step)) {
            continue;
        }
        wake_conducting(network, &step);
        settled = true;
        for (unsigned i = 0; i < network->awake_count; i++) {
            led_branch_t *branch = &network->branches[network->awake[i]];
            settled &= follow_solution(branch, &step, round < BOLD_ROUNDS);
        }
    }
    end_step(network, &step);
    return settled;
}

void network_plan_relaxation(const network_t *network, double seconds, relaxation_t *relaxation) {
    const double stage_seconds = seconds / (double)RELAXATION_STEPS * STAGE_SHARE;
    matrix_copy(&relaxation->factors, &network->farads);
    for (unsigned index = 0; index < network->node_count; index++) {
        relaxation->coulombs_per_volt[index] = stage_seconds * network->nodes[index].siemens;
        relaxation->coulombs[index] = stage_seconds * network->nodes[index].rail_amps;
        relaxation->factors.diagonal[index] += relaxation->coulombs_per_volt[index];
    }
    matrix_factorise(&relaxation->factors);
}

void network_relax(network_t *network, const relaxation_t *relaxation) {
    for (int stage = 0; stage < 2 * RELAXATION_STEPS; stage++) {
        double change[MAX_NODES] = {0};
        for (unsigned index = 0; index < network->node_count; index++) {
            change[index] = relaxation->coulombs[index] -
                            relaxation->coulombs_per_volt[index] * network->nodes[index].volts;
        }
        matrix_solve(&relaxation->factors, change);
        const double weight = stage % 2 == 0 ? (1 - STAGE_SHARE) / STAGE_SHARE : 1;
        for (unsigned index = 0; index < network->node_count; index++) {
            network->nodes[index].volts += weight * change[index];
        }
    }
    turn_all_off(network);
}

void network_level(network_t *network, double volts) {
    for (unsigned index = 0; index < network->node_count; index++) {
        network->nodes[index].volts = volts;
    }
    turn_all_off(network);
}
