#include "sim/light/peak.h"

#include <math.h>
#include <string.h>

#include "sim/light/bounds.h"
#include "sim/light/look.h"

// A picture that comes back is no new peak, whatever the rounding.
#define ROUNDING (1 + 1e-9)

// The moment that is being taken in.
typedef struct {
    peaks_t *peaks;
    const sim_t *sim;
    uint32_t line;
} moment_t;

static load_t add_rows(const currents_t *currents, unsigned rows, load_t loads[MAX_ROWS]) {
    light_t light;
    memset(&light, 0, sizeof light);
    load_t total = currents_quiescent(currents->config, currents->drive->power);
    for (unsigned row = 0; row < currents->part->rows; row++) {
        if ((rows >> row) & 1) {
            loads[row] = currents_add_row(currents, row, &light);
        }
        total = load_add(total, loads[row], 1);
    }
    return total;
}

// Makes the bound exact. The duties date from while the chip was scanning, which SDB or a SYNC
// master may have stopped since.
static void refresh(const moment_t *moment, size_t chip) {
    load_tracker_t *tracker = &moment->peaks->trackers[chip];
    if (tracker->stale_rows == 0) {
        return;
    }
    const picture_t blank = {.gain = tracker->gain};
    drive_t drive;
    currents_t currents;
    look_picture_drive(moment->sim, chip, &blank, &drive);
    memcpy(drive.duty, tracker->duty, sizeof drive.duty);
    drive.power = POWER_RUNNING;
    drive.slots = moment->sim->devices[chip].chip.scan.rows;
    currents_init(&currents, &moment->sim->board->chips[chip], &drive, &moment->peaks->sags);
    tracker->bound = add_rows(&currents, tracker->stale_rows, tracker->rows);
    tracker->stale_rows = 0;
}

static double board_ma(const moment_t *moment) {
    double total_ma = 0;
    for (size_t chip = 0; chip < moment->sim->board->chip_count; chip++) {
        total_ma += moment->peaks->trackers[chip].bound.supply_ma;
    }
    return total_ma;
}

static void raise_supply(const moment_t *moment, peak_t *peak, double supply_ma) {
    if (supply_ma > peak->supply_ma * ROUNDING) {
        peak->supply_ma = supply_ma;
        peak->time_ns = moment->sim->now_ns;
        peak->line = moment->line;
    }
}

static void raise_chip(const moment_t *moment, size_t chip) {
    peak_t *peak = &moment->peaks->chips[chip];
    const load_t load = moment->peaks->trackers[chip].bound;
    raise_supply(moment, peak, load.supply_ma);
    peak->power_mw = fmax(peak->power_mw, load.power_mw);
    peak->junction_c = junction_c(&moment->sim->board->chips[chip], peak->power_mw);
}

static void raise_board(const moment_t *moment) {
    if (board_ma(moment) > moment->peaks->board.supply_ma * ROUNDING) {
        for (size_t chip = 0; chip < moment->sim->board->chip_count; chip++) {
            refresh(moment, chip);
        }
        raise_supply(moment, &moment->peaks->board, board_ma(moment));
    }
}

// The load that a chip must pass to set a new peak, its own or the board's.
static load_t record_for(const moment_t *moment, size_t chip) {
    const peaks_t *peaks = moment->peaks;
    const double others_ma = board_ma(moment) - peaks->trackers[chip].bound.supply_ma;
    return (load_t){fmin(peaks->chips[chip].supply_ma * ROUNDING,
                         peaks->board.supply_ma * ROUNDING - others_ma),
                    peaks->chips[chip].power_mw * ROUNDING};
}

static bool passes(load_t load, load_t record) {
    return load.supply_ma > record.supply_ma || load.power_mw > record.power_mw;
}

static void raise_peaks(const moment_t *moment, size_t chip) {
    refresh(moment, chip);
    raise_chip(moment, chip);
    raise_board(moment);
}

static bool drives_an_output(const part_t *part, const drive_t *drive) {
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (drive->duty[led] > 0 && output_amps(drive, 0, led) > 0) {
            return true;
        }
    }
    return false;
}

