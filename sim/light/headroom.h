// How the LEDs that are on together share the volts that their row's switch leaves them.
#ifndef SIM_LIGHT_HEADROOM_H
#define SIM_LIGHT_HEADROOM_H

#include "sim/light/led.h"

// LEDs that are alike, and are driven alike.
typedef struct {
    const diode_t *diode;
    double output_amps; // that each output is set to
    unsigned outputs;   // that feed each LED
    unsigned count;
    double amps, volts; // of each LED, once the supply is shared
} led_kind_t;

typedef struct {
    const part_t *part;
    double vcc, switch_ohms;
    unsigned count;
    led_kind_t kinds[MAX_COLUMNS];
} led_group_t;

// Counts one more LED, and returns its kind.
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

// Works out each kind's amps and volts. Returns whether any gets less than it is set to.
bool group_share_supply(led_group_t *group);

// How the current of like LEDs sags as more of them are on together.
typedef struct {
    double amps, volts; // of each
} sag_point_t;

typedef struct {
    double vcc, switch_ohms, headroom_volts, one_amp_volts, output_amps; // for which it holds
    uint64_t known;                                                      // a bit for each point
    sag_point_t points[MAX_COLUMNS + 1];
} sag_t;

// The last few that were asked for, which saves solving a starved row at the end of every pulse.
// It starts zeroed.
enum { REMEMBERED_SAGS = 4 };

typedef struct {
    sag_t sags[REMEMBERED_SAGS];
    unsigned next;
} sag_memo_t;

// These are for a group of one kind, with one output an LED. `count` of its LEDs are on.
sag_t *sag_find(sag_memo_t *memo, const led_group_t *group);
sag_point_t sag_solve(sag_t *sag, led_group_t *group, unsigned count);

static inline sag_point_t sag_point(sag_t *sag, led_group_t *group, unsigned count) {
    return (sag->known >> count) & 1 ? sag->points[count] : sag_solve(sag, group, count);
}

#endif
