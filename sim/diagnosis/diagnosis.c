// Dispatches the events of a run. Each event first updates the facts, and is then passed to the
// checkers that have a callback for it.
#include "sim/diagnosis/diagnosis.h"

#include <stdlib.h>
#include <string.h>

#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/verdict.h"

// ---- Laying out a diagnosis.

static bool has_cheap_rule(const checker_t *checker) {
    for (size_t i = 0; i < checker->rule_count; i++) {
        if (checker->rules[i].traits & TRAIT_CHEAP) {
            return true;
        }
    }
    return false;
}

// Rounds a size up, so that a value of any type can follow it.
static size_t padded(size_t size) {
    const size_t alignment = _Alignof(max_align_t);
    return (size + alignment - 1) / alignment * alignment;
}

// Reserves `size` bytes at the offset `*end`, and returns that offset. Returns 0 if `size` is 0.
static size_t reserve(size_t *end, size_t size) {
    const size_t offset = size > 0 ? *end : 0;
    *end += padded(size);
    return offset;
}

static void activate(diagnosis_t *diagnosis, const active_checker_t *active) {
    const checker_t *checker = active->checker;
    const bool listens[HOOK_COUNT] = {[HOOK_ANY] = true,
                                      [HOOK_ANSWER] = checker->on_answer != NULL,
                                      [HOOK_WRITE] = checker->on_write != NULL,
                                      [HOOK_SELECTION] = checker->on_selection != NULL,
                                      [HOOK_MESSAGE] = checker->on_message != NULL};
    for (checker_hook_t hook = 0; hook < HOOK_COUNT; hook++) {
        hook_list_t *list = &diagnosis->hooks[hook];
        if (listens[hook]) {
            diagnosis->checkers[list->first + list->count++] = *active;
        }
    }
}

// Room is made for every checker, even one that is not to run. So all diagnoses have the same
// layout, and any of them can be overwritten with a copy of another.
diagnosis_t *diagnosis_new(bool thorough, light_survey_t *survey) {
    size_t count = 0;
    size_t bus_states_size = 0;
    size_t chip_size = padded(sizeof(chip_diagnosis_t));
    for (checker_cursor_t cursor = {0}; checker_next(&cursor); count++) {
        bus_states_size += padded(cursor.checker->bus_state_size);
        chip_size += padded(cursor.checker->state_size);
    }
    size_t bus_end = padded(sizeof(diagnosis_t) + HOOK_COUNT * count * sizeof(active_checker_t));
    size_t chip_end = padded(sizeof(chip_diagnosis_t));
    diagnosis_t *diagnosis = calloc(1, bus_end + bus_states_size + MAX_CHIPS * chip_size);
    if (diagnosis == NULL) {
        return NULL;
    }
    diagnosis->thorough = thorough;
    diagnosis->survey = survey;
    diagnosis->chips_offset = bus_end + bus_states_size;
    diagnosis->chip_size = chip_size;
    for (checker_hook_t hook = 0; hook < HOOK_COUNT; hook++) {
        diagnosis->hooks[hook].first = hook * count;
    }
    for (checker_cursor_t cursor = {0}; checker_next(&cursor);) {
        const checker_t *checker = cursor.checker;
        if (thorough || has_cheap_rule(checker)) {
            activate(diagnosis, &(active_checker_t){checker, cursor.family,
                                                    reserve(&bus_end, checker->bus_state_size),
                                                    reserve(&chip_end, checker->state_size)});
        }
    }
    return diagnosis;
}

static chip_diagnosis_t *chip_of(diagnosis_t *diagnosis, size_t chip) {
    void *part = (char *)diagnosis + diagnosis->chips_offset + chip * diagnosis->chip_size;
    return part;
}

// Returns the facts of a chip, whose index must not be NO_CHIP.
static chip_facts_t *facts_of(diagnosis_t *diagnosis, int index) {
    return &chip_of(diagnosis, (size_t)index)->facts;
}

// ---- Iterating over the checkers.

// An iterator over one list of checkers. `at` is the argument for the current checker's callback.
typedef struct {
    inspection_t at;
    const checker_t *checker;
    const active_checker_t *next, *end;
    chip_diagnosis_t *chip; // null in a round about the whole bus
    const family_t *family; // the family of that chip
} checker_round_t;

