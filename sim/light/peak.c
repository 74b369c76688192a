#include "sim/light/peak.h"

#include <math.h>
#include <string.h>

#include "sim/light/bounds.h"
#include "sim/light/measure.h"

// A supply current or power must exceed the old peak by this factor, so that rounding errors do not
// make a repeated picture count as a new peak.
#define ROUNDING (1 + 1e-9)

// The arguments that most functions here share: the peaks, the sim, and the input's current line.
typedef struct {
    peaks_t *peaks;
    const sim_t *sim;
    uint32_t line;
} peak_context_t;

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

// Recomputes the rows whose duties have changed, so that the tracker holds the chip's exact supply
// current and power, and not just an upper bound. The chip is treated as running, because it was
// running when those duties were written, even if SDB or its SYNC master has stopped it since.
static void refresh(const peak_context_t *context, size_t chip) {
    load_tracker_t *tracker = &context->peaks->trackers[chip];
    if (tracker->stale_rows == 0) {
        return;
    }
    const picture_t blank = {.gain = tracker->gain};
    drive_t drive;
    currents_t currents;
    drive_for_picture(context->sim, chip, &blank, &drive);
    memcpy(drive.duty, tracker->duty, sizeof drive.duty);
    drive.power = POWER_RUNNING;
    drive.slots = context->sim->devices[chip].chip.scan.rows;
    currents_init(&currents, &context->sim->board->chips[chip], &drive,
                  &context->peaks->droop_cache);
    tracker->bound = add_rows(&currents, tracker->stale_rows, tracker->rows);
    tracker->stale_rows = 0;
}

static double board_ma(const peak_context_t *context) {
    double total_ma = 0;
    for (size_t chip = 0; chip < context->sim->board->chip_count; chip++) {
        total_ma += context->peaks->trackers[chip].bound.supply_ma;
    }
    return total_ma;
}

static void raise_supply(const peak_context_t *context, peak_t *peak, double supply_ma) {
    if (supply_ma > peak->supply_ma * ROUNDING) {
        peak->supply_ma = supply_ma;
        peak->time_ns = context->sim->now_ns;
        peak->line = context->line;
    }
}

static void raise_chip(const peak_context_t *context, size_t chip) {
    peak_t *peak = &context->peaks->chips[chip];
    const load_t load = context->peaks->trackers[chip].bound;
    raise_supply(context, peak, load.supply_ma);
    peak->power_mw = fmax(peak->power_mw, load.power_mw);
    peak->junction_c = junction_c(&context->sim->board->chips[chip], peak->power_mw);
}

static void raise_board(const peak_context_t *context) {
    if (board_ma(context) > context->peaks->board.supply_ma * ROUNDING) {
        for (size_t chip = 0; chip < context->sim->board->chip_count; chip++) {
            refresh(context, chip);
        }
        raise_supply(context, &context->peaks->board, board_ma(context));
    }
}

// Returns the supply current and the power that a chip must exceed to set a new peak, either its
// own or the board's.
static load_t record_for(const peak_context_t *context, size_t chip) {
    const peaks_t *peaks = context->peaks;
    const double others_ma = board_ma(context) - peaks->trackers[chip].bound.supply_ma;
    return (load_t){fmin(peaks->chips[chip].supply_ma * ROUNDING,
                         peaks->board.supply_ma * ROUNDING - others_ma),
                    peaks->chips[chip].power_mw * ROUNDING};
}

static bool passes(load_t load, load_t record) {
    return load.supply_ma > record.supply_ma || load.power_mw > record.power_mw;
}

static void raise_peaks(const peak_context_t *context, size_t chip) {
    refresh(context, chip);
    raise_chip(context, chip);
    raise_board(context);
}

static bool drives_an_output(const part_t *part, const drive_t *drive) {
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (drive->duty[led] > 0 && output_amps(drive, 0, led) > 0) {
            return true;
        }
    }
    return false;
}

