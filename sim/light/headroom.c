#include "sim/light/headroom.h"

#include <math.h>

enum { MAX_ROUNDS = 60 };

#define SETTLED_VOLTS 1e-9
#define DARK_AMPS 1e-9 // A smaller current gives no light, and is rounded to 0.

static double set_amps(const led_kind_t *kind) {
    return kind->output_amps * kind->outputs;
}

// The voltage that one kind of LED needs, and the solver's state for that kind.
typedef struct {
    // The voltage across the LED and its output that is needed for the full set current.
    double full_volts;
    // The series resistance of the LED and its output, once the output is short of headroom.
    double ohms;
    double log_amps;
} voltage_need_t;

// Sets kind->amps to the current that `volts` drives through one LED and its output. It uses
// Newton's method, starting from the previous result. Returns the derivative of that current, in
// amps per volt.
static double drive_kind(led_kind_t *kind, voltage_need_t *need, double volts) {
    if (volts >= need->full_volts) {
        kind->amps = set_amps(kind);
        return 0;
    }
    const diode_t *diode = kind->diode;
    const double excess_volts = volts - diode->one_amp_volts;
    need->log_amps = fmin(need->log_amps, excess_volts / diode->slope_volts);
    double volts_per_log = diode->slope_volts;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        kind->amps = exp(need->log_amps);
        volts_per_log = diode->slope_volts + need->ohms * kind->amps;
        const double error =
            diode->slope_volts * need->log_amps + need->ohms * kind->amps - excess_volts;
        if (fabs(error) < SETTLED_VOLTS) {
            break;
        }
        need->log_amps += error > 0 ? -error / volts_per_log : log1p(-error / volts_per_log);
    }
    return kind->amps / volts_per_log;
}

// Solves for the voltage drop across the row switch. The drop sets the LEDs' currents, and their
// total current sets the drop, so this looks for the value at which the two agree. The mismatch
// rises steadily with the drop, so it uses Newton's method, and bisects whenever a step would leave
// the interval that is known to hold the answer.
static void find_switch_volts(led_group_t *group, voltage_need_t *needs, double most_volts) {
    double low = 0;
    double high = most_volts;
    double volts = 0;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        double error = volts;
        double slope = 1;
        for (unsigned index = 0; index < group->count; index++) {
            led_kind_t *kind = &group->kinds[index];
            const double ohms = group->switch_ohms * kind->count;
            slope += ohms * drive_kind(kind, &needs[index], group->vcc - volts);
            error -= ohms * kind->amps;
        }
        if (fabs(error) < 10 * SETTLED_VOLTS) {
            return;
        }
        if (error < 0) {
            low = volts;
        } else {
            high = volts;
        }
        volts -= error / slope;
        volts = volts > low && volts < high ? volts : (low + high) / 2;
    }
}

bool group_share_supply(led_group_t *group) {
    voltage_need_t needs[MAX_COLUMNS];
    double switch_volts = 0;
    double most_volts = 0;
    for (unsigned index = 0; index < group->count; index++) {
        led_kind_t *kind = &group->kinds[index];
        const double headroom_volts = output_headroom_volts(group->part, kind->output_amps);
        kind->amps = set_amps(kind);
        kind->volts = diode_volts(*kind->diode, kind->amps);
        needs[index] = (voltage_need_t){.full_volts = kind->volts + headroom_volts,
                                        .ohms = kind->diode->ohms + headroom_volts / kind->amps};
        switch_volts += group->switch_ohms * kind->amps * kind->count;
        most_volts = fmax(most_volts, needs[index].full_volts);
    }
    if (most_volts + switch_volts <= group->vcc || !part_knows(group->part, FIGURE_HEADROOM)) {
        return false;
    }
    for (unsigned index = 0; index < group->count; index++) {
        needs[index].log_amps = log(group->kinds[index].amps);
    }
    find_switch_volts(group, needs, switch_volts);
    for (led_kind_t *kind = group->kinds; kind < group->kinds + group->count; kind++) {
        kind->volts = kind->amps < DARK_AMPS ? 0 : diode_volts(*kind->diode, kind->amps);
        kind->amps = kind->amps < DARK_AMPS ? 0 : kind->amps;
    }
    return true;
}

droop_table_t *droop_table_find(droop_cache_t *cache, const led_group_t *group) {
    const led_kind_t *kind = &group->kinds[0];
    const double headroom_volts = output_headroom_volts(group->part, kind->output_amps);
    for (droop_table_t *table = cache->tables; table < cache->tables + CACHED_DROOP_TABLES;
         table++) {
        if (table->output_amps == kind->output_amps &&
            table->one_amp_volts == kind->diode->one_amp_volts && table->vcc == group->vcc &&
            table->switch_ohms == group->switch_ohms && table->headroom_volts == headroom_volts) {
            return table;
        }
    }
    droop_table_t *table = &cache->tables[cache->next++ % CACHED_DROOP_TABLES];
    *table = (droop_table_t){.vcc = group->vcc,
                             .switch_ohms = group->switch_ohms,
                             .headroom_volts = headroom_volts,
                             .one_amp_volts = kind->diode->one_amp_volts,
                             .output_amps = kind->output_amps};
    return table;
}

operating_point_t droop_table_solve(droop_table_t *table, led_group_t *group, unsigned count) {
    group->kinds[0].count = count;
    group_share_supply(group);
    table->points[count] = (operating_point_t){group->kinds[0].amps, group->kinds[0].volts};
    table->known |= UINT64_C(1) << count;
    return table->points[count];
}
