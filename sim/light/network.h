// A matrix as a circuit: lines that are capacitors, joined by LEDs, and fed through outputs,
// switches and resistors. It moves on in long implicit steps, each of which conserves charge.
#ifndef SIM_LIGHT_NETWORK_H
#define SIM_LIGHT_NETWORK_H

#include "sim/light/led.h"

// The first lines are hubs, and every LED has a hub at one end at least. Rows are hubs and columns
// are not, which leaves the equations mostly zeros.
enum { MAX_LINES = MAX_PINS, MAX_HUBS = 2 * MAX_ROWS };

// A symmetric matrix over the lines, of which only the part below the diagonal is kept.
typedef struct {
    double diagonal[MAX_LINES];
    double to_hub[MAX_LINES][MAX_HUBS];
} line_matrix_t;

typedef struct {
    double volts;
    double siemens, rail_amps;          // its resistors to the rails, as a Norton source
    double output_amps, output_siemens; // its outputs: all that they give, and their limit
} line_t;

typedef struct {
    diode_t diode;
    uint16_t led;
    uint8_t anode, cathode;
    double log_amps, amps;             // where the junction is taken to be
    double start_log_amps, start_amps; // the same as the step began
    double coulombs;                   // that it passed in the last step
    double farads, level_volts; // the tangent: how those change with its volts, and from where
} branch_t;

typedef struct {
    unsigned line_count, hub_count, branch_count;
    double supply_volts; // behind the outputs
    line_t lines[MAX_LINES];
    branch_t branches[MAX_LEDS];
    line_matrix_t farads;
} network_t;

// Every line starts at 0 V, with no capacitance and nothing connected.
void network_init(network_t *network, unsigned line_count, unsigned hub_count, double supply_volts);
void network_add_capacitor(network_t *network, unsigned line, double farads);
branch_t *network_add_led(network_t *network, unsigned anode, unsigned cathode, diode_t diode);

// A hint, which saves iterations: the LED will carry about this at the end of the next step.
void network_expect(branch_t *branch, double amps);

// Moves on by a time. If `steady`, each LED carries its final current throughout. Returns false if
// the equations did not converge.
bool network_step(network_t *network, double seconds, bool steady);

// What a line's outputs give now.
double network_output_amps(const network_t *network, unsigned line);

// A time in which the resistors act alone, made ready once for all its repeats.
typedef struct {
    double coulombs_a_volt[MAX_LINES], coulombs[MAX_LINES];
    line_matrix_t factors;
} relaxation_t;

// With the resistors that are connected now.
void network_plan_relaxation(const network_t *network, double seconds, relaxation_t *relaxation);
void network_relax(network_t *network, const relaxation_t *relaxation);

// Takes every line to the same volts at once.
void network_level(network_t *network, double volts);

#endif