static checker_round_t begin_round(diagnosis_t *diagnosis, const sim_t *sim, checker_hook_t hook,
                                   int index, origin_t now) {
    const hook_list_t *list = &diagnosis->hooks[hook];
    checker_round_t round = {.at = {.sim = sim,
                                    .bus = &diagnosis->bus,
                                    .evidence = &diagnosis->evidence,
                                    .thorough = diagnosis->thorough,
                                    .now = now,
                                    .index = index,
                                    .diagnosis = diagnosis},
                             .next = diagnosis->checkers + list->first,
                             .end = diagnosis->checkers + list->first + list->count};
    if (index != NO_CHIP) {
        round.at.chip = &sim->devices[index].chip;
        round.at.config = &sim->board->chips[index];
        round.chip = chip_of(diagnosis, (size_t)index);
        round.at.facts = &round.chip->facts;
        round.family = chip_family(round.at.chip);
    }
    return round;
}

static void *state_at(void *base, size_t offset) {
    return offset != 0 ? (char *)base + offset : NULL;
}

// Advances to the next checker that applies to this chip's family. Returns false if there are no
// more.
static bool next_checker(checker_round_t *round) {
    inspection_t *at = &round->at;
    while (round->next < round->end) {
        const active_checker_t *active = round->next++;
        if (round->chip == NULL || active->family == NULL || active->family == round->family) {
            round->checker = active->checker;
            at->bus_state = state_at(at->diagnosis, active->bus_state_offset);
            at->state = round->chip != NULL ? state_at(round->chip, active->state_offset) : NULL;
            return true;
        }
    }
    return false;
}

// Handles a chip's reset or loss of power. The checkers are told first, while the facts still
// describe the time before it.
static void wipe(diagnosis_t *diagnosis, const sim_t *sim, int index, bool by_power, origin_t now) {
    for (checker_round_t round = begin_round(diagnosis, sim, HOOK_ANY, index, now);
         next_checker(&round);) {
        if (round.checker->on_wipe != NULL) {
            round.checker->on_wipe(&round.at, by_power);
        }
        if (round.checker->forgets_on_reset && round.at.state != NULL) {
            memset(round.at.state, 0, round.checker->state_size);
        }
    }
    facts_note_wipe(facts_of(diagnosis, index), by_power, now);
}

// ---- Pictures.

static chip_updates_t *updates_of(void *context, size_t chip) {
    return &chip_of(context, chip)->updates;
}

static void on_settled(void *context, const sim_t *sim, const settled_t *settled) {
    diagnosis_t *diagnosis = context;
    chip_facts_t *facts = &chip_of(diagnosis, settled->chip)->facts;
    shown_picture_t picture;
    facts_note_picture(&diagnosis->bus, facts, sim, settled, &picture);
    if (diagnosis->survey != NULL && picture.has_light) {
        survey_add_pictures(diagnosis->survey, sim, settled->chip,
                            (settled_at_t){settled->origin.time_ns, settled->origin.line});
    }
    for (checker_round_t round =
             begin_round(diagnosis, sim, HOOK_ANY, (int)settled->chip, settled->origin);
         next_checker(&round);) {
        if (round.checker->on_picture != NULL) {
            round.checker->on_picture(&round.at, &picture);
        }
    }
    facts_show_picture(facts, &picture);
}

static update_watch_t watch_of(diagnosis_t *diagnosis) {
    return (update_watch_t){&diagnosis->pauses, updates_of, on_settled, diagnosis};
}

static void before_event(void *context, const sim_t *sim, const event_t *event) {
    const update_watch_t watch = watch_of(context);
    updates_before_event(&watch, sim, event);
}

// ---- Traffic.

// Records for every chip whether it has a clock. All the chips are checked because a write to a
// SYNC master can stop the clocks of its slaves.
static void note_clocks(diagnosis_t *diagnosis, const sim_t *sim, origin_t now, uint8_t address) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        facts_note_clock(&chip_of(diagnosis, chip)->facts, sim_has_clock(sim, chip), address, now);
    }
}

