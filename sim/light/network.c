#include "sim/light/network.h"

#include <math.h>
#include <string.h>

// Newton's method first takes bold steps, and falls back on the safe ones of a circuit simulator.
enum { BOLD_ROUNDS = 10, MAX_ROUNDS = 80 };

#define OFF_LOG_AMPS (-24.0)             // under 40 pA
#define TYPICAL_COULOMBS_A_SLOPE 1.2e-11 // on a line of 200 pF
#define SETTLED_SLOPES 0.25              // a tangent is then within 3% of its curve
#define STEADY_SLOPES 0.01
#define NEGLIGIBLE_COULOMBS 2e-13

// A relaxation is so many steps of the two-stage implicit Runge-Kutta rule that is L-stable.
enum { RELAXATION_STEPS = 3 };
#define STAGE_SHARE (1 - M_SQRT1_2)

static void join(line_matrix_t *matrix, unsigned a, unsigned b, double weight) {
    matrix->diagonal[a] += weight;
    matrix->diagonal[b] += weight;
    matrix->to_hub[a > b ? a : b][a > b ? b : a] -= weight;
}

static void copy_matrix(const network_t *network, line_matrix_t *to, const line_matrix_t *from) {
    memcpy(to, from, sizeof from->diagonal + network->line_count * sizeof from->to_hub[0]);
}

static unsigned hubs_before(const network_t *network, unsigned line) {
    return line < network->hub_count ? line : network->hub_count;
}

// Gaussian elimination from the last line to the first. It leaves the diagonal inverted.
static void factorise(const network_t *network, line_matrix_t *matrix) {
    for (unsigned line = network->line_count; line-- > 0;) {
        const double *restrict pivot_row = matrix->to_hub[line];
        const double inverse = 1 / matrix->diagonal[line];
        matrix->diagonal[line] = inverse;
        for (unsigned hub = 0; hub < hubs_before(network, line); hub++) {
            const double weight = pivot_row[hub] * inverse;
            double *restrict row = matrix->to_hub[hub];
            matrix->diagonal[hub] -= weight * pivot_row[hub];
            for (size_t other = 0; other < hub; other += 2) { // one beyond is never read
                row[other] -= weight * pivot_row[other];
                row[other + 1] -= weight * pivot_row[other + 1];
            }
        }
    }
}

// Turns the charge that each line is given into the change of its volts.
static void solve(const network_t *network, const line_matrix_t *factors, double *restrict values) {
    for (unsigned line = network->line_count; line-- > 0;) {
        const double volts = values[line] * factors->diagonal[line];
        for (unsigned hub = 0; hub < hubs_before(network, line); hub++) {
            values[hub] -= factors->to_hub[line][hub] * volts;
        }
    }
    for (unsigned line = 0; line < network->line_count; line++) {
        double coulombs = values[line];
        for (unsigned hub = 0; hub < hubs_before(network, line); hub++) {
            coulombs -= factors->to_hub[line][hub] * values[hub];
        }
        values[line] = coulombs * factors->diagonal[line];
    }
}

void network_init(network_t *network, unsigned line_count, unsigned hub_count,
                  double supply_volts) {
    network->line_count = line_count;
    network->hub_count = hub_count;
    network->branch_count = 0;
    network->supply_volts = supply_volts;
    memset(network->lines, 0, sizeof network->lines);
    memset(&network->farads, 0, sizeof network->farads);
}

void network_add_capacitor(network_t *network, unsigned line, double farads) {
    network->farads.diagonal[line] += farads;
}

static void turn_off(branch_t *branch) {
    branch->log_amps = branch->start_log_amps = OFF_LOG_AMPS;
    branch->amps = branch->start_amps = 0;
}

branch_t *network_add_led(network_t *network, unsigned anode, unsigned cathode, diode_t diode) {
    branch_t *branch = &network->branches[network->branch_count++];
    *branch = (branch_t){.diode = diode, .anode = (uint8_t)anode, .cathode = (uint8_t)cathode};
    turn_off(branch);
    join(&network->farads, anode, cathode, LED_FARADS);
    return branch;
}

