// Estimates a picture's brightest ghost from the charge that flows into the rows that are not being
// driven. When a column is driven, it charges those rows through its dark LEDs. Their voltage rises
// by the column's voltage minus the dark LED's knee, which is the voltage at which an LED starts to
// conduct. That charge is divided among the columns that are on in the slot. The column with the
// longest pulse supplies most of it, because the rows dip and recharge each time that another pulse
// ends.
//
// The weights are empirical. They are the ones whose ranking of pictures agreed best with the full
// circuit solution.
#include "sim/light/ghost_estimate.h"

#include <math.h>

#include "sim/light/led.h"

#define KNEE_AMPS 1e-6
#define LEAST_MA 1e-12

// Within a column, the dark LEDs in the two rows next to the driven row glow most. The other rows
// count with this weight.
#define OTHER_ROW_SHARE 0.5F

// Estimates the fraction of the wires' charge that remains after a pull resistor has acted.
static double fraction_left(pull_t pull, double farads, const drive_t *drive) {
    const double seconds = pull.always ? drive->t_scan_s : drive->t_nol_s;
    return pull.ohms == 0 ? 1 : 0.3 + 0.7 * exp(-seconds / (pull.ohms * farads));
}

// An LED's knee is the voltage at which it starts to conduct. This fills in `knees` with each dark
// LED's knee, and with infinity for the other LEDs. It fills in `lowest` with each column's lowest
// knee, and returns the lowest knee of all.
static float find_knees(const chip_config_t *config, const drive_t *drive, const float *by_colour,
                        float knees[MAX_LEDS], float lowest[MAX_COLUMNS]) {
    const part_t *part = part_get(config->part);
    const unsigned parallel_offset = parallel_output_of(config, 0);
    float lowest_of_all = INFINITY;
    for (unsigned column = 0; column < part->slot_columns; column++) {
        lowest[column] = INFINITY;
        for (unsigned led = column; led < part_led_slots(part); led += part->slot_columns) {
            const unsigned first = parallel_offset == 0 ? led : led_of_output(config, led);
            const bool dark = (drive->duty[first] | drive->duty[first + parallel_offset] |
                               drive->fault[led]) == 0;
            knees[led] = dark ? by_colour[config->colour[led]] : INFINITY;
            lowest[column] = knees[led] < lowest[column] ? knees[led] : lowest[column];
        }
        lowest_of_all = lowest[column] < lowest_of_all ? lowest[column] : lowest_of_all;
    }
    return lowest_of_all;
}

static float larger(float a, float b) {
    return a > b ? a : b;
}

double estimate_ghost_ma(const chip_config_t *config, const drive_t *drive) {
    const part_t *part = part_get(config->part);
    const unsigned columns = part->slot_columns;
    const double amps = fmax(drive->set_ma[0] / 1e3, KNEE_AMPS);
    float knee_of[COLOUR_COUNT];
    float volts_of[COLOUR_COUNT];
    for (colour_t colour = 0; colour < COLOUR_COUNT; colour++) {
        const diode_t diode = led_diode(config, colour);
        knee_of[colour] = (float)diode_volts(diode, KNEE_AMPS);
        volts_of[colour] = (float)fmin(diode_volts(diode, amps), config->vcc);
    }
    float knees[MAX_LEDS] = {0};
    float lowest[MAX_COLUMNS] = {0};
    const float lowest_knee = find_knees(config, drive, knee_of, knees, lowest);
    if (isinf(lowest_knee)) {
        return 0;
    }
    float most_volts = drive->ghost_prevention ? ((float)config->vcc / 2 - lowest_knee) / 8 : 0;
    for (unsigned row = 0; row < drive->slots; row++) {
        const float *next = &knees[(row + 1) % drive->slots * columns];
        const float *before = &knees[(row + drive->slots - 1U) % drive->slots * columns];
        float weights = 0;
        float most_weighted = 0;
        for (unsigned column = 0, led = row * columns; column < columns; column++, led++) {
            const float square = (float)(drive->duty[led] * drive->duty[led]);
            const float volts = drive->fault[led] == FAULT_OPEN ? (float)config->vcc
                                                                : volts_of[config->colour[led]];
            const float gap = larger(larger(volts - next[column], volts - before[column]),
                                     larger(OTHER_ROW_SHARE * (volts - lowest[column]), 0));
            most_weighted = larger(most_weighted, gap * square * square);
            weights += square * square;
        }
        most_volts = larger(most_volts, most_weighted / larger(weights, 1));
    }
    const double farads = 1e-12 * config->sw_pf + LED_FARADS * columns;
    const double coulombs = farads * most_volts * fraction_left(drive->pull_up, farads, drive) *
                            fraction_left(drive->pull_down, farads, drive);
    return fmax(1e3 * coulombs / (drive->slots * (drive->t_scan_s + drive->t_nol_s)), LEAST_MA);
}
