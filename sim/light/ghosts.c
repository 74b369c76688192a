// Takes the network of a chip's lines through the scan, and adds up the charge in dark LEDs.
#include <math.h>

#include "sim/light/wiring.h"

enum { WARM_UP_SCANS = 3 };

// The decay formula overweighs a steady current that flows under a large fall of volts. So a pulse
// is taken in parts, of which the longest comes after nearly all of the fall.
static const double PULSE_PARTS[] = {0.002, 0.048, 0.95};

#define INVISIBLE_MA 1e-8

typedef struct {
    const chip_config_t *config;
    const drive_t *drive;
    const light_t *light;
    wiring_t wiring;
    network_t network;
    matrix_t decay;
    double rails[MAX_LINES];
    bool has_pulls;
} scanner_t;

static bool is_charlieplexed(const scanner_t *scanner) {
    return part_matrix(scanner->wiring.part)->kind == MATRIX_CHARLIEPLEXED;
}

static unsigned columns(const scanner_t *scanner) {
    return scanner->wiring.part->slot_columns;
}

static void build(scanner_t *scanner) {
    const chip_config_t *config = scanner->config;
    const drive_t *drive = scanner->drive;
    network_t *network = &scanner->network;
    wiring_init(&scanner->wiring, config, drive);
    network->line_count = part_pin_slots(scanner->wiring.part);
    for (unsigned led = 0; led < part_led_slots(scanner->wiring.part); led++) {
        if (drive->fault[led] == FAULT_NONE && !is_second_source(config, led)) {
            network->branches[network->branch_count++] = (branch_t){
                .led = led,
                .anode = wiring_anode(&scanner->wiring, led),
                .cathode = wiring_cathode(&scanner->wiring, led),
                .diode = led_diode(config, led, drive->set_ma[led / columns(scanner)] / 1000)};
        }
    }
    double farads[MAX_LINES] = {0};
    double siemens[MAX_LINES] = {0};
    for (unsigned pin = 0; pin < network->line_count; pin++) {
        const bool is_sw = !is_charlieplexed(scanner) && pin >= columns(scanner);
        const unsigned line = scanner->wiring.line_of[pin];
        const double ohms = is_sw ? drive->pull_up.ohms : drive->pull_down.ohms;
        farads[pin] = 1e-12 * (is_sw ? config->sw_pf : config->cs_pf);
        farads[line] += line != pin ? farads[pin] : 0;
        if (ohms > 0) { // a shorted line has both pulls, and settles between the rails
            scanner->rails[line] =
                (scanner->rails[line] * siemens[line] + (is_sw ? config->vcc / ohms : 0)) /
                (siemens[line] + 1 / ohms);
            siemens[line] += 1 / ohms;
            scanner->has_pulls = true;
        }
    }
    network_init(network, farads);
    if (scanner->has_pulls) {
        network_decay(network, siemens, drive->t_nol_s, &scanner->decay);
    }
}

static double slots_a_scan(const scanner_t *scanner) {
    return scanner->wiring.part->rows;
}

static double scan_seconds(const scanner_t *scanner) {
    return slots_a_scan(scanner) * (scanner->drive->t_scan_s + scanner->drive->t_nol_s);
}

static double pulse_seconds(const scanner_t *scanner, unsigned led) {
    return scanner->drive->t_scan_s * scanner->drive->duty[led] / PWM_TICKS;
}

// What an LED carries while it is on.
static double pulse_amps(const scanner_t *scanner, unsigned led) {
    const double pulses = scanner->drive->held_row >= 0 ? slots_a_scan(scanner) : 1;
    return scanner->light->current_ma[led] > 0
               ? scanner->light->current_ma[led] / 1000 * scan_seconds(scanner) /
                     (pulses * pulse_seconds(scanner, led))
               : 0;
}

// With its own LED missing, a source rises to the supply, unless, if charlieplexed, the other pairs
// of LEDs in series take its current first.
static double source_volts(const scanner_t *scanner, unsigned led, double sink_volts) {
    const double set_amps = scanner->drive->set_ma[led / columns(scanner)] / 1000;
    const diode_t diode = led_diode(scanner->config, led, set_amps);
    const double amps = pulse_amps(scanner, led);
    const double volts = amps > 0 ? diode_volts(diode, amps)
                         : !is_charlieplexed(scanner)
                             ? INFINITY
                             : 2 * diode_volts(diode, set_amps / (scanner->wiring.part->rows - 2));
    return fmin(sink_volts + volts, scanner->config->vcc);
}

// Each LED conducts for `share` of its anode's time. One in the row whose pulse has ended goes on
// glowing, which is part of that pulse and no ghost.
static void conduct(scanner_t *scanner, unsigned row, const double *seconds, double share) {
    network_t *network = &scanner->network;
    double before[MAX_LEDS];
    const unsigned count = network->branch_count;
    for (unsigned index = 0; index < count; index++) {
        network->branches[index].seconds = seconds[network->branches[index].anode] * share;
        before[index] = network->branches[index].coulombs;
    }
    network_conduct(network);
    for (unsigned index = 0; index < count; index++) {
        const unsigned led = network->branches[index].led;
        if (led / columns(scanner) == row && scanner->drive->duty[led] > 0) {
            network->branches[index].coulombs = before[index];
        }
    }
}

