// A matrix as a circuit: lines that are capacitors, joined by LEDs, and fed through outputs,
// switches and resistors. It moves on in long implicit steps, each of which conserves charge.
#ifndef SIM_LIGHT_NETWORK_H
#define SIM_LIGHT_NETWORK_H

#include "sim/light/led.h"
#include "sim/light/line_matrix.h"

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
    double wake_volts; // at which it starts to conduct, while it sleeps; infinite while it is awake
} branch_t;

// How closely a step is solved.
typedef struct {
    double off_log_amps;        // an LED that carries less is taken to carry nothing
    double settled_slopes;      // how far an LED may end from where its tangent was drawn
    double negligible_coulombs; // an LED that passes less need not settle
} tolerance_t;

extern const tolerance_t FINE_TOLERANCE, ROUGH_TOLERANCE;

// Most LEDs are off at any time. They sleep, and a step only looks whether their volts wake them.
typedef struct {
    tolerance_t tolerance;
    unsigned line_count, branch_count;
    double supply_volts; // behind the outputs
    line_t lines[MAX_LINES];
    branch_t branches[MAX_LEDS];
    unsigned awake_count;
    uint16_t awake[MAX_LEDS]; // by index; no other branch passed any charge in the last step
    line_matrix_t farads;
} network_t;

// Every line starts at 0 V, with no capacitance and nothing connected. The tolerance is the fine
// one.
void network_init(network_t *network, unsigned line_count, unsigned hub_count, double supply_volts);
void network_add_capacitor(network_t *network, unsigned line, double farads);
branch_t *network_add_led(network_t *network, unsigned anode, unsigned cathode, diode_t diode);

// It also turns every LED off.
void network_set_tolerance(network_t *network, const tolerance_t *tolerance);

// A hint, which saves iterations: the LED will carry about this at the end of the next step.
void network_expect(network_t *network, branch_t *branch, double amps);

// Moves on by a time. If `steady`, each LED carries its final current throughout. Returns false if
// the equations did not converge.
bool network_step(network_t *network, double seconds, bool steady);

// What a line's outputs give now.
double network_output_amps(const network_t *network, unsigned line);

// A time in which the resistors act alone, made ready once for all its repeats.
typedef struct {
    double coulombs_per_volt[MAX_LINES], coulombs[MAX_LINES];
    line_matrix_t factors;
} relaxation_t;

// With the resistors that are connected now.
void network_plan_relaxation(const network_t *network, double seconds, relaxation_t *relaxation);
void network_relax(network_t *network, const relaxation_t *relaxation);

// Takes every line to the same volts at once.
void network_level(network_t *network, double volts);

#endif
