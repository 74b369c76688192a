// Finds and solves sneak paths. A sneak path is a route by which an output's current can bypass its
// own LED: through a short, through other LEDs that a short has put in parallel with it, or through
// two LEDs in series.
//
// The work has two stages. sneak_find_paths examines the wiring, and marks each output that has
// such a route and enough voltage to use it. If a picture drives an output whose route is due to a
// fault, sneak_add_row solves that row as a whole circuit (see circuit.h), for the steady state
// between each two pulse edges. All other rows use the much faster calculation in currents.c.
#ifndef SIM_LIGHT_SNEAK_H
#define SIM_LIGHT_SNEAK_H

#include "sim/light/pulses.h"
#include "sim/light/wiring.h"

typedef struct {
    // For each row, a mask of the columns whose output has a sneak path. Paths that a fault causes
    // are in sneak_columns, and are solved. Paths without a fault are in marginal_columns. They are
    // not solved, because whether they conduct depends on the LEDs' exact forward voltages.
    uint64_t sneak_columns[MAX_ROWS], marginal_columns[MAX_ROWS];
    led_wiring_t wiring; // The matrix's wiring. It is valid only if some output has a sneak path.
} sneak_paths_t;

// Finds the sneak paths. They do not depend on the duties, so the result applies to every picture.
void sneak_find_paths(sneak_paths_t *paths, const chip_config_t *config, const drive_t *drive,
                      const diode_t diodes[COLOUR_COUNT]);

// Tells whether any of the columns in a mask has a duty above 0. `duties` points to the duties of
// that row.
static inline bool sneak_is_driven(uint64_t columns, const uint8_t *duties) {
    for (; columns != 0; columns >>= 1, duties++) {
        if ((columns & 1) != 0 && *duties > 0) {
            return true;
        }
    }
    return false;
}

// The supply current and the LEDs' power, each summed over the ticks of one slot.
typedef struct {
    double supply_amp_ticks, led_watt_ticks;
} slot_sums_t;

// Solves one row's slot as a whole circuit, and adds the resulting currents to `light`.
slot_sums_t sneak_add_row(const sneak_paths_t *paths, const chip_config_t *config,
                          const drive_t *drive, unsigned row, double ma_per_amp_tick,
                          light_t *light);

#endif