static void sink_row(scanner_t *scanner, unsigned row, const double *volts) {
    network_release_all(&scanner->network);
    for (unsigned led = row * columns(scanner); led < (row + 1) * columns(scanner);
         led += part_matrix(scanner->wiring.part)->leds_a_switch) {
        const unsigned line = wiring_cathode(&scanner->wiring, led);
        network_drive(&scanner->network, line, volts[line]);
    }
}

static void run_slot(scanner_t *scanner, unsigned row) {
    static const double GROUND[MAX_LINES] = {0};
    const wiring_t *wiring = &scanner->wiring;
    const unsigned first = row * columns(scanner);
    double sink_volts[MAX_LINES] = {0};
    double longest = 0;
    for (unsigned led = first; led < first + columns(scanner) && scanner->drive->set_ma[row] > 0;
         led++) {
        sink_volts[wiring_cathode(wiring, led)] +=
            pulse_amps(scanner, led) * part_outputs(scanner->config->part).sink_ohms;
        longest = fmax(longest, pulse_seconds(scanner, led));
    }
    double seconds[MAX_LINES];
    for (unsigned line = 0; line < MAX_LINES; line++) {
        seconds[line] = longest;
    }
    if (longest > 0) {
        sink_row(scanner, row, sink_volts);
        for (unsigned led = first; led < first + columns(scanner); led++) {
            if (scanner->drive->duty[led] > 0) {
                network_drive(&scanner->network, wiring_anode(wiring, led),
                              source_volts(scanner, led, sink_volts[wiring_cathode(wiring, led)]));
                seconds[wiring_anode(wiring, led)] = pulse_seconds(scanner, led);
            }
        }
        for (size_t part = 0; part < sizeof PULSE_PARTS / sizeof PULSE_PARTS[0]; part++) {
            conduct(scanner, row, seconds, PULSE_PARTS[part]);
        }
    }
    for (unsigned line = 0; line < MAX_LINES; line++) {
        seconds[line] = scanner->drive->t_scan_s - seconds[line];
    }
    sink_row(scanner, row, GROUND);
    conduct(scanner, row, seconds, 1);
}

// A B part's resistor that is always connected has had the whole slot to bring its line home.
static void blank(scanner_t *scanner, unsigned row) {
    const drive_t *drive = scanner->drive;
    network_t *network = &scanner->network;
    for (unsigned line = 0; line < network->line_count; line++) {
        const bool was_on = line < columns(scanner) ? drive->duty[row * columns(scanner) + line] > 0
                                                    : line == columns(scanner) + row;
        if ((line < columns(scanner) ? drive->pull_down : drive->pull_up).always && !was_on) {
            network_drive(network, line, scanner->rails[line]);
        }
    }
    network_release_all(network);
    if (scanner->has_pulls) {
        network_pull(network, &scanner->decay, scanner->rails);
    }
    for (unsigned line = 0; drive->ghost_prevention && line < network->line_count; line++) {
        network->volts[line] = scanner->config->vcc / 2;
    }
}

static bool drives_anything(const part_t *part, const drive_t *drive) {
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (drive->duty[led] > 0 && drive->set_ma[part_row_of(part, led)] > 0) {
            return true;
        }
    }
    return false;
}

void physics_ghosts(const chip_config_t *config, const drive_t *drive, light_t *light) {
    if (!drives_anything(part_get(config->part), drive)) {
        return;
    }
    scanner_t scanner = {.config = config, .drive = drive, .light = light};
    build(&scanner);
    branch_t *const branches = scanner.network.branches;
    for (int scan = 0; scan <= WARM_UP_SCANS; scan++) {
        for (unsigned index = 0; index < scanner.network.branch_count; index++) {
            branches[index].coulombs = 0;
        }
        for (unsigned slot = 0; slot < scanner.wiring.part->rows; slot++) {
            const unsigned row = drive->held_row >= 0 ? (unsigned)drive->held_row : slot;
            run_slot(&scanner, row);
            blank(&scanner, row);
        }
    }
    for (unsigned index = 0; index < scanner.network.branch_count; index++) {
        const double ma = 1000 * branches[index].coulombs / scan_seconds(&scanner);
        light->ghost_ma[branches[index].led] += ma > INVISIBLE_MA ? ma : 0;
    }
}

const char *ghost_range_reason(ghost_range_t range) {
    static const char *const REASONS[] = {
        [GHOSTS_IN_RANGE] = "",
        [GHOSTS_NO_DATASHEET] = "this part has no datasheet",
        [GHOSTS_WEAK_PULSE] = "a pulse is too short and weak to charge its line",
        [GHOSTS_SHORT] = "a short keeps the lines from settling",
    };
    return REASONS[range];
}