// Works out a chip's load afresh: that of the heaviest picture that it may show.
static void measure(const moment_t *moment, size_t chip) {
    static const picture_t DARK;
    const chip_config_t *config = &moment->sim->board->chips[chip];
    load_tracker_t *tracker = &moment->peaks->trackers[chip];
    peak_t *peak = &moment->peaks->chips[chip];
    picture_t pictures[MAX_PICTURES];
    const unsigned count = look_pictures(moment->sim, chip, pictures);
    drive_t drive;
    currents_t currents;
    look_picture_drive(moment->sim, chip, count > 0 ? &pictures[0] : &DARK, &drive);
    *tracker = (load_tracker_t){.bound = currents_quiescent(config, drive.power),
                                .picture_count = (uint8_t)count};
    for (unsigned index = 0; index < count; index++) {
        look_picture_drive(moment->sim, chip, &pictures[index], &drive);
        currents_init(&currents, config, &drive, &moment->peaks->sags);
        const load_t load = add_rows(&currents, UINT16_MAX, tracker->rows);
        tracker->bound = (load_t){fmax(tracker->bound.supply_ma, load.supply_ma),
                                  fmax(tracker->bound.power_mw, load.power_mw)};
        tracker->gain = pictures[index].gain;
        peak->lit = peak->lit || drives_an_output(currents.part, &drive);
    }
    memcpy(tracker->duty, drive.duty, sizeof tracker->duty);
    raise_chip(moment, chip);
}

static uint16_t find_like_rows(const moment_t *moment, size_t chip) {
    const chip_config_t *config = &moment->sim->board->chips[chip];
    const part_t *part = part_get(config->part);
    unsigned unlike = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (moment->sim->devices[chip].faults[led] != FAULT_NONE ||
            config->colour[led] != config->colour[led - led % part->slot_columns]) {
            unlike |= 1U << part_row_of(part, led);
        }
    }
    return (uint16_t)~unlike;
}

static void find_steps(const moment_t *moment, size_t chip, const picture_t *picture) {
    load_tracker_t *tracker = &moment->peaks->trackers[chip];
    drive_t drive;
    currents_t currents;
    look_picture_drive(moment->sim, chip, picture, &drive);
    drive.slots = moment->sim->devices[chip].chip.scan.rows;
    currents_init(&currents, &moment->sim->board->chips[chip], &drive, &moment->peaks->sags);
    bounds_steps(&currents, tracker->steps);
    tracker->crossed_step = bounds_any_step(&currents);
    memcpy(tracker->crossed, currents.paths.crossed, sizeof tracker->crossed);
    tracker->like_rows = find_like_rows(moment, chip);
    tracker->has_steps = true;
}

// Takes LEDs of one kind all at once, unless their rises alone might pass the record.
static bool follow_like_leds(load_tracker_t *tracker, const load_step_t *step, load_t record,
                             const picture_t *picture, unsigned first, unsigned count) {
    uint8_t *old = &tracker->duty[first];
    const uint16_t *fresh = &picture->duty[first];
    int rises = 0;
    int change = 0;
    for (size_t index = 0; index < count; index++) {
        const int rise = fresh[index] - old[index];
        rises += rise > 0 ? rise : 0;
        change += rise;
    }
    const load_t highest = load_add(tracker->bound, step->most, rises);
    if (passes(highest, record) || step->most.power_mw < 0 || step->least.power_mw < 0) {
        return false;
    }
    tracker->bound = load_add(highest, step->least, change - rises);
    for (size_t index = 0; index < count; index++) {
        old[index] = (uint8_t)fresh[index];
    }
    return true;
}

// Gives some LEDs of one row their new duties in turn. The load can have peaked only just before a
// duty fell, unless a sneak path is in use or LEDs have two outputs.
static void follow_leds(const moment_t *moment, size_t chip, const picture_t *picture,
                        unsigned first, unsigned count) {
    static const load_step_t NO_STEP;
    const chip_config_t *config = &moment->sim->board->chips[chip];
    const part_t *part = part_get(config->part);
    const unsigned row = part_row_of(part, first);
    const unsigned row_start = row * part->slot_columns;
    load_tracker_t *tracker = &moment->peaks->trackers[chip];
    bool crossed =
        config->parallel || sneak_is_driven(tracker->crossed[row], &tracker->duty[row_start]);
    load_t record = record_for(moment, chip);
    if (!crossed && tracker->crossed[row] == 0 && (tracker->like_rows >> row & 1) &&
        follow_like_leds(tracker, &tracker->steps[config->colour[first]], record, picture, first,
                         count)) {
        tracker->stale_rows |= (uint16_t)(1U << row);
        return;
    }
    load_t bound = tracker->bound;
    for (unsigned led = first; led < first + count; led++) {
        const int rise = picture->duty[led] - tracker->duty[led];
        crossed |= (tracker->crossed[row] >> (led - row_start) & 1) != 0 && rise != 0;
        if (passes(bound, record) && (rise < 0 || (crossed && rise > 0))) {
            tracker->stale_rows |= (uint16_t)(1U << row);
            raise_peaks(moment, chip);
            record = record_for(moment, chip);
            bound = tracker->bound;
        }
        const bool sound = moment->sim->devices[chip].faults[led] == FAULT_NONE;
        const load_step_t *step = crossed ? &tracker->crossed_step
                                  : sound ? &tracker->steps[config->colour[led]]
                                          : &NO_STEP;
        bound = load_add(bound, *(rise > 0 ? &step->most : &step->least), rise);
        tracker->duty[led] = (uint8_t)picture->duty[led];
    }
    tracker->bound = bound;
    tracker->stale_rows |= (uint16_t)(1U << row);
}

