#include "sim/decode/chip_watch.h"

#include "base/phrase.h"

// If an activity loops more often than this with no input in between, one event stands for all of
// those loops. A phase is followed only if it is at least PHASE_RESOLUTIONS times as long as the
// sink's resolution. Both limits keep a wait of years from taking for ever.
enum { MOST_LISTED_LOOPS = 100, PHASE_RESOLUTIONS = 3 };

// One look at a chip.
typedef struct {
    chip_watch_t *watch;
    const watch_sink_t *sink;
    size_t index;
    const device_t *device; // the chip, run up to the time of the look
    // The input event that has just taken effect, or null if only time has passed.
    const event_t *cause;
    const access_t *access;
    uint64_t quiet_until_ns; // no input comes before this time
} look_t;

static uint64_t time_after(const device_t *device, uint64_t ticks) {
    const uint64_t wait_ns =
        chip_awake(&device->chip) ? clock_time_for(&device->clock, ticks) : NEVER;
    return wait_ns == NEVER ? NEVER : device->time_ns + wait_ns;
}

static bool is_too_short(const look_t *look, uint64_t ticks) {
    return clock_time_for(&look->device->clock, ticks) / PHASE_RESOLUTIONS <
           look->sink->resolution_ns;
}

static chip_status_t status_of(const look_t *look) {
    const chip_t *chip = &look->device->chip;
    const family_t *family = chip_family(chip);
    chip_status_t status = {.sdb = chip->sdb,
                            .intb = chip_intb(chip),
                            .is_scanning = chip_awake(chip) && look->device->clock.ticks != 0,
                            .is_detecting =
                                family->detection != NULL && family->detection(chip).is_running};
    status.activity_count = chip_activities(chip, status.activities);
    for (unsigned i = 0; i < status.activity_count; i++) {
        status.is_too_fast[i] = status.is_scanning && status.activities[i].to_next_phase != NEVER &&
                                is_too_short(look, status.activities[i].phase_ticks);
    }
    return status;
}

// ---- Reporting what has changed.

static chip_event_t new_event(const look_t *look, chip_event_kind_t kind) {
    return (chip_event_t){look->device->time_ns, kind, look->device->chip.address, ""};
}

static void report(const look_t *look, const chip_event_t *event) {
    look->sink->on_event(look->sink->context, event);
}

static void report_activities(const look_t *look, const chip_status_t *status) {
    const watched_chip_t *watched = &look->watch->chips[look->index];
    for (unsigned i = 0; i < status->activity_count; i++) {
        const activity_t *activity = &status->activities[i];
        if (activity->has_ended && !watched->status.activities[i].has_ended) {
            chip_event_t event = new_event(look, CHIP_EFFECT_ENDED);
            describe_effect_end(activity, event.text, sizeof event.text);
            report(look, &event);
        } else if (watched->loop_end_ns[i] == look->device->time_ns) {
            chip_event_t event = new_event(look, CHIP_LOOP_ENDED);
            describe_loop_end(activity, watched->loops_ending[i], event.text, sizeof event.text);
            report(look, &event);
        }
    }
}

static void report_release(const look_t *look) {
    const uint64_t fell_ns = look->watch->chips[look->index].fell_ns;
    chip_event_t event = new_event(look, CHIP_INTB_RELEASED);
    APPEND(event.text, "INTB was released by ");
    if (look->cause == NULL) {
        APPEND(event.text, "auto-clear");
    } else if (look->cause->kind == EVENT_POWER_CYCLE) {
        APPEND(event.text, "the power cycle");
    } else if (look->access->outcome == ACCESS_RESET) {
        APPEND(event.text, "the reset");
    } else {
        APPEND(event.text, "the %s %02Xh", look->cause->kind == EVENT_READ ? "read of" : "write to",
               look->access->reg);
    }
    if (fell_ns != NEVER) {
        APPEND(event.text, ", after %s", phrase_duration(event.time_ns - fell_ns).text);
    }
    report(look, &event);
}

