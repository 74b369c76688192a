// From what a chip's pins do over one scan to currents and heat. docs/physics.md has the models.
#ifndef SIM_LIGHT_PHYSICS_H
#define SIM_LIGHT_PHYSICS_H

#include "sim/board/board.h"

// What the scan did, as measured. A pulse starts with its row's slot.
typedef struct {
    power_state_t power;
    double t_scan_s, t_nol_s;
    int held_row;            // -1, or the row that test mode drives in every slot
    uint8_t duty[MAX_LEDS];  // ticks on in each slot of the LED's row
    double set_ma[MAX_ROWS]; // the current that the sources aim at during that row
    pull_t pull_up, pull_down;
    bool ghost_prevention;   // the lines are brought to half of VCC in t_NOL
    fault_t fault[MAX_LEDS]; // a place with no LED fitted is open
} drive_t;

// Why no figure is given for a picture's ghosts, or that one is.
typedef enum {
    GHOSTS_IN_RANGE,
    GHOSTS_NO_DATASHEET,
    GHOSTS_WEAK_PULSE,
    GHOSTS_SHORT,
} ghost_range_t;

// The end of a sentence that begins "no figure, as ".
const char *ghost_range_reason(ghost_range_t range);

// The light of one chip. Currents are means over a scan.
typedef struct {
    uint8_t duty[MAX_LEDS]; // 0 where no driven current flows
    double current_ma[MAX_LEDS];
    double ghost_ma[MAX_LEDS]; // stray: from the lines' charge, sneak paths and shorts
    double supply_ma, power_mw, junction_c;
    ghost_range_t ghost_range; // out of range, ghost_ma has only what shorts light directly
} light_t;

// False for a part with no datasheet. Its LEDs are taken to get their set current, and its
// headroom, power_mw, junction_c and ghosts are no figures.
bool physics_is_known(const chip_config_t *config);

// The current that the sources aim at, with a gain in 256ths [formula].
double set_current_ma(const chip_config_t *config, double gain);

// Fills in the light, with only the ghosts that shorts light directly.
void physics_currents(const chip_config_t *config, const drive_t *drive, light_t *light);

// The share of its set current that a driven, sound LED gets; 1 for any other.
double physics_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                        unsigned led);

// Adds the other ghosts, at a thousand times the cost.
void physics_ghosts(const chip_config_t *config, const drive_t *drive, light_t *light);

#endif
