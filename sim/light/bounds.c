#include "sim/light/bounds.h"

#include <math.h>

// The lowest and the highest set current among the healthy LEDs of one colour.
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

// Solves the current and voltage of one LED of a colour, while the other LEDs on its row switch
// draw `other_amps` in total.
static led_kind_t solve_led(const currents_t *currents, colour_t colour, double set_amps,
                            double other_amps) {
    led_group_t group;
    currents_begin_group(currents, &group);
    group.vcc -= other_amps * group.switch_ohms;
    group_add(&group, &currents->diodes[colour], set_amps, outputs_per_led(currents->config));
    group_share_supply(&group);
    return group.kinds[0];
}

// Returns an upper bound on the total current of all but one of the LEDs on a row switch.
static double most_other_amps(const currents_t *currents, const amps_range_t *ranges) {
    double amps = 0;
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        if (ranges[colour].most > 0) {
            amps = fmax(amps, solve_led(currents, colour, ranges[colour].most, 0).amps);
        }
    }
    return amps * (part_matrix(currents->part)->leds_per_switch - 1);
}

static bool any_starves(const currents_t *currents, const amps_range_t *ranges) {
    const double other_amps = most_other_amps(currents, ranges);
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        const double set_amps = ranges[colour].most;
        if (set_amps > 0 && solve_led(currents, colour, set_amps, other_amps).amps <
                                set_amps * outputs_per_led(currents->config)) {
            return true;
        }
    }
    return false;
}

bool bounds_may_starve(const currents_t *currents) {
    amps_range_t ranges[COLOUR_COUNT];
    find_set_amps(currents, ranges);
    return any_starves(currents, ranges);
}

// Tells whether, on every row switch, all the LEDs that have no fault are of the same colour.
static bool switches_have_one_colour(const currents_t *currents) {
    const unsigned width = part_matrix(currents->part)->leds_per_switch;
    for (unsigned first = 0; first < part_led_slots(currents->part); first += width) {
        unsigned colours = 0;
        for (unsigned led = first; led < first + width; led++) {
            colours |= (unsigned)(currents->drive->fault[led] == FAULT_NONE)
                       << currents->config->colour[led];
        }
        if ((colours & (colours - 1)) != 0) {
            return false;
        }
    }
    return true;
}

// Computes the bounds on the load (supply current and heat) that one tick of duty adds, for a row
// switch whose LEDs are all identical. Their total load then depends only on how many are on. So
// this tries each count, and keeps the largest and the smallest load that one more LED adds.
static load_step_t step_for_identical_leds(const currents_t *currents, colour_t colour,
                                           double set_amps) {
    led_group_t group;
    currents_begin_group(currents, &group);
    group_add(&group, &currents->diodes[colour], set_amps, 1);
    droop_table_t *table = droop_table_find(currents->droop_cache, &group);
    load_step_t step = {.least = {INFINITY, INFINITY}};
    load_t before = {0};
    for (unsigned count = 1; count <= part_matrix(currents->part)->leds_per_switch; count++) {
        const operating_point_t point = droop_table_point(table, &group, count);
        const double ma = count * point.amps * currents->ma_per_amp_tick;
        const load_t load = {ma, ma * (group.vcc - point.volts)};
        const load_t more = load_add(load, before, -1);
        step.most = (load_t){fmax(step.most.supply_ma, more.supply_ma),
                             fmax(step.most.power_mw, more.power_mw)};
        step.least = (load_t){fmin(step.least.supply_ma, more.supply_ma),
                              fmin(step.least.power_mw, more.power_mw)};
        before = load;
    }
    return step;
}

// If every LED is sure to get its set current, the supply current and heat are linear in the
// duties. Otherwise, turning on one more LED in a row that is short of voltage also increases the
// drop across the row switch, which moves some power from the other LEDs into the chip. That extra
// heat is at most the new LED's current times the switch's voltage.
void bounds_steps(const currents_t *currents, load_step_t steps[COLOUR_COUNT]) {
    const double vcc = currents->config->vcc;
    const double ma_per_amp = currents->ma_per_amp_tick;
    amps_range_t ranges[COLOUR_COUNT];
    find_set_amps(currents, ranges);
    const bool linear = !any_starves(currents, ranges);
    const bool one_colour_per_switch = !linear && switches_have_one_colour(currents);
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
            const double most_ma = set.most * ma_per_amp;
            const double least_ma = set.least * ma_per_amp;
            const double lowest_volts = set.least > 0 ? diode_volts(diode, set.least) : 0;
            step->most = (load_t){most_ma, most_ma * (vcc - lowest_volts)};
            step->least = (load_t){least_ma, least_ma * (vcc - diode_volts(diode, set.most))};
        } else if (one_colour_per_switch && set.least == set.most) {
            *step = step_for_identical_leds(currents, colour, set.most);
        } else {
            const double most_ma = solve_led(currents, colour, set.most, 0).amps * ma_per_amp;
            const double lowest_volts =
                set.least == set.most ? solve_led(currents, colour, set.most, other_amps).volts : 0;
            const double switch_volts = other_amps * row_switch_ohms(currents->part);
            step->most = (load_t){most_ma, most_ma * (vcc - lowest_volts + switch_volts)};
        }
    }
}

load_step_t bounds_any_step(const currents_t *currents) {
    const double ma = currents->drive->set_ma[0] / 1e3 * currents->ma_per_amp_tick;
    return (load_step_t){.most = {ma, ma * currents->config->vcc},
                         .least = {-ma, -ma * currents->config->vcc}};
}