static bool has_detection_ended(const look_t *look, const chip_status_t *status) {
    const chip_t *chip = &look->device->chip;
    const sim_family_t *family = chip_sim_family(chip);
    if (look->cause == NULL) {
        return look->watch->chips[look->index].status.is_detecting && !status->is_detecting;
    }
    return family->runs_detection != NULL && look->cause->kind == EVENT_WRITE &&
           family->runs_detection(chip, look->access);
}

static void report_changes(const look_t *look, const chip_status_t *status) {
    watched_chip_t *watched = &look->watch->chips[look->index];
    if (look->cause == NULL) {
        report_activities(look, status);
    }
    if (has_detection_ended(look, status)) {
        chip_event_t event = new_event(look, CHIP_DETECTION_ENDED);
        describe_detection_end(&look->device->chip, event.text, sizeof event.text);
        report(look, &event);
    }
    if (watched->status.intb && !status->intb) {
        chip_event_t event = new_event(look, CHIP_INTB_FELL);
        describe_intb_fall(&look->device->chip, event.text, sizeof event.text);
        watched->fell_ns = event.time_ns;
        report(look, &event);
    } else if (!watched->status.intb && status->intb) {
        report_release(look);
    }
}

// ---- Planning the next look.

// Returns how many loops will end after the next one and before there is more input. The loop that
// ends the activity is not counted, because that is an event of its own.
static uint64_t later_loops(const look_t *look, const activity_t *activity) {
    tick_clock_t clock = look->device->clock;
    const uint64_t ticks = min_u64(clock_run(&clock, look->quiet_until_ns - look->device->time_ns),
                                   activity->to_end - 1);
    if (ticks <= activity->to_loop_end) {
        return 0;
    }
    const uint64_t count = (ticks - activity->to_loop_end) / activity->loop_ticks;
    return activity->loops > activity->loops_done
               ? min_u64(count, activity->loops - activity->loops_done - 1U)
               : count;
}

static void plan_loop_end(const look_t *look, unsigned i) {
    watched_chip_t *watched = &look->watch->chips[look->index];
    const activity_t *activity = &watched->status.activities[i];
    if (look->cause == NULL && watched->loop_end_ns[i] > look->device->time_ns &&
        watched->loops_ending[i] > 1) {
        return; // The watch is already skipping this activity's loops.
    }
    uint64_t skipped = activity->to_loop_end != NEVER ? later_loops(look, activity) : 0;
    if (look->sink->on_status != NULL ? !is_too_short(look, activity->loop_ticks)
                                      : skipped < MOST_LISTED_LOOPS) {
        skipped = 0;
    }
    watched->loops_ending[i] = skipped + 1;
    watched->loop_end_ns[i] =
        time_after(look->device, activity->to_loop_end + skipped * activity->loop_ticks);
}

static void plan_next_look(const look_t *look) {
    chip_watch_t *watch = look->watch;
    watched_chip_t *watched = &watch->chips[look->index];
    const chip_status_t *status = &watched->status;
    uint64_t ticks = chip_ticks_to_event(&look->device->chip);
    watched->due_ns = NEVER;
    for (unsigned i = 0; i < status->activity_count; i++) {
        plan_loop_end(look, i);
        watched->due_ns = min_u64(watched->due_ns, watched->loop_end_ns[i]);
        ticks = min_u64(ticks, status->activities[i].to_end);
        if (look->sink->on_status != NULL && !status->is_too_fast[i]) {
            ticks = min_u64(ticks, status->activities[i].to_next_phase);
        }
    }
    watched->due_ns = min_u64(watched->due_ns, time_after(look->device, ticks));
    watch->due_ns = NEVER;
    for (size_t chip = 0; chip < watch->chip_count; chip++) {
        watch->due_ns = min_u64(watch->due_ns, watch->chips[chip].due_ns);
    }
}

static void note_status(const look_t *look, const chip_status_t *status) {
    look->watch->chips[look->index].status = *status;
    if (look->sink->on_status != NULL) {
        look->sink->on_status(look->sink->context, look->index, look->device->time_ns, status);
    }
    plan_next_look(look);
}

static void take_look(const look_t *look) {
    const chip_status_t status = status_of(look);
    report_changes(look, &status);
    note_status(look, &status);
}

