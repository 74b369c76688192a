// Implements currents.h, and the functions of physics.h that need no ghost calculation.
#include "sim/light/currents.h"

#include <math.h>
#include <string.h>

#include "sim/light/colour.h"

void currents_init(currents_t *currents, const chip_config_t *config, const drive_t *drive,
                   droop_cache_t *droop_cache) {
    currents->config = config;
    currents->droop_cache = droop_cache;
    currents->part = part_get(config->part);
    currents->drive = drive;
    currents->ma_per_amp_tick = drive_ma_per_amp_tick(drive);
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        currents->diodes[colour] = led_diode(config, colour);
    }
    sneak_find_paths(&currents->paths, config, drive, currents->diodes);
}

void currents_begin_group(const currents_t *currents, led_group_t *group) {
    group->count = 0;
    group->part = currents->part;
    group->vcc = currents->config->vcc;
    group->switch_ohms = row_switch_ohms(currents->part) / outputs_per_led(currents->config);
}

// Sorts the pulses of the LEDs that are on, from the shortest to the longest. Each entry of
// `sorted` has the pulse's length in its high byte, and the LED's index in its low byte. Returns
// the number of entries.
static unsigned sort_pulses(const led_kind_t *const *kinds, const uint16_t *falls, unsigned width,
                            uint16_t sorted[MAX_COLUMNS]) {
    uint16_t keys[PADDED_COLUMNS];
    unsigned count = 0;
    memset(keys, 0xFF, sizeof keys);
    for (unsigned index = 0; index < width; index++) {
        if (kinds[index] != NULL) {
            keys[count++] = (uint16_t)((unsigned)falls[index] << 8 | index);
        }
    }
    for (unsigned index = 0; index < count; index++) {
        uint16_t rank = 0;
        for (size_t first = 0; first < count; first += LANES) {
            for (size_t lane = 0; lane < LANES; lane++) {
                rank = (uint16_t)(rank + (keys[first + lane] < keys[index]));
            }
        }
        sorted[rank] = keys[index];
    }
    return count;
}

// A fast path for a row switch whose lit LEDs are all identical. Their current depends only on how
// many of them are on, so it can be looked up in a table. This adds their currents from `tick` to
// the end of each pulse.
static void add_identical_leds(const currents_t *currents, led_group_t *group,
                               const led_kind_t *const *kinds, const uint16_t *falls, unsigned tick,
                               slot_sums_t *sums, double *current_ma) {
    uint16_t sorted[MAX_COLUMNS] = {0};
    const unsigned count =
        sort_pulses(kinds, falls, part_matrix(currents->part)->leds_per_switch, sorted);
    droop_table_t *table = droop_table_find(currents->droop_cache, group);
    double amp_ticks = 0;
    double watt_ticks = 0;
    for (unsigned rank = 0; rank < count; tick = sorted[rank++] >> 8) {
        const operating_point_t point = droop_table_point(table, group, count - rank);
        const double more = point.amps * ((sorted[rank] >> 8) - tick);
        amp_ticks += more;
        watt_ticks += more * point.volts;
        current_ma[sorted[rank] & 0xFF] += amp_ticks * currents->ma_per_amp_tick;
        sums->supply_amp_ticks += amp_ticks;
        sums->led_watt_ticks += watt_ticks;
    }
}

// Adds the currents of the LEDs on one row switch, which begin at column `first`. If none is
// starved, each LED has a constant current throughout its pulse. Otherwise the group is solved
// again whenever a pulse ends, because the remaining LEDs then get more voltage.
static void add_switch(const currents_t *currents, unsigned row, unsigned first,
                       const pulses_t *pulses, slot_sums_t *sums, light_t *light) {
    const chip_config_t *config = currents->config;
    const unsigned width = part_matrix(currents->part)->leds_per_switch;
    const unsigned first_led = row * pulses->columns + first;
    const uint16_t *falls = &pulses->fall[first];
    const uint16_t *parallel_falls = &falls[parallel_output_of(config, 0)];
    for (unsigned tick = 0, edge; tick < PWM_TICKS; tick = edge) {
        led_group_t group;
        const led_kind_t *kinds[MAX_COLUMNS];
        currents_begin_group(currents, &group);
        for (unsigned index = 0; index < width; index++) {
            const unsigned led = first_led + index;
            const unsigned outputs = (unsigned)(falls[index] > tick) +
                                     (config->parallel && parallel_falls[index] > tick);
            kinds[index] = outputs == 0 || currents->drive->fault[led] != FAULT_NONE
                               ? NULL
                               : group_add(&group, &currents->diodes[config->colour[led]],
                                           output_amps(currents->drive, row, led), outputs);
        }
        if (group.count == 1 && !config->parallel) {
            add_identical_leds(currents, &group, kinds, falls, tick, sums,
                               &light->current_ma[first_led]);
            return;
        }
        const bool to_the_end = !group_share_supply(&group) && !config->parallel;
        edge =
            to_the_end || group.count == 0 ? PWM_TICKS : pulses_next_edge(pulses, tick, PWM_TICKS);
        for (unsigned index = 0; index < width; index++) {
            if (kinds[index] != NULL) {
                const double amp_ticks =
                    kinds[index]->amps * ((to_the_end ? falls[index] : edge) - tick);
                light->current_ma[first_led + index] += amp_ticks * currents->ma_per_amp_tick;
                sums->supply_amp_ticks += amp_ticks;
                sums->led_watt_ticks += amp_ticks * kinds[index]->volts;
            }
        }
    }
}