// Recomputes a chip's supply current and power from scratch. If the chip may show several pictures,
// the highest values count.
static void measure(const peak_context_t *context, size_t chip) {
    static const picture_t DARK;
    const chip_config_t *config = &context->sim->board->chips[chip];
    load_tracker_t *tracker = &context->peaks->trackers[chip];
    peak_t *peak = &context->peaks->chips[chip];
    picture_t pictures[MAX_PICTURES];
    const unsigned count = list_possible_pictures(context->sim, chip, pictures);
    drive_t drive;
    currents_t currents;
    drive_for_picture(context->sim, chip, count > 0 ? &pictures[0] : &DARK, &drive);
    *tracker = (load_tracker_t){.bound = currents_quiescent(config, drive.power),
                                .picture_count = (uint8_t)count};
    for (unsigned index = 0; index < count; index++) {
        drive_for_picture(context->sim, chip, &pictures[index], &drive);
        currents_init(&currents, config, &drive, &context->peaks->droop_cache);
        const load_t load = add_rows(&currents, UINT16_MAX, tracker->rows);
        tracker->bound = (load_t){fmax(tracker->bound.supply_ma, load.supply_ma),
                                  fmax(tracker->bound.power_mw, load.power_mw)};
        tracker->gain = pictures[index].gain;
        peak->lit = peak->lit || drives_an_output(currents.part, &drive);
    }
    memcpy(tracker->duty, drive.duty, sizeof tracker->duty);
    raise_chip(context, chip);
}

static uint16_t find_uniform_rows(const peak_context_t *context, size_t chip) {
    const chip_config_t *config = &context->sim->board->chips[chip];
    const part_t *part = part_get(config->part);
    unsigned unlike = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (context->sim->devices[chip].faults[led] != FAULT_NONE ||
            config->colour[led] != config->colour[led - led % part->slot_columns]) {
            unlike |= 1U << part_row_of(part, led);
        }
    }
    return (uint16_t)~unlike;
}

static void find_steps(const peak_context_t *context, size_t chip, const picture_t *picture) {
    load_tracker_t *tracker = &context->peaks->trackers[chip];
    drive_t drive;
    currents_t currents;
    drive_for_picture(context->sim, chip, picture, &drive);
    drive.slots = context->sim->devices[chip].chip.scan.rows;
    currents_init(&currents, &context->sim->board->chips[chip], &drive,
                  &context->peaks->droop_cache);
    bounds_steps(&currents, tracker->steps);
    tracker->loose_step = bounds_any_step(&currents);
    memcpy(tracker->sneak_columns, currents.paths.sneak_columns, sizeof tracker->sneak_columns);
    tracker->uniform_rows = find_uniform_rows(context, chip);
    tracker->has_steps = true;
}

