// The driven currents, with what headroom leaves of them, and the supply and heat that follow.
#include <math.h>
#include <string.h>

#include "sim/light/wiring.h"

enum { HALVINGS = 24 };

// Less than this is no light, and stands for none.
#define DARK_AMPS 1e-9

// The LEDs that share one sink: a row, or half of one in a charlieplexed matrix.
typedef struct {
    size_t count;
    unsigned leds[MAX_COLUMNS];
    diode_t diodes[MAX_COLUMNS];
    double amps[MAX_COLUMNS];
    double set_amps;
    outputs_t outputs;
} group_t;

// Short of its headroom, a source gives current in proportion to the volts left across it.
static double volts_needed(const group_t *group, size_t index, double amps) {
    return diode_volts(group->diodes[index], amps) +
           group->outputs.source_volts * amps / group->set_amps;
}

static double amps_at(const group_t *group, size_t index, double volts) {
    if (volts_needed(group, index, group->set_amps) <= volts) {
        return group->set_amps;
    }
    double low = 0;
    double high = group->set_amps;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;
        *(volts_needed(group, index, middle) <= volts ? &low : &high) = middle;
    }
    return low < DARK_AMPS ? 0 : low;
}

static double total_at(group_t *group, double volts) {
    double total = 0;
    for (size_t i = 0; i < group->count; i++) {
        const bool as_before =
            i > 0 && group->diodes[i].one_amp_volts == group->diodes[i - 1].one_amp_volts;
        group->amps[i] = as_before ? group->amps[i - 1] : amps_at(group, i, volts);
        total += group->amps[i];
    }
    return total;
}

// The sink's own drop depends on the total, which is that of the slot's start, with all of them on.
static void share_supply(group_t *group, double vcc) {
    double low = 0;
    double high = group->set_amps * (double)group->count;
    if (total_at(group, vcc - high * group->outputs.sink_ohms) >= high * (1 - 1e-12)) {
        return;
    }
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;
        *(total_at(group, vcc - middle * group->outputs.sink_ohms) >= middle ? &low : &high) =
            middle;
    }
}

// One tick in each of an LED's slots, as a share of the time.
static double share_of_a_tick(const chip_config_t *config, const drive_t *drive) {
    const unsigned slots = drive->held_row >= 0 ? 1 : part_get(config->part)->rows;
    return drive->t_scan_s / PWM_TICKS / ((drive->t_scan_s + drive->t_nol_s) * slots);
}

double physics_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                        unsigned led) {
    const double full_ma = drive->set_ma[part_row_of(part_get(config->part), led)] *
                           drive->duty[led] * share_of_a_tick(config, drive);
    return full_ma > 0 && drive->fault[led] == FAULT_NONE ? light->current_ma[led] / full_ma : 1;
}

// Returns the milliwatts that the group's LEDs take.
static double drive_group(const chip_config_t *config, const drive_t *drive, unsigned first,
                          unsigned width, light_t *light) {
    const double tick_share = share_of_a_tick(config, drive);
    group_t group = {.set_amps = drive->set_ma[part_row_of(part_get(config->part), first)] / 1000,
                     .outputs = part_outputs(config->part)};
    for (unsigned led = first; led < first + width && group.set_amps > 0; led++) {
        if (drive->duty[led] > 0 && drive->fault[led] == FAULT_SHORT) {
            light->supply_ma += 1000 * group.set_amps * drive->duty[led] * tick_share;
        } else if (drive->duty[led] > 0 && drive->fault[led] == FAULT_NONE) {
            group.diodes[group.count] = led_diode(config, led, group.set_amps);
            group.leds[group.count++] = led;
        }
    }
    share_supply(&group, config->vcc);
    double led_mw = 0;
    for (size_t i = 0; i < group.count; i++) {
        const unsigned led = group.leds[i];
        if (group.amps[i] > 0) {
            light->duty[led] = drive->duty[led];
            light->current_ma[led] = 1000 * group.amps[i] * drive->duty[led] * tick_share;
            light->supply_ma += light->current_ma[led];
            led_mw += light->current_ma[led] * diode_volts(group.diodes[i], group.amps[i]);
        }
    }
    return led_mw;
}

double set_current_ma(const chip_config_t *config, double gain) {
    return part_get(config->part)->electrical->full_scale_volts * 1000.0 / config->rext_ohms *
           gain / UNITY_GAIN;
}

void physics_currents(const chip_config_t *config, const drive_t *drive, light_t *light) {
    memset(light, 0, sizeof *light);
    const part_t *part = part_get(config->part);
    light->supply_ma = part->electrical->quiescent_na[drive->power] / 1e6;
    const unsigned width = part_matrix(part)->leds_a_switch;
    double led_mw = 0;
    for (unsigned first = 0; first < part_led_slots(part); first += width) {
        led_mw += drive_group(config, drive, first, width, light);
    }
    share_through_shorts(config, drive, light);
    light->power_mw = light->supply_ma * config->vcc - led_mw;
    light->junction_c =
        config->ambient_c +
        light->power_mw / 1000 * (part->electrical->mc_a_watt[config->package] / 1e3);
}

bool physics_is_known(const chip_config_t *config) {
    return part_get(config->part)->electrical->row_ma != 0;
}
