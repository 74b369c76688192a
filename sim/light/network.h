// A matrix's lines as capacitors, joined by LEDs. Three things can happen to it, each in one step
// however long it lasts: a line is driven, the LEDs conduct, or the pull resistors act.
#ifndef SIM_LIGHT_NETWORK_H
#define SIM_LIGHT_NETWORK_H

#include "sim/light/led.h"

enum { MAX_LINES = MAX_PINS };

typedef struct {
    double at[MAX_LINES][MAX_LINES];
} matrix_t;

typedef struct {
    unsigned led, anode, cathode;
    diode_t diode;
    double seconds;  // for which network_conduct lets it conduct
    double coulombs; // through its junction so far
} branch_t;

typedef struct {
    unsigned line_count, branch_count;
    branch_t branches[MAX_LEDS];
    double volts[MAX_LINES];
    // Elastance: the volts that a coulomb on one line puts on another. A driven line has none.
    matrix_t floating, elastance;
} network_t;

// With the lines and branches filled in. `farads` is each line's own capacitance to ground.
void network_init(network_t *network, const double *farads);

void network_drive(network_t *network, unsigned line, double volts);
void network_release_all(network_t *network);
void network_conduct(network_t *network);

// What is left of each line's distance from its rail after the pulls have acted for a time.
void network_decay(const network_t *network, const double *siemens, double seconds,
                   matrix_t *decay);
void network_pull(network_t *network, const matrix_t *decay, const double *rails);

#endif