// A fast path that applies the new duties of identical LEDs all at once. It first checks whether
// the duties that go up could set a new peak, if none went down. If so, it does nothing and returns
// false.
static bool follow_identical_leds(load_tracker_t *tracker, const load_step_t *step, load_t record,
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

// Applies the new duties of some LEDs in one row, in the order in which they were written. The
// supply current and power normally rise with the duties, so a new peak is looked for only just
// before a duty decreases. That does not hold if current bypasses an LED (see sneak.h), or if LEDs
// have two outputs, so every change is then checked.
static void follow_leds(const peak_context_t *context, size_t chip, const picture_t *picture,
                        unsigned first, unsigned count) {
    static const load_step_t NO_STEP;
    const chip_config_t *config = &context->sim->board->chips[chip];
    const part_t *part = part_get(config->part);
    const unsigned row = part_row_of(part, first);
    const unsigned row_start = row * part->slot_columns;
    load_tracker_t *tracker = &context->peaks->trackers[chip];
    bool needs_loose_bounds =
        config->parallel || sneak_is_driven(tracker->sneak_columns[row], &tracker->duty[row_start]);
    load_t record = record_for(context, chip);
    if (!needs_loose_bounds && tracker->sneak_columns[row] == 0 &&
        (tracker->uniform_rows >> row & 1) &&
        follow_identical_leds(tracker, &tracker->steps[config->colour[first]], record, picture,
                              first, count)) {
        tracker->stale_rows |= (uint16_t)(1U << row);
        return;
    }
    load_t bound = tracker->bound;
    for (unsigned led = first; led < first + count; led++) {
        const int rise = picture->duty[led] - tracker->duty[led];
        needs_loose_bounds |=
            (tracker->sneak_columns[row] >> (led - row_start) & 1) != 0 && rise != 0;
        if (passes(bound, record) && (rise < 0 || (needs_loose_bounds && rise > 0))) {
            tracker->stale_rows |= (uint16_t)(1U << row);
            raise_peaks(context, chip);
            record = record_for(context, chip);
            bound = tracker->bound;
        }
        const bool healthy = context->sim->devices[chip].faults[led] == FAULT_NONE;
        const load_step_t *step = needs_loose_bounds ? &tracker->loose_step
                                  : healthy          ? &tracker->steps[config->colour[led]]
                                                     : &NO_STEP;
        bound = load_add(bound, rise > 0 ? step->most : step->least, rise);
        tracker->duty[led] = (uint8_t)picture->duty[led];
    }
    tracker->bound = bound;
    tracker->stale_rows |= (uint16_t)(1U << row);
}

// Checks each of the intermediate pictures that existed while a burst was being written.
static void follow_burst(const peak_context_t *context, changed_duties_t changed) {
    const chip_t *state = &context->sim->devices[changed.chip].chip;
    const load_tracker_t *tracker = &context->peaks->trackers[changed.chip];
    picture_t pictures[MAX_PICTURES];
    chip_pictures(state, pictures);
    if (!tracker->has_steps) {
        find_steps(context, changed.chip, &pictures[0]);
    }
    for (unsigned reg = changed.first_reg, count; reg <= changed.last_reg; reg += count) {
        const register_spec_t *block = chip_register(state, changed.page, (uint8_t)reg);
        count = (unsigned)min_u64(register_run(block, (uint8_t)reg, chip_part(state)->slot_columns),
                                  changed.last_reg + 1U - reg);
        follow_leds(context, changed.chip, &pictures[0], register_first_led(block, (uint8_t)reg),
                    count);
    }
    if (passes(tracker->bound, record_for(context, changed.chip))) {
        raise_peaks(context, changed.chip);
    }
}

static void end_burst(const peak_context_t *context) {
    const changed_duties_t changed = context->peaks->changed;
    context->peaks->changed.any = false;
    if (changed.any) {
        follow_burst(context, changed);
    }
}

static void sample_chips(const peak_context_t *context, size_t first, size_t end) {
    end_burst(context);
    for (size_t chip = first; chip < end; chip++) {
        measure(context, chip);
    }
    raise_board(context);
}

static void sample_board(const peak_context_t *context) {
    sample_chips(context, 0, context->sim->board->chip_count);
    context->peaks->started = true;
}

void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line) {
    sample_chips(&(peak_context_t){peaks, sim, line}, chip, chip + 1);
}

// Handles a changed duty. If the chip has a single picture and has been lit before, the change is
// only noted, and the whole burst is checked at the end of the message. Otherwise the load is
// recomputed at once.
static void observe_duty(const peak_context_t *context, size_t chip, const access_t *access) {
    changed_duties_t *changed = &context->peaks->changed;
    const unsigned pictures = context->peaks->trackers[chip].picture_count;
    if (pictures == 1 && context->peaks->chips[chip].lit) {
        *changed = (changed_duties_t){true, (uint8_t)chip, access->page, access->reg, access->reg};
    } else if (pictures > 0) {
        sample_chips(context, chip, chip + 1);
    }
}

static void observe_access(const peak_context_t *context, size_t chip, const access_t *access) {
    const bool changed = access->outcome == ACCESS_STORED && access->value != access->previous;
    if (changed && access->role == ROLE_PWM) {
        observe_duty(context, chip, access);
    } else if (access->outcome == ACCESS_RESET || (changed && access->role == ROLE_CLOCK)) {
        // Recompute every chip, because a SYNC slave starts and stops with its master.
        sample_board(context);
    } else if (changed && access->role != ROLE_PAGE && access->role != ROLE_LOCK &&
               access->role != ROLE_BLINK && context->peaks->trackers[chip].picture_count > 0) {
        sample_chips(context, chip, chip + 1);
    }
}

void peaks_follow_event(peaks_t *peaks, const sim_t *sim, const event_t *event,
                        const effect_t *effect) {
    const peak_context_t context = {peaks, sim, event->line};
    if (event->kind == EVENT_WRITE || event->kind == EVENT_READ) {
        if (effect->chip != NO_CHIP) {
            observe_access(&context, (size_t)effect->chip, &effect->access);
        }
    } else if (!peaks->started || (event->kind == EVENT_PIN && event->pin.pin != PIN_INTB) ||
               event->kind == EVENT_POWER_CYCLE || event->kind == EVENT_FAULT) {
        sample_board(&context);
    } else {
        end_burst(&context);
    }
}
