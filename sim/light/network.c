#include "sim/light/network.h"

#include <math.h>
#include <string.h>

enum { MAX_ROUNDS = 60, MAX_NEWTON_STEPS = 40 };

#define SETTLED_VOLTS 1e-3
#define NEGLIGIBLE_LOG_AMPS (-28.0) // under a picoamp
#define DRIVEN_ELASTANCE 1.0        // rounding leaves less; the largest line has 1e7

// Takes `weight` times the outer product of a vector away from a matrix.
static void subtract_outer(matrix_t *matrix, unsigned size, const double *vector, double weight) {
    for (unsigned i = 0; i < size; i++) {
        for (unsigned j = 0; j < size; j++) {
            matrix->at[i][j] -= weight * vector[i] * vector[j];
        }
    }
}

// Each LED's capacitor joins by the Sherman-Morrison formula, so nothing needs inverting.
void network_init(network_t *network, const double *farads) {
    matrix_t *elastance = &network->floating;
    *elastance = (matrix_t){0};
    for (unsigned line = 0; line < network->line_count; line++) {
        elastance->at[line][line] = 1 / farads[line];
        network->volts[line] = 0;
    }
    for (unsigned index = 0; index < network->branch_count; index++) {
        const branch_t *branch = &network->branches[index];
        double across[MAX_LINES] = {0};
        for (unsigned line = 0; line < network->line_count; line++) {
            across[line] =
                elastance->at[branch->anode][line] - elastance->at[branch->cathode][line];
        }
        subtract_outer(elastance, network->line_count, across,
                       1 / (1 / LED_FARADS + across[branch->anode] - across[branch->cathode]));
    }
    network_release_all(network);
}

void network_release_all(network_t *network) {
    for (unsigned line = 0; line < network->line_count; line++) {
        memcpy(network->elastance.at[line], network->floating.at[line],
               network->line_count * sizeof(double));
    }
}

// The floating lines follow through the capacitors, each keeping its charge.
void network_drive(network_t *network, unsigned line, double volts) {
    const double own = network->elastance.at[line][line];
    if (own < DRIVEN_ELASTANCE) {
        return;
    }
    const double coulombs = (volts - network->volts[line]) / own;
    double coupling[MAX_LINES] = {0};
    for (unsigned other = 0; other < network->line_count; other++) {
        coupling[other] = network->elastance.at[line][other];
        network->volts[other] += coupling[other] * coulombs;
    }
    subtract_outer(&network->elastance, network->line_count, coupling, 1 / own);
}

static double volts_across(const network_t *network, const branch_t *branch) {
    return network->volts[branch->anode] - network->volts[branch->cathode];
}

// A capacitor that empties through a diode for a time T, and falls by x slopes, passes
//     q = T I x / (1 - exp(-x)),
// where I is the current at the end. This is the q that leaves `available - elastance q` volts.
static double charge_passed(const branch_t *branch, double start, double available,
                            double elastance) {
    const diode_t diode = branch->diode;
    const double excess = available - diode.one_amp_volts;
    double log_amps = excess / diode.slope_volts;
    if (log_amps < NEGLIGIBLE_LOG_AMPS) {
        return 0;
    }
    const double ceiling = log(available / (elastance * branch->seconds));
    log_amps = fmin(log_amps, ceiling);
    double coulombs = 0;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        const double amps = exp(log_amps);
        const double rise = diode.slope_volts * log_amps + diode.ohms * amps;
        const double fall = fmax((start - diode.one_amp_volts - rise) / diode.slope_volts, 1e-6);
        coulombs = branch->seconds * amps * fall / -expm1(-fall);
        const double change = (rise + elastance * coulombs - excess) /
                              (diode.slope_volts + diode.ohms * amps + elastance * coulombs);
        log_amps -= change;
        if (fabs(change) < 1e-2) {
            return coulombs * exp(-change);
        }
    }
    return coulombs;
}

// Gives one LED its share, given the others'. Returns how far that moved its volts.
static double share_charge(network_t *network, const branch_t *branch, double start,
                           double *passed) {
    const double *anode = network->elastance.at[branch->anode];
    const double *cathode = network->elastance.at[branch->cathode];
    const double elastance =
        anode[branch->anode] + cathode[branch->cathode] - 2 * anode[branch->cathode];
    if (elastance < DRIVEN_ELASTANCE || branch->seconds <= 0) {
        return 0;
    }
    const double available = volts_across(network, branch) + *passed * elastance;
    const double more =
        (available > 0 ? charge_passed(branch, start, available, elastance) : 0) - *passed;
    for (unsigned line = 0; more != 0 && line < network->line_count; line++) {
        network->volts[line] += more * (cathode[line] - anode[line]);
    }
    *passed += more;
    return fabs(more) * elastance;
}

// LEDs on one line compete for its charge, so their shares are revised until they agree.
void network_conduct(network_t *network) {
    double start[MAX_LEDS];
    double passed[MAX_LEDS] = {0};
    const unsigned count = network->branch_count;
    for (unsigned index = 0; index < count; index++) {
        start[index] = volts_across(network, &network->branches[index]);
    }
    double moved = INFINITY;
    for (int round = 0; round < MAX_ROUNDS && moved > SETTLED_VOLTS; round++) {
        moved = 0;
        for (unsigned index = 0; index < count; index++) {
            moved = fmax(moved, share_charge(network, &network->branches[index], start[index],
                                             &passed[index]));
        }
    }
    for (unsigned index = 0; index < count; index++) {
        network->branches[index].coulombs += passed[index];
    }
}

// The matrix exponential of -elastance * siemens * seconds, by halving the time and squaring.
void network_decay(const network_t *network, const double *siemens, double seconds,
                   matrix_t *decay) {
    enum { HALVINGS = 20 };
    const unsigned size = network->line_count;
    *decay = (matrix_t){0};
    for (unsigned i = 0; i < size; i++) {
        for (unsigned j = 0; j < size; j++) {
            decay->at[i][j] =
                (i == j) - network->floating.at[i][j] * siemens[j] * ldexp(seconds, -HALVINGS);
        }
    }
    for (int round = 0; round < HALVINGS; round++) {
        matrix_t square = {0};
        for (unsigned i = 0; i < size; i++) {
            for (unsigned k = 0; k < size; k++) {
                for (unsigned j = 0; j < size; j++) {
                    square.at[i][j] += decay->at[i][k] * decay->at[k][j];
                }
            }
        }
        *decay = square;
    }
}

void network_pull(network_t *network, const matrix_t *decay, const double *rails) {
    double distance[MAX_LINES];
    const unsigned size = network->line_count;
    for (unsigned line = 0; line < size; line++) {
        distance[line] = network->volts[line] - rails[line];
    }
    for (unsigned line = 0; line < size; line++) {
        network->volts[line] = rails[line];
        for (unsigned other = 0; other < size; other++) {
            network->volts[line] += decay->at[line][other] * distance[other];
        }
    }
}
