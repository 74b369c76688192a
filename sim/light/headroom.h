// Works out how much current the LEDs on one row switch really get when the supply voltage is low.
//
// Each lit LED is in series with its output, and all the lit LEDs of a row share the row switch,
// which acts as a resistor. If the supply covers the LED's forward voltage, the output's headroom
// and the switch's drop, the LED gets its set current. Otherwise the LED is "starved": its output
// acts as a resistor, and less current flows. The drop depends on the currents and the currents
// depend on the drop, so they are solved together by iteration. Identical LEDs are grouped into one
// "kind" and solved once.
#ifndef SIM_LIGHT_HEADROOM_H
#define SIM_LIGHT_HEADROOM_H

#include "sim/light/led.h"

// A set of LEDs on one row switch that have the same diode curve and are driven in the same way.
typedef struct {
    const diode_t *diode;
    double output_amps; // The current that each output is set to.
    unsigned outputs;   // The number of outputs that feed each LED.
    unsigned count;
    double amps, volts; // The current and voltage of each LED, as computed by group_share_supply.
} led_kind_t;

typedef struct {
    const part_t *part;
    double vcc, switch_ohms;
    unsigned count;
    led_kind_t kinds[MAX_COLUMNS];
} led_group_t;

// Adds one lit LED to the group, and returns the kind that it belongs to.
static inline const led_kind_t *group_add(led_group_t *group, const diode_t *diode,
                                          double output_amps, unsigned outputs) {
    led_kind_t *kind = group->kinds;
    while (kind < group->kinds + group->count &&
           (kind->diode != diode || kind->output_amps != output_amps || kind->outputs != outputs)) {
        kind++;
    }
    if (kind == group->kinds + group->count) {
        *kind = (led_kind_t){.diode = diode, .output_amps = output_amps, .outputs = outputs};
        group->count++;
    }
    kind->count++;
    return kind;
}

// Computes the current and voltage of each kind of LED in the group. Returns true if any LED gets
// less than its set current.
bool group_share_supply(led_group_t *group);

typedef struct {
    double amps, volts; // The current and voltage of each lit LED.
} operating_point_t;

// The current of identical LEDs on one row switch droops as more of them are on at once. A droop
// table holds their operating point for each number of lit LEDs, and is filled in on demand.
typedef struct {
    // The conditions for which this table is valid.
    double vcc, switch_ohms, headroom_volts, one_amp_volts, output_amps;
    uint64_t known; // Bit n is set once points[n] has been computed.
    operating_point_t points[MAX_COLUMNS + 1];
} droop_table_t;

enum { CACHED_DROOP_TABLES = 4 };

// A cache of the latest few droop tables. It saves solving a row that is short of voltage again at
// the end of every pulse. Initialise it to zeros.
typedef struct {
    droop_table_t tables[CACHED_DROOP_TABLES];
    unsigned next;
} droop_cache_t;

// The first function finds or creates a group's table in the cache. The other two return the
// operating point when `count` LEDs are on. The group must have only one kind of LED, with one
// output per LED.
droop_table_t *droop_table_find(droop_cache_t *cache, const led_group_t *group);
operating_point_t droop_table_solve(droop_table_t *table, led_group_t *group, unsigned count);

static inline operating_point_t droop_table_point(droop_table_t *table, led_group_t *group,
                                                  unsigned count) {
    return (table->known >> count) & 1 ? table->points[count]
                                       : droop_table_solve(table, group, count);
}

#endif
