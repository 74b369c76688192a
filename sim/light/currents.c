// The driven currents, with what headroom leaves of them, and the supply and heat that follow.
#include "sim/light/currents.h"

#include <math.h>
#include <string.h>

#include "sim/light/headroom.h"

void currents_init(currents_t *currents, const chip_config_t *config, const drive_t *drive) {
    currents->config = config;
    currents->part = part_get(config->part);
    currents->drive = drive;
    currents->ma_an_amp_tick = drive_ma_an_amp_tick(drive);
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        currents->diodes[colour] = led_diode(config, colour);
    }
    sneak_find_paths(&currents->paths, config, drive, currents->diodes);
}

static unsigned outputs_an_led(const currents_t *currents) {
    return currents->config->parallel ? 2 : 1;
}

static void begin_group(const currents_t *currents, led_group_t *group) {
    group->count = 0;
    group->part = currents->part;
    group->vcc = currents->config->vcc;
    group->switch_ohms = row_switch_ohms(currents->part) / outputs_an_led(currents);
}

// The LEDs on one row switch, from column `first`. While none is starved, each has one current for
// all of its pulse. Otherwise those that are left gain as each pulse ends.
static void add_switch(const currents_t *currents, unsigned row, unsigned first,
                       const pulses_t *pulses, slot_sums_t *sums, light_t *light) {
    const chip_config_t *config = currents->config;
    const unsigned width = part_matrix(currents->part)->leds_a_switch;
    const unsigned first_led = row * pulses->columns + first;
    const uint16_t *falls = &pulses->fall[first];
    const uint16_t *twin_falls = &falls[twin_of(config, 0)];
    for (unsigned tick = 0, edge; tick < PWM_TICKS; tick = edge) {
        led_group_t group;
        const led_kind_t *kinds[MAX_COLUMNS];
        begin_group(currents, &group);
        for (unsigned index = 0; index < width; index++) {
            const unsigned led = first_led + index;
            const unsigned outputs =
                (unsigned)(falls[index] > tick) + (config->parallel && twin_falls[index] > tick);
            kinds[index] = outputs == 0 || currents->drive->fault[led] != FAULT_NONE
                               ? NULL
                               : group_add(&group, &currents->diodes[config->colour[led]],
                                           output_amps(currents->drive, row, led), outputs);
        }
        const bool to_the_end = !group_share_supply(&group) && !config->parallel;
        edge =
            to_the_end || group.count == 0 ? PWM_TICKS : pulses_next_edge(pulses, tick, PWM_TICKS);
        for (unsigned index = 0; index < width; index++) {
            if (kinds[index] != NULL) {
                const double amp_ticks =
                    kinds[index]->amps * ((to_the_end ? falls[index] : edge) - tick);
                light->current_ma[first_led + index] += amp_ticks * currents->ma_an_amp_tick;
                sums->supply_amp_ticks += amp_ticks;
                sums->led_watt_ticks += amp_ticks * kinds[index]->volts;
            }
        }
    }
}

load_t currents_add_row(const currents_t *currents, unsigned row, light_t *light) {
    const chip_config_t *config = currents->config;
    const unsigned width = part_matrix(currents->part)->leds_a_switch * outputs_an_led(currents);
    pulses_t pulses;
    slot_sums_t sums = {0};
    pulses_of_row(currents->part, currents->drive, row, false, &pulses);
    if (sneak_is_driven(currents->paths.crossed[row],
                        &currents->drive->duty[(size_t)row * pulses.columns])) {
        sums = sneak_add_row(&currents->paths, config, currents->drive, row,
                             currents->ma_an_amp_tick, light);
    } else {
        for (unsigned first = 0; first < pulses.columns; first += width) {
            add_switch(currents, row, first, &pulses, &sums, light);
        }
    }
    return (load_t){sums.supply_amp_ticks * currents->ma_an_amp_tick,
                    (sums.supply_amp_ticks * config->vcc - sums.led_watt_ticks) *
                        currents->ma_an_amp_tick};
}

load_t currents_quiescent(const chip_config_t *config, power_state_t power) {
    const double ma = part_get(config->part)->electrical->quiescent_na[power] / 1e6;
    return (load_t){ma, ma * config->vcc};
}

double junction_c(const chip_config_t *config, double power_mw) {
    const electrical_t *figures = part_get(config->part)->electrical;
    return config->ambient_c + power_mw / 1e3 * (figures->mc_a_watt[config->package] / 1e3);
}

// The least and the most that the outputs of one colour's sound LEDs are set to.
typedef struct {
    double least, most;
} amps_range_t;

static void find_set_amps(const currents_t *currents, amps_range_t ranges[COLOUR_COUNT]) {
    const part_t *part = currents->part;
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        ranges[colour] = (amps_range_t){INFINITY, 0};
    }
    for (unsigned row = 0, led = 0; row < part->rows; row++) {
        for (unsigned column = 0; column < part->slot_columns; column++, led++) {
            if (currents->drive->fault[led] == FAULT_NONE) {
                amps_range_t *range = &ranges[currents->config->colour[led]];
                const double amps = output_amps(currents->drive, row, led);
                range->least = amps < range->least ? amps : range->least;
                range->most = amps > range->most ? amps : range->most;
            }
        }
    }
}