static void end_foreign_message(diagnosis_t *diagnosis, const sim_t *sim, origin_t now) {
    facts_end_message(&diagnosis->bus, NULL, NULL);
    for (checker_round_t round = begin_round(diagnosis, sim, HOOK_ANY, NO_CHIP, now);
         next_checker(&round);) {
        if (round.checker->on_foreign_message != NULL) {
            round.checker->on_foreign_message(&round.at, &diagnosis->bus.message);
        }
    }
}

static void end_message(diagnosis_t *diagnosis, const sim_t *sim, uint64_t time_ns) {
    const message_t *message = &diagnosis->bus.message;
    const origin_t now = {time_ns, message->start.line};
    if (!message->is_open) {
        return;
    }
    if (message->chip == NO_CHIP) {
        end_foreign_message(diagnosis, sim, now);
        return;
    }
    chip_facts_t *facts = facts_of(diagnosis, message->chip);
    const chip_t *chip = &sim->devices[message->chip].chip;
    facts_end_message(&diagnosis->bus, facts, chip);
    if (diagnosis->thorough && message->duty_count > 0) {
        facts_note_drawn(facts, chip, message);
    }
    for (checker_round_t round = begin_round(diagnosis, sim, HOOK_MESSAGE, message->chip, now);
         next_checker(&round);) {
        round.checker->on_message(&round.at, message);
    }
    facts_forget_message(&diagnosis->bus, facts);
}

static void on_access(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                      const effect_t *effect) {
    const access_t *access = &effect->access;
    const bool is_read = event->kind == EVENT_READ;
    const origin_t now = {event->time_ns, diagnosis->bus.message.start.line};
    const chip_t *chip = &sim->devices[effect->chip].chip;
    chip_facts_t *facts = facts_of(diagnosis, effect->chip);
    facts_note_access(facts, chip, access, is_read, now);
    if (!is_read && access->role == ROLE_PAGE) {
        for (checker_round_t round = begin_round(diagnosis, sim, HOOK_SELECTION, effect->chip, now);
             next_checker(&round);) {
            round.checker->on_selection(&round.at);
        }
        return;
    }
    if (!is_read && access->role == ROLE_LOCK) {
        return;
    }
    for (checker_round_t round =
             begin_round(diagnosis, sim, is_read ? HOOK_ANY : HOOK_WRITE, effect->chip, now);
         next_checker(&round);) {
        if (!is_read) {
            round.checker->on_write(&round.at, access);
        } else if (round.checker->on_read != NULL) {
            round.checker->on_read(&round.at, access, &event->byte);
        }
    }
    if (access->outcome == ACCESS_RESET) {
        wipe(diagnosis, sim, effect->chip, false, now);
    }
    if (access->role == ROLE_CLOCK || access->outcome == ACCESS_RESET) {
        note_clocks(diagnosis, sim, now, chip->address);
    }
}

static void on_answer(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                      const effect_t *effect) {
    for (checker_round_t round =
             begin_round(diagnosis, sim, HOOK_ANSWER, effect->chip, diagnosis->bus.message.start);
         next_checker(&round);) {
        round.checker->on_answer(&round.at, event, effect);
    }
}

static void on_byte(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                    const effect_t *effect) {
    facts_note_byte(&diagnosis->bus, event, effect);
    if (is_register_access(effect->access.outcome)) {
        on_access(diagnosis, sim, event, effect);
    } else if (event->kind == EVENT_WRITE && effect->chip != NO_CHIP &&
               effect->access.outcome == ACCESS_NONE) {
        on_answer(diagnosis, sim, event, effect);
    }
}

static void begin_message(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                          const effect_t *effect) {
    end_message(diagnosis, sim, event->time_ns);
    facts_begin_message(&diagnosis->bus, sim, event, effect);
    if (effect->chip != NO_CHIP) {
        on_answer(diagnosis, sim, event, effect);
        facts_note_address(facts_of(diagnosis, effect->chip), &diagnosis->bus, event, effect);
    }
}

static void on_other_event(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event) {
    const bool moves_pin = event->kind == EVENT_PIN || event->kind == EVENT_POWER_CYCLE;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        if (event->kind == EVENT_POWER_CYCLE) {
            wipe(diagnosis, sim, (int)chip, true, origin_of(event));
        } else {
            facts_note_event(&diagnosis->bus, &chip_of(diagnosis, chip)->facts, sim, chip, event);
        }
        for (checker_round_t round =
                 begin_round(diagnosis, sim, HOOK_ANY, (int)chip, origin_of(event));
             (moves_pin || event->kind == EVENT_WAIT) && next_checker(&round);) {
            if (round.checker->on_pin != NULL) {
                round.checker->on_pin(&round.at, event);
            }
        }
    }
    if (moves_pin) {
        note_clocks(diagnosis, sim, origin_of(event), NO_ADDRESS);
    }
}