// ---- Following the sim.

// Begins to watch the chips that the board has gained, as it does when a chip is guessed.
static void adopt_chips(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim) {
    while (watch->chip_count < sim->board->chip_count) {
        const size_t index = watch->chip_count++;
        device_t device;
        sim_device(sim, index, &device);
        watch->chips[index] = (watched_chip_t){.fell_ns = NEVER};
        const look_t look = {watch, sink, index, &device, .quiet_until_ns = sim->now_ns};
        const chip_status_t status = status_of(&look);
        note_status(&look, &status);
    }
}

// This is not inlined, so that its large stack frame is not set up for every byte on the bus.
__attribute__((noinline)) static void run_copies(chip_watch_t *watch, const watch_sink_t *sink,
                                                 const sim_t *sim, uint64_t time_ns) {
    device_t copies[MAX_CHIPS];
    bool is_copied[MAX_CHIPS] = {0};
    adopt_chips(watch, sink, sim);
    while (watch->due_ns <= time_ns) {
        size_t index = 0;
        while (watch->chips[index].due_ns != watch->due_ns) {
            index++;
        }
        if (!is_copied[index]) {
            copies[index] = sim->devices[index];
            is_copied[index] = true;
        }
        device_run_to(&copies[index], sim, watch->due_ns);
        take_look(&(look_t){watch, sink, index, &copies[index], .quiet_until_ns = time_ns});
    }
}

void chip_watch_until(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                      uint64_t time_ns) {
    if (sim->board->chip_count == 0) {
        watch->due_ns = NEVER;
    } else if (watch->due_ns <= time_ns || watch->chip_count < sim->board->chip_count) {
        run_copies(watch, sink, sim, time_ns);
    }
}

void chip_watch_before(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                       const event_t *event) {
    chip_watch_until(watch, sink, sim, event->time_ns);
    if ((event->kind != EVENT_READ && event->kind != EVENT_WRITE) || sim->addressed == NO_CHIP) {
        return;
    }
    const chip_t *chip = &sim->devices[sim->addressed].chip;
    if (chip->target.page != chip_function_page(chip) || chip->target.awaiting_pointer) {
        return;
    }
    const register_spec_t *row = chip_register(chip, chip->target.page, chip->target.pointer);
    if (row != NULL && row->role == ROLE_RESET) {
        watch->reset_text[0] = '\0';
        describe_registers_to_reset(chip, watch->reset_text, sizeof watch->reset_text);
    }
}

static void look_after_input(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                             size_t index, const event_t *event, const access_t *access) {
    device_t copy;
    const device_t *device = &sim->devices[index];
    if (device->time_ns != sim->now_ns) {
        sim_device(sim, index, &copy);
        device = &copy;
    }
    const look_t look = {watch, sink, index, device, event, access, sim->now_ns};
    if (access->outcome == ACCESS_RESET && (int)index == sim->addressed) {
        chip_event_t reset = new_event(&look, CHIP_RESET);
        APPEND(reset.text, "the chip reset, which cleared %s", watch->reset_text);
        report(&look, &reset);
    }
    watch->chips[index].has_new_modes = false;
    take_look(&look);
}

// A change of one chip's clock or run bit can start or stop its SYNC slaves, so every chip is
// looked at then.
void chip_watch_after(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                      const event_t *event, const effect_t *effect) {
    const access_t *access = &effect->access;
    if (access->role == ROLE_EFFECT) {
        watch->chips[effect->chip].has_new_modes = true;
    }
    if (role_is_for_leds(access->role) || access->role == ROLE_PAGE || access->role == ROLE_LOCK) {
        return;
    }
    const bool concerns_all = event->kind == EVENT_PIN || event->kind == EVENT_POWER_CYCLE ||
                              access->role == ROLE_CLOCK || access->outcome == ACCESS_RESET;
    for (size_t index = 0; index < watch->chip_count; index++) {
        if (concerns_all || watch->chips[index].has_new_modes ||
            (access->role != ROLE_NONE && (int)index == effect->chip)) {
            look_after_input(watch, sink, sim, index, event, access);
        }
    }
}
