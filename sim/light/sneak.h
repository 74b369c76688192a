// Steady currents that leave an output by another way than through its own LED: through a short,
// through LEDs that shorts have put beside it, or through two LEDs in series.
#ifndef SIM_LIGHT_SNEAK_H
#define SIM_LIGHT_SNEAK_H

#include "sim/light/pulses.h"
#include "sim/light/wiring.h"

typedef struct {
    // A bit for each column whose output has another way. Where no fault makes that way, it opens
    // only just, if at all, on the LEDs' exact forward voltages: it is doubtful, and not solved.
    uint64_t crossed[MAX_ROWS], doubtful[MAX_ROWS];
    wiring_t wiring; // filled in only if some output has
} sneak_paths_t;

// They do not depend on the duties.
void sneak_find_paths(sneak_paths_t *paths, const chip_config_t *config, const drive_t *drive,
                      const diode_t diodes[COLOUR_COUNT]);

// Whether any of some outputs of a row has a duty. `duties` are that row's.
static inline bool sneak_is_driven(uint64_t columns, const uint8_t *duties) {
    for (; columns != 0; columns >>= 1, duties++) {
        if ((columns & 1) != 0 && *duties > 0) {
            return true;
        }
    }
    return false;
}

// Sums over the ticks of one slot.
typedef struct {
    double supply_amp_ticks, led_watt_ticks;
} slot_sums_t;

// Solves a row's slot as a whole circuit, and adds its currents to the light.
slot_sums_t sneak_add_row(const sneak_paths_t *paths, const chip_config_t *config,
                          const drive_t *drive, unsigned row, double ma_per_amp_tick,
                          light_t *light);

#endif