load_t currents_add_row(const currents_t *currents, unsigned row, light_t *light) {
    const chip_config_t *config = currents->config;
    const unsigned width = part_matrix(currents->part)->leds_per_switch * outputs_per_led(config);
    pulses_t pulses = {0};
    slot_sums_t sums = {0};
    pulses_of_row(currents->part, currents->drive, row, false, &pulses);
    if (sneak_is_driven(currents->paths.sneak_columns[row],
                        &currents->drive->duty[(size_t)row * pulses.columns])) {
        sums = sneak_add_row(&currents->paths, config, currents->drive, row,
                             currents->ma_per_amp_tick, light);
    } else {
        for (unsigned first = 0; first < pulses.columns; first += width) {
            add_switch(currents, row, first, &pulses, &sums, light);
        }
    }
    return (load_t){sums.supply_amp_ticks * currents->ma_per_amp_tick,
                    (sums.supply_amp_ticks * config->vcc - sums.led_watt_ticks) *
                        currents->ma_per_amp_tick};
}

load_t currents_quiescent(const chip_config_t *config, power_state_t power) {
    const double ma = part_get(config->part)->electrical->quiescent_na[power] / 1e6;
    return (load_t){ma, ma * config->vcc};
}

double junction_c(const chip_config_t *config, double power_mw) {
    const electrical_t *figures = part_get(config->part)->electrical;
    return config->ambient_c +
           power_mw / 1e3 * (figures->theta_ja_millicelsius_per_watt[config->package] / 1e3);
}

bool physics_is_known(const chip_config_t *config) {
    return part_knows(part_get(config->part), FIGURE_HEADROOM | FIGURE_HEAT);
}

// Makes the checks that need no ghost simulation, and returns the reason why this picture's ghosts
// cannot be computed. Returns GHOSTS_IN_RANGE if the checks find no reason.
static ghost_range_t ghost_range_of(const currents_t *currents) {
    const part_t *part = currents->part;
    for (size_t row = 0; row < part->rows; row++) {
        if (sneak_is_driven(currents->paths.marginal_columns[row],
                            &currents->drive->duty[row * part->slot_columns])) {
            return GHOSTS_IN_SERIES;
        }
    }
    return part_knows(part, FIGURE_GHOSTS) ? GHOSTS_IN_RANGE : GHOSTS_NO_DATASHEET;
}

void currents_fill_light(const currents_t *currents, light_t *light) {
    const chip_config_t *config = currents->config;
    const part_t *part = currents->part;
    const drive_t *drive = currents->drive;
    memset(light, 0, sizeof *light);
    load_t total = currents_quiescent(config, drive->power);
    for (unsigned row = 0; row < part->rows && drive->slots > 0; row++) {
        total = load_add(total, currents_add_row(currents, row, light), 1);
    }
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (light->current_ma[led] > 0) {
            const uint8_t parallel_duty = drive->duty[parallel_output_of(config, led)];
            light->duty[led] = drive->duty[led] > parallel_duty ? drive->duty[led] : parallel_duty;
        }
    }
    light->supply_ma = total.supply_ma;
    light->power_mw = total.power_mw;
    light->junction_c = junction_c(config, total.power_mw);
    light->ghost_range = ghost_range_of(currents);
    colour_balance(config, drive, light->balance_stops);
}

void physics_currents(const chip_config_t *config, const drive_t *drive, light_t *light) {
    currents_t currents;
    droop_cache_t droop_cache = {0};
    currents_init(&currents, config, drive, &droop_cache);
    currents_fill_light(&currents, light);
}

double physics_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                        unsigned led) {
    led = led_of_output(config, led);
    const unsigned row = part_row_of(part_get(config->part), led);
    const unsigned ticks =
        drive->duty[led] + (config->parallel ? drive->duty[parallel_output_of(config, led)] : 0U);
    const double full_ma = output_amps(drive, row, led) * ticks * drive_ma_per_amp_tick(drive);
    return full_ma > 0 && drive->fault[led] == FAULT_NONE ? light->current_ma[led] / full_ma : 1;
}
