// A small circuit simulator for an LED matrix. Each row wire or column wire is a node with a
// capacitance to ground. Each LED is a branch between two nodes. The chip's outputs, row switches
// and pull resistors feed current into the nodes.
//
// Time advances in implicit steps, which stay stable however long they are, and which conserve
// charge. Each step is solved by Newton's method: every conducting LED is replaced by the tangent
// to its curve, the linear equations are solved (see network_matrix.h), and the tangents are
// redrawn until they agree with the solution. An LED's current is tracked as its natural logarithm,
// because it spans many decades.
#ifndef SIM_LIGHT_NETWORK_H
#define SIM_LIGHT_NETWORK_H

#include "sim/light/led.h"
#include "sim/light/network_matrix.h"

typedef struct {
    double volts;
    // The resistors and switches from this node to the supply rails, as a Norton equivalent.
    double siemens, rail_amps;
    // The total set current of the node's outputs, and their conductance when they are short of
    // headroom.
    double output_amps, output_siemens;
} circuit_node_t;

typedef struct {
    diode_t diode;
    uint16_t led;
    uint8_t anode, cathode;
    // The solver's latest estimate of the LED's current (`amps`), and its natural logarithm.
    double log_amps, amps;
    // The LED's current at the start of the step (`start_amps`), and its natural logarithm.
    double start_log_amps, start_amps;
    double coulombs; // The charge that the LED passed during the last step.
    // The straight line that stands in for the LED's curve during a step: the LED passes `coulombs`
    // at level_volts, and `farads` more coulombs for each extra volt.
    double farads, level_volts;
    // An LED that is off is left out of the equations until the voltage across it exceeds this. The
    // value is infinite while the LED is in the equations.
    double wake_volts;
} led_branch_t;

// How accurately each step is solved.
typedef struct {
    double off_log_amps; // An LED counts as off if the logarithm of its current is below this.
    // An LED has converged if the solved voltage across it is close to the voltage at which its
    // curve was linearised. This is the largest difference allowed, in units of the voltage that
    // changes the LED's current by a factor of e.
    double settled_slopes;
    double negligible_coulombs; // An LED that passes less charge than this need not converge.
} tolerance_t;

extern const tolerance_t FINE_TOLERANCE, ROUGH_TOLERANCE;

// The whole circuit. Most LEDs are off at any moment, so they are put to sleep: a step leaves them
// out of its equations, and only checks whether their voltage is high enough to wake them.
typedef struct {
    tolerance_t tolerance;
    unsigned node_count, branch_count;
    double supply_volts; // The supply voltage that feeds the outputs.
    circuit_node_t nodes[MAX_NODES];
    led_branch_t branches[MAX_LEDS];
    unsigned awake_count;
    // The indices of the LEDs that are in the equations, because they may be conducting. No other
    // LED passed any charge in the last step.
    uint16_t awake[MAX_LEDS];
    node_matrix_t farads;
} network_t;

// Initialises a network with FINE_TOLERANCE. Every node starts at 0 V, with no capacitance and
// nothing connected to it.
void network_init(network_t *network, unsigned node_count, unsigned hub_count, double supply_volts);
void network_add_capacitor(network_t *network, unsigned node, double farads);
led_branch_t *network_add_led(network_t *network, unsigned anode, unsigned cathode, diode_t diode);

// Changes the tolerance, and also turns every LED off.
void network_set_tolerance(network_t *network, const tolerance_t *tolerance);

// Tells the solver roughly what current an LED will carry at the end of the next step. This is only
// a hint, which saves iterations.
void network_expect(network_t *network, led_branch_t *branch, double amps);

// Advances the circuit by one time step. If `steady` is true, each LED is assumed to carry its
// final current for the whole step. Returns false if the solution did not converge.
bool network_step(network_t *network, double seconds, bool steady);

// Returns the total current that a node's outputs deliver at this moment.
double network_output_amps(const network_t *network, unsigned node);

// A relaxation is a period, such as blanking, in which only the pull resistors change the voltages.
// Its equations are linear and the same every time, so they are factorised once and kept here.
typedef struct {
    double coulombs_per_volt[MAX_NODES], coulombs[MAX_NODES];
    node_matrix_t factors;
} relaxation_t;

// Prepares to simulate a period of `seconds` in which only the pull resistors change the voltages.
// It uses the resistors that are connected at this moment.
void network_plan_relaxation(const network_t *network, double seconds, relaxation_t *relaxation);
void network_relax(network_t *network, const relaxation_t *relaxation);

// Sets every node to the same voltage instantly, and turns every LED off.
void network_level(network_t *network, double volts);

#endif