// One LED of a colour at its highest setting, beside others that pass `other_amps`.
static led_kind_t solve_led(const currents_t *currents, colour_t colour, double set_amps,
                            double other_amps) {
    led_group_t group;
    begin_group(currents, &group);
    group.vcc -= other_amps * group.switch_ohms;
    group_add(&group, &currents->diodes[colour], set_amps, outputs_an_led(currents));
    group_share_supply(&group);
    return group.kinds[0];
}

// The most that all the other LEDs on a row switch can pass.
static double most_other_amps(const currents_t *currents, const amps_range_t *ranges) {
    double amps = 0;
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        if (ranges[colour].most > 0) {
            amps = fmax(amps, solve_led(currents, colour, ranges[colour].most, 0).amps);
        }
    }
    return amps * (part_matrix(currents->part)->leds_a_switch - 1);
}

static bool any_starves(const currents_t *currents, const amps_range_t *ranges) {
    const double other_amps = most_other_amps(currents, ranges);
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        const double set_amps = ranges[colour].most;
        if (set_amps > 0 && solve_led(currents, colour, set_amps, other_amps).amps <
                                set_amps * outputs_an_led(currents)) {
            return true;
        }
    }
    return false;
}

bool currents_may_starve(const currents_t *currents) {
    amps_range_t ranges[COLOUR_COUNT];
    find_set_amps(currents, ranges);
    return any_starves(currents, ranges);
}

// An LED that joins a starved row also moves volts from the others to the switch. That heat is at
// most its own current times the switch's volts.
void currents_bound_steps(const currents_t *currents, load_step_t steps[COLOUR_COUNT]) {
    const double vcc = currents->config->vcc;
    const double ma_an_amp = currents->ma_an_amp_tick;
    amps_range_t ranges[COLOUR_COUNT];
    find_set_amps(currents, ranges);
    const bool linear = !any_starves(currents, ranges);
    const double other_amps = most_other_amps(currents, ranges);
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        const amps_range_t set = ranges[colour];
        const diode_t diode = currents->diodes[colour];
        load_step_t *step = &steps[colour];
        *step = (load_step_t){0};
        if (set.most == 0) {
            continue;
        }
        if (linear) {
            const double most_ma = set.most * ma_an_amp;
            const double least_ma = set.least * ma_an_amp;
            const double lowest_volts = set.least > 0 ? diode_volts(diode, set.least) : 0;
            step->most = (load_t){most_ma, most_ma * (vcc - lowest_volts)};
            step->least = (load_t){least_ma, least_ma * (vcc - diode_volts(diode, set.most))};
        } else {
            const double most_ma = solve_led(currents, colour, set.most, 0).amps * ma_an_amp;
            const double lowest_volts =
                set.least == set.most ? solve_led(currents, colour, set.most, other_amps).volts : 0;
            const double switch_volts = other_amps * row_switch_ohms(currents->part);
            step->most = (load_t){most_ma, most_ma * (vcc - lowest_volts + switch_volts)};
        }
    }
}

load_step_t currents_bound_crossed_step(const currents_t *currents) {
    const double ma = currents->drive->set_ma[0] / 1e3 * currents->ma_an_amp_tick;
    return (load_step_t){.most = {ma, ma * currents->config->vcc},
                         .least = {-ma, -ma * currents->config->vcc}};
}

bool physics_is_known(const chip_config_t *config) {
    return part_knows(part_get(config->part), FIGURE_HEADROOM | FIGURE_HEAT);
}

// As far as can be told without solving them.
static ghost_range_t ghost_range_of(const currents_t *currents) {
    const part_t *part = currents->part;
    for (size_t row = 0; row < part->rows; row++) {
        if (sneak_is_driven(currents->paths.doubtful[row],
                            &currents->drive->duty[row * part->slot_columns])) {
            return GHOSTS_IN_SERIES;
        }
    }
    return part_knows(part, FIGURE_GHOSTS) ? GHOSTS_IN_RANGE : GHOSTS_NO_DATASHEET;
}

void physics_currents(const chip_config_t *config, const drive_t *drive, light_t *light) {
    const part_t *part = part_get(config->part);
    currents_t currents;
    currents_init(&currents, config, drive);
    memset(light, 0, sizeof *light);
    load_t total = currents_quiescent(config, drive->power);
    for (unsigned row = 0; row < part->rows && drive->slots > 0; row++) {
        total = load_add(total, currents_add_row(&currents, row, light), 1);
    }
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (light->current_ma[led] > 0) {
            const uint8_t twin_duty = drive->duty[twin_of(config, led)];
            light->duty[led] = drive->duty[led] > twin_duty ? drive->duty[led] : twin_duty;
        }
    }
    light->supply_ma = total.supply_ma;
    light->power_mw = total.power_mw;
    light->junction_c = junction_c(config, total.power_mw);
    light->ghost_range = ghost_range_of(&currents);
}

double physics_headroom(const chip_config_t *config, const drive_t *drive, const light_t *light,
                        unsigned led) {
    led = led_of_output(config, led);
    const unsigned row = part_row_of(part_get(config->part), led);
    const unsigned ticks =
        drive->duty[led] + (config->parallel ? drive->duty[twin_of(config, led)] : 0U);
    const double full_ma = output_amps(drive, row, led) * ticks * drive_ma_an_amp_tick(drive);
    return full_ma > 0 && drive->fault[led] == FAULT_NONE ? light->current_ma[led] / full_ma : 1;
}