void network_expect(branch_t *branch, double amps) {
    branch->log_amps = log(amps);
    branch->amps = amps;
}

static bool output_is_limited(const network_t *network, const line_t *line, double volts) {
    return line->output_siemens * (network->supply_volts - volts) < line->output_amps;
}

double network_output_amps(const network_t *network, unsigned line) {
    const line_t *at = &network->lines[line];
    return fmin(at->output_amps, at->output_siemens * (network->supply_volts - at->volts));
}

// One step's equations, and the state of their solution.
typedef struct {
    double seconds;
    bool steady;
    double stiff_log_amps;   // above this, an LED sets the volts of its lines, and not they its own
    bool limited[MAX_LINES]; // the line's outputs are short of headroom
    double volts[MAX_LINES]; // at the step's end
} step_t;

// While its current falls, an LED is taken to be emptying a capacitor, for which the charge has a
// closed form whatever the capacitance. Otherwise it has its final current throughout.
static void draw_tangent(branch_t *branch, const step_t *step) {
    const diode_t *diode = &branch->diode;
    const double amps = branch->amps;
    const double volts_a_slope = diode->slope_volts + diode->ohms * amps;
    const double fall = branch->start_log_amps - branch->log_amps;
    double coulombs = step->seconds * amps;
    if (fall > 1e-3 && !step->steady) {
        const double lost_amps = branch->start_amps - amps;
        coulombs *=
            branch->start_amps * (diode->slope_volts * fall + diode->ohms * lost_amps) /
            (diode->slope_volts * lost_amps + diode->ohms * amps * branch->start_amps * fall);
        branch->farads = coulombs * (1 + fall) / ((2 + fall) * volts_a_slope);
    } else {
        branch->farads = coulombs / volts_a_slope;
    }
    branch->coulombs = coulombs;
    branch->level_volts =
        diode->one_amp_volts + diode->slope_volts * branch->log_amps + diode->ohms * amps;
}

// Solves the step with each LED and output replaced by its tangent.
static void solve_tangents(network_t *network, step_t *step) {
    line_matrix_t matrix;
    double change[MAX_LINES] = {0};
    copy_matrix(network, &matrix, &network->farads);
    for (unsigned index = 0; index < network->line_count; index++) {
        const line_t *line = &network->lines[index];
        const double limit_siemens = step->limited[index] ? line->output_siemens : 0;
        const double given_amps = step->limited[index]
                                      ? limit_siemens * (network->supply_volts - line->volts)
                                      : line->output_amps;
        matrix.diagonal[index] += step->seconds * (line->siemens + limit_siemens);
        change[index] =
            step->seconds * (given_amps + line->rail_amps - line->siemens * line->volts);
    }
    for (unsigned index = 0; index < network->branch_count; index++) {
        branch_t *branch = &network->branches[index];
        if (branch->amps == 0) {
            continue;
        }
        draw_tangent(branch, step);
        const double volts =
            network->lines[branch->anode].volts - network->lines[branch->cathode].volts;
        const double coulombs = branch->coulombs + branch->farads * (volts - branch->level_volts);
        change[branch->anode] -= coulombs;
        change[branch->cathode] += coulombs;
        join(&matrix, branch->anode, branch->cathode, branch->farads);
    }
    factorise(network, &matrix);
    solve(network, &matrix, change);
    for (unsigned index = 0; index < network->line_count; index++) {
        step->volts[index] = network->lines[index].volts + change[index];
    }
}

