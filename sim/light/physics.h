// Computes the LED currents, ghosts, supply current and heat of one chip (a light_t) from how it
// drives its LEDs during a scan (a drive_t). measure.h gives an overview, and
// docs/internals/physics.md describes the models.
#ifndef SIM_LIGHT_PHYSICS_H
#define SIM_LIGHT_PHYSICS_H

#include "sim/board.h"

// An LED counts as starved, or short of headroom, if it gets less than this fraction of its set
// current.
#define STARVED_SHARE 0.99

// The mean LED current that is drawn as full brightness on screen.
#define FULL_MA 3.25

// How a chip drives its LEDs during one scan. The arrays are indexed by output. If a 3731's two
// matrices are wired in parallel, each LED has two outputs.
typedef struct {
    power_state_t power;
    int held_row; // The row that test mode drives in every slot, or -1 in a normal scan.
    double t_scan_s, t_nol_s;
    // For each row, the current that the outputs are set to, before scaling.
    double set_ma[MAX_ROWS];
    pull_t pull_up, pull_down;
    uint8_t slots; // The number of slots in a scan, or 0 if the chip is not scanning.
    // True if the pins are driven to half of VCC during blanking (the 3731's GEN bit).
    bool ghost_prevention;
    bool scaled;                // True if the part has scaling, so that `scaling` is valid.
    uint8_t delay[MAX_COLUMNS]; // The tick of a slot at which each column's pulse begins.
    uint8_t duty[MAX_LEDS];    // The number of ticks for which each output is on in its row's slot.
    uint8_t scaling[MAX_LEDS]; // The fraction of set_ma that each output is set to, in 256ths.
    uint8_t fault[MAX_LEDS]; // Each output's fault_t. A position with no LED fitted counts as open.
} drive_t;

// Whether the ghost model is valid for a picture (GHOSTS_IN_RANGE), or else the reason why it is
// not.
typedef enum {
    GHOSTS_IN_RANGE,
    GHOSTS_NO_DATASHEET,
    GHOSTS_WEAK_PULSE,
    GHOSTS_IN_SERIES,
    GHOSTS_UNSOLVED,
} ghost_range_t;

// Returns the reason why the ghosts could not be computed, as a clause that can follow "because".
const char *ghost_range_reason(ghost_range_t range);

// The light of one chip. The currents are averaged over a scan. If a 3731's matrices A and B are
// wired in parallel, each LED is stored under its matrix A output, and its duty is the longer of
// its two pulses.
typedef struct {
    uint8_t duty[MAX_LEDS]; // Each LED's duty, or 0 if the LED gets no current from its own output.
    // True if a short, or other LEDs, take some of the current from this LED's output.
    bool diverted[MAX_LEDS];
    double current_ma[MAX_LEDS];
    // Each LED's stray current, from the wires' capacitance, sneak paths and shorts.
    double ghost_ma[MAX_LEDS];
    double supply_ma, power_mw, junction_c;
    // The exposure correction for each colour on screen. See colour_balance.
    float balance_stops[COLOUR_COUNT];
    // Whether the ghosts could be computed. If not, ghost_ma holds only the stray currents that
    // open or shorted LEDs cause, and none from the capacitance of the wires.
    ghost_range_t ghost_range;
} light_t;

// Tells whether there is enough data on this part to compute its headroom, heat and ghosts. If
// there is not, its LEDs are assumed to get their set current, and its power_mw, junction_c and
// ghosts must not be shown.
bool physics_is_known(const chip_config_t *config);

// Fills in `light`, without running the ghost simulation. ghost_ma then holds only the steady
// currents that faults cause.
void physics_currents(const chip_config_t *config, const drive_t *drive, light_t *light);

// Returns the fraction of its set current that an LED really gets. Returns 1 for an LED that is not
// driven, or that has a fault.
double physics_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                        unsigned led);

// Adds the ghosts that the wires' capacitance causes to a light that physics_currents has filled
// in. This takes about a thousand times as long as physics_currents.
void physics_ghosts(const chip_config_t *config, const drive_t *drive, light_t *light);

// A rougher version of physics_ghosts, which takes about a quarter of the time. Its results are
// good enough to rank pictures, but not to show to the user.
void physics_rough_ghosts(const chip_config_t *config, const drive_t *drive, light_t *light);

#endif