// Goes through the pictures that a burst showed on its way.
static void follow_burst(const moment_t *moment, changed_duties_t changed) {
    const chip_t *state = &moment->sim->devices[changed.chip].chip;
    const load_tracker_t *tracker = &moment->peaks->trackers[changed.chip];
    picture_t pictures[MAX_PICTURES];
    chip_pictures(state, pictures);
    if (!tracker->has_steps) {
        find_steps(moment, changed.chip, &pictures[0]);
    }
    for (unsigned reg = changed.first_reg, count; reg <= changed.last_reg; reg += count) {
        const register_spec_t *block = chip_register(state, changed.page, (uint8_t)reg);
        count = (unsigned)min_u64(register_run(block, (uint8_t)reg, chip_part(state)->slot_columns),
                                  changed.last_reg + 1U - reg);
        follow_leds(moment, changed.chip, &pictures[0], register_first_led(block, (uint8_t)reg),
                    count);
    }
    if (passes(tracker->bound, record_for(moment, changed.chip))) {
        raise_peaks(moment, changed.chip);
    }
}

static void end_burst(const moment_t *moment) {
    const changed_duties_t changed = moment->peaks->changed;
    moment->peaks->changed.any = false;
    if (changed.any) {
        follow_burst(moment, changed);
    }
}

static void sample_chips(const moment_t *moment, size_t first, size_t end) {
    end_burst(moment);
    for (size_t chip = first; chip < end; chip++) {
        measure(moment, chip);
    }
    raise_board(moment);
}

static void sample_board(const moment_t *moment) {
    sample_chips(moment, 0, moment->sim->board->chip_count);
    moment->peaks->started = true;
}

void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line) {
    sample_chips(&(moment_t){peaks, sim, line}, chip, chip + 1);
}

// A chip that has one picture, and has lit before, is followed at the end of each message.
static void observe_duty(const moment_t *moment, size_t chip, const access_t *access) {
    changed_duties_t *changed = &moment->peaks->changed;
    const unsigned pictures = moment->peaks->trackers[chip].picture_count;
    if (pictures == 1 && moment->peaks->chips[chip].lit) {
        *changed = (changed_duties_t){true, (uint8_t)chip, access->page, access->reg, access->reg};
    } else if (pictures > 0) {
        sample_chips(moment, chip, chip + 1);
    }
}

static void observe_access(const moment_t *moment, size_t chip, const access_t *access) {
    const bool changed = access->outcome == ACCESS_STORED && access->value != access->previous;
    if (changed && access->role == ROLE_PWM) {
        observe_duty(moment, chip, access);
    } else if (access->outcome == ACCESS_RESET || (changed && access->role == ROLE_CLOCK)) {
        sample_board(moment); // a SYNC slave starts and stops with its master
    } else if (changed && access->role != ROLE_PAGE && access->role != ROLE_LOCK &&
               access->role != ROLE_BLINK && moment->peaks->trackers[chip].picture_count > 0) {
        sample_chips(moment, chip, chip + 1);
    }
}

void peaks_follow_event(peaks_t *peaks, const sim_t *sim, const event_t *event,
                        const effect_t *effect) {
    const moment_t moment = {peaks, sim, event->line};
    if (event->kind == EVENT_WRITE || event->kind == EVENT_READ) {
        if (effect->chip != NO_CHIP) {
            observe_access(&moment, (size_t)effect->chip, &effect->access);
        }
    } else if (!peaks->started || (event->kind == EVENT_PIN && event->pin.pin != PIN_INTB) ||
               event->kind == EVENT_POWER_CYCLE || event->kind == EVENT_FAULT) {
        sample_board(&moment);
    } else {
        end_burst(&moment);
    }
}