// Moves a junction to where the solution puts it: by its volts while the current is small, and by
// its current once that is large, as the exponential would otherwise overshoot. Returns whether the
// tangent was good enough.
static bool follow_solution(branch_t *branch, const step_t *step, bool bold) {
    const diode_t *diode = &branch->diode;
    const double volts = step->volts[branch->anode] - step->volts[branch->cathode];
    double log_amps = (volts - diode->one_amp_volts) / diode->slope_volts;
    const double tangent_coulombs = branch->amps > 0 ? branch->coulombs : 0;
    if (branch->amps == 0 && log_amps <= OFF_LOG_AMPS) {
        branch->coulombs = 0;
        return true;
    }
    double slopes = INFINITY;
    branch->coulombs = 0;
    if (branch->amps > 0) {
        const double rise = volts - branch->level_volts;
        slopes = rise / (diode->slope_volts + diode->ohms * branch->amps);
        branch->coulombs = tangent_coulombs + branch->farads * rise;
    }
    const bool close = fabs(slopes) < (step->steady ? STEADY_SLOPES : SETTLED_SLOPES);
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
    branch->log_amps = log_amps > OFF_LOG_AMPS ? log_amps : OFF_LOG_AMPS;
    branch->amps = log_amps > OFF_LOG_AMPS ? expf((float)log_amps) : 0;
    return close || fabs(branch->coulombs) + step->seconds * branch->amps < NEGLIGIBLE_COULOMBS;
}

// Returns whether any output has run short of headroom, or has regained it. The solution is then
// far out, and no LED should follow it.
static bool revise_limits(const network_t *network, step_t *step) {
    bool changed = false;
    for (unsigned index = 0; index < network->line_count; index++) {
        const bool limited = output_is_limited(network, &network->lines[index], step->volts[index]);
        changed = changed || limited != step->limited[index];
        step->limited[index] = limited;
    }
    return changed;
}

bool network_step(network_t *network, double seconds, bool steady) {
    step_t step = {.seconds = seconds,
                   .steady = steady,
                   .stiff_log_amps =
                       log(fmin(fmax(TYPICAL_COULOMBS_A_SLOPE / seconds, 2e-9), 5e-5))};
    for (unsigned index = 0; index < network->line_count; index++) {
        const line_t *line = &network->lines[index];
        step.limited[index] = output_is_limited(network, line, line->volts);
    }
    bool settled = false;
    for (int round = 0; round < MAX_ROUNDS && !settled; round++) {
        solve_tangents(network, &step);
        if (revise_limits(network, &step)) {
            continue;
        }
        settled = true;
        for (unsigned index = 0; index < network->branch_count; index++) {
            settled &= follow_solution(&network->branches[index], &step, round < BOLD_ROUNDS);
        }
    }
    for (unsigned index = 0; index < network->line_count; index++) {
        network->lines[index].volts = step.volts[index];
    }
    for (unsigned index = 0; index < network->branch_count; index++) {
        branch_t *branch = &network->branches[index];
        branch->start_log_amps = branch->log_amps;
        branch->start_amps = branch->amps;
    }
    return settled;
}

void network_plan_relaxation(const network_t *network, double seconds, relaxation_t *relaxation) {
    const double stage_seconds = seconds / RELAXATION_STEPS * STAGE_SHARE;
    copy_matrix(network, &relaxation->factors, &network->farads);
    for (unsigned index = 0; index < network->line_count; index++) {
        relaxation->coulombs_a_volt[index] = stage_seconds * network->lines[index].siemens;
        relaxation->coulombs[index] = stage_seconds * network->lines[index].rail_amps;
        relaxation->factors.diagonal[index] += relaxation->coulombs_a_volt[index];
    }
    factorise(network, &relaxation->factors);
}

static void turn_all_off(network_t *network) {
    for (unsigned index = 0; index < network->branch_count; index++) {
        turn_off(&network->branches[index]);
    }
}

void network_relax(network_t *network, const relaxation_t *relaxation) {
    for (int stage = 0; stage < 2 * RELAXATION_STEPS; stage++) {
        double change[MAX_LINES] = {0};
        for (unsigned index = 0; index < network->line_count; index++) {
            change[index] = relaxation->coulombs[index] -
                            relaxation->coulombs_a_volt[index] * network->lines[index].volts;
        }
        solve(network, &relaxation->factors, change);
        const double weight = stage % 2 == 0 ? (1 - STAGE_SHARE) / STAGE_SHARE : 1;
        for (unsigned index = 0; index < network->line_count; index++) {
            network->lines[index].volts += weight * change[index];
        }
    }
    turn_all_off(network);
}

void network_level(network_t *network, double volts) {
    for (unsigned index = 0; index < network->line_count; index++) {
        network->lines[index].volts = volts;
    }
    turn_all_off(network);
}
