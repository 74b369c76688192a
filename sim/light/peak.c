#include "sim/light/peak.h"

#include <math.h>

#include "sim/light/look.h"

// The sum of the duties, times the gain.
static uint64_t load_of(const chip_t *chip, const picture_t *picture) {
    uint32_t sum = 0;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        sum += picture->duty[led];
    }
    const unsigned slots = chip_scan_setup(chip).held_row < 0 ? 1 : chip->scan.rows;
    return (uint64_t)sum * picture->gain * slots;
}

static void raise_peak(peak_t *peak, const light_t *light, uint64_t time_ns, uint32_t line) {
    const bool first = peak->supply_ma == 0;
    if (light->supply_ma > peak->supply_ma) {
        peak->supply_ma = light->supply_ma;
        peak->time_ns = time_ns;
        peak->line = line;
    }
    if (first || light->power_mw > peak->power_mw) {
        peak->power_mw = light->power_mw;
        peak->junction_c = light->junction_c;
    }
}

// The physics runs only for a picture with more load than any before it.
void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line) {
    const chip_t *state = &sim->devices[chip].chip;
    static const picture_t DARK;
    picture_t pictures[MAX_PICTURES];
    const unsigned count =
        chip_awake(state) && sim_has_clock(sim, chip) ? chip_pictures(state, pictures) : 0;
    const picture_t *brightest = &DARK;
    uint64_t most = 0;
    for (unsigned i = 0; i < count; i++) {
        const uint64_t load = load_of(state, &pictures[i]);
        brightest = load > most ? &pictures[i] : brightest;
        most = load > most ? load : most;
    }
    peaks->chips[chip].lit = peaks->chips[chip].lit || most > 0;
    peaks->load[chip] = most + chip_awake(state); // so that waking counts
    if (peaks->load[chip] > peaks->most_load[chip] || peaks->chips[chip].supply_ma == 0) {
        const chip_config_t *config = &sim->board->chips[chip];
        drive_t drive;
        light_t light;
        look_conditions(&sim->devices[chip], &drive);
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            drive.duty[led] = (uint8_t)brightest->duty[led];
        }
        for (unsigned row = 0; row < MAX_ROWS; row++) {
            drive.set_ma[row] = set_current_ma(config, brightest->gain);
        }
        physics_currents(config, &drive, &light);
        raise_peak(&peaks->chips[chip], &light, sim->now_ns, line);
        peaks->most_load[chip] = peaks->load[chip];
        peaks->ma_a_load[chip] = light.supply_ma / fmax((double)peaks->load[chip], 1);
    }
    double total_ma = 0;
    for (size_t other = 0; other < sim->board->chip_count; other++) {
        total_ma += peaks->ma_a_load[other] * (double)peaks->load[other];
    }
    if (total_ma > peaks->board.supply_ma) {
        peaks->board = (peak_t){.supply_ma = total_ma, .time_ns = sim->now_ns, .line = line};
    }
}

void peaks_observe(peaks_t *peaks, const sim_t *sim, const event_t *event, const effect_t *effect) {
    if (event->kind == EVENT_STOP && effect->chip != NO_CHIP) {
        peaks_sample(peaks, sim, (size_t)effect->chip, event->line);
    }
    const bool touches_all = event->kind == EVENT_PIN || event->kind == EVENT_POWER_CYCLE;
    for (size_t chip = 0; touches_all && chip < sim->board->chip_count; chip++) {
        peaks_sample(peaks, sim, chip, event->line);
    }
}