// Handles every event except a write to a PWM register. This function is not inlined, so that
// on_event does not set up its large stack frame for every duty.
__attribute__((noinline)) static void follow_event(diagnosis_t *diagnosis, const sim_t *sim,
                                                   const event_t *event, const effect_t *effect) {
    if (event->kind == EVENT_ADDRESS) {
        begin_message(diagnosis, sim, event, effect);
    } else if (event->kind == EVENT_STOP) {
        end_message(diagnosis, sim, event->time_ns);
    } else if (event->kind == EVENT_WRITE || event->kind == EVENT_READ) {
        on_byte(diagnosis, sim, event, effect);
    } else {
        on_other_event(diagnosis, sim, event);
    }
    if (diagnosis->thorough && is_bus_event(event->kind)) {
        facts_note_time(&diagnosis->bus,
                        effect->chip != NO_CHIP ? facts_of(diagnosis, effect->chip) : NULL, event);
    }
}

__attribute__((noinline, flatten)) static void
follow_duty(diagnosis_t *diagnosis, const event_t *event, const effect_t *effect) {
    chip_facts_t *facts = facts_of(diagnosis, effect->chip);
    facts_note_time(&diagnosis->bus, facts, event);
    facts_note_duty(facts, &effect->access,
                    (origin_t){event->time_ns, diagnosis->bus.message.start.line});
}

// Nearly every byte on the bus is a duty, so duties take a fast path. If only the cheap rules are
// running (`thorough` is false), that path only counts and stores the byte.
static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    diagnosis_t *diagnosis = context;
    if (event->kind == EVENT_WRITE && effect->access.role == ROLE_PWM) {
        facts_note_duty_byte(&diagnosis->bus, event->byte.value);
        if (diagnosis->thorough) {
            follow_duty(diagnosis, event, effect);
        }
    } else {
        follow_event(diagnosis, sim, event, effect);
    }
    peaks_observe(&diagnosis->peaks, sim, event, effect);
}

void diagnosis_follow(diagnosis_t *diagnosis, sim_t *sim, listener_t *listener) {
    *listener = (listener_t){.context = diagnosis,
                             .on_event = on_event,
                             .before_event = diagnosis->thorough ? before_event : NULL};
    sim_listen(sim, listener);
}

// ---- The end of the run.

static void judge(diagnosis_t *diagnosis, const sim_t *sim) {
    const origin_t end = diagnosis->bus.last_transfer;
    for (checker_round_t round = begin_round(diagnosis, sim, HOOK_ANY, NO_CHIP, end);
         next_checker(&round);) {
        if (round.checker->judge_bus != NULL) {
            round.checker->judge_bus(&round.at);
        }
    }
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        chip_t chip;
        sim_chip(sim, index, &chip);
        checker_round_t round = begin_round(diagnosis, sim, HOOK_ANY, (int)index, end);
        round.at.chip = &chip;
        while (next_checker(&round)) {
            if (round.checker->judge_chip != NULL) {
                round.checker->judge_chip(&round.at);
            }
        }
    }
}

void diagnosis_conclude(diagnosis_t *diagnosis, const sim_t *sim, const evidence_t *evidence,
                        const rule_choices_t *choices) {
    end_message(diagnosis, sim, sim->now_ns);
    if (diagnosis->thorough) {
        const update_watch_t watch = watch_of(diagnosis);
        updates_end(&watch, sim);
    }
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        peaks_sample(&diagnosis->peaks, sim, chip, diagnosis->bus.last_transfer.line);
    }
    diagnosis->has_ended = true;
    diagnosis->evidence = *evidence;
    if (!has_happened(diagnosis->bus.sdb) && evidence->input.from_power_on) {
        diagnosis->evidence.input.sdb = BASIS_ASSUMED;
    }
    judge(diagnosis, sim);
    verdict_form(diagnosis, sim, choices);
}
