// Follows the events, and hands each to the rules that it concerns.
#include "sim/diagnosis/diagnosis.h"

#include <string.h>
#include <strings.h>

#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/layers.h"

static chip_updates_t *updates_of(void *context, size_t chip) {
    return &((diagnosis_t *)context)->chips[chip].updates;
}

static void on_settled(void *context, const sim_t *sim, const settled_t *settled) {
    const inspection_t at = inspect(context, sim, settled->chip, settled->origin);
    note_picture(&at, settled);
}

static update_watch_t watch_of(diagnosis_t *diagnosis) {
    return (update_watch_t){&diagnosis->pauses, updates_of, on_settled, diagnosis};
}

void diagnosis_before_event(void *context, const sim_t *sim, const event_t *event) {
    const update_watch_t watch = watch_of(context);
    updates_before_event(&watch, sim, event);
}

static void begin_epoch(const inspection_t *at, bool by_power) {
    chip_record_t *record = at->record;
    record->cleared = at->now;
    record->cleared_by_power = by_power;
    record->was_used_before = record->was_used_before || has_happened(record->epoch.first_duty) ||
                              (by_power && record->accesses > 0);
    record->opened_before |= record->epoch.opened;
    record->woken = (origin_t){0};
    memset(&record->epoch, 0, sizeof record->epoch);
    if (at->diagnosis->thorough) {
        memset(&record->history, 0, sizeof record->history);
    }
}

// A SYNC slave loses its clock through a write to another chip.
static void note_clocks(diagnosis_t *diagnosis, const sim_t *sim, origin_t now, uint8_t address) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        chip_record_t *record = &diagnosis->chips[chip];
        if (record->had_clock && !sim_has_clock(sim, chip)) {
            record->clock_lost = now;
            record->lost_master = address;
        }
        record->had_clock = sim_has_clock(sim, chip);
    }
}

static void note_duties(const inspection_t *at, const message_t *message) {
    chip_record_t *record = at->record;
    epoch_t *epoch = &record->epoch;
    record->has_led_data = true;
    if (message->duty_bits != 0) {
        epoch->first_duty = has_happened(epoch->first_duty) ? epoch->first_duty : message->start;
        epoch->last_duty = message->start;
        epoch->pages_drawn |= (uint16_t)(1U << message->page);
    } else {
        epoch->last_zero = message->start;
        record->early_zero_duties += has_happened(epoch->first_duty) ? 0 : message->duty_count;
    }
}

static void end_message(diagnosis_t *diagnosis, const sim_t *sim, origin_t now) {
    message_t *message = &diagnosis->message;
    if (!message->is_open) {
        return;
    }
    message->is_open = false;
    if (message->chip == NO_CHIP) {
        note_foreign_message(diagnosis, sim);
        return;
    }
    const inspection_t at = inspect(diagnosis, sim, (size_t)message->chip, now);
    if (message->length > 1) {
        at.record->accesses++;
        at.record->first_data =
            has_happened(at.record->first_data) ? at.record->first_data : message->start;
    }
    if (message->duty_count > 0) {
        note_duties(&at, message);
    }
    if (message->length == 1 || message->length == HEAD_BYTES) {
        note_paging(&at, message);
    }
    if (diagnosis->thorough && message->length > 1) {
        note_burst(&at, message);
        watch_ram(&at);
    }
    at.record->last_message = *message;
}

static void on_access(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                      const effect_t *effect) {
    const access_t *access = &effect->access;
    const inspection_t at = inspect(diagnosis, sim, (size_t)effect->chip,
                                    (origin_t){event->time_ns, diagnosis->message.start.line});
    if (event->kind == EVENT_READ) {
        at.record->accesses++;
        check_read(&at, access);
        compare_read(&at, &event->byte, access);
    } else {
        check_write(&at, access);
    }
    note_set_up(&at, access);
    if (family_rules(at.chip)->on_access != NULL) {
        family_rules(at.chip)->on_access(&at, access, event->kind == EVENT_READ);
    }
    if (access->outcome == ACCESS_RESET) {
        begin_epoch(&at, false);
    } else if (event->kind == EVENT_WRITE && diagnosis->thorough) {
        history_note_write(&at.record->history, access, at.now);
    }
    if (access->role == ROLE_CLOCK || access->outcome == ACCESS_RESET) {
        note_clocks(diagnosis, sim, at.now, at.config->address);
    }
}

static void add_byte(message_t *message, const event_t *event, const access_t *access) {
    if (message->length < HEAD_BYTES) {
        message->head[message->length] = event->byte.value;
    }
    message->length++;
    if (access->role == ROLE_PWM) {
        message->duty_count++;
        message->duty_bits |= access->value;
    }
}

static void on_write(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    message_t *message = &diagnosis->message;
    const access_t *access = &effect->access;
    add_byte(message, event, access);
    if (access->outcome > ACCESS_POINTER) {
        on_access(diagnosis, sim, event, effect);
    } else if (effect->chip != NO_CHIP && access->outcome == ACCESS_NONE) {
        const inspection_t at = inspect(diagnosis, sim, (size_t)effect->chip, origin_of(event));
        message->length--;
        note_answer(&at, event, effect);
    }
}

static void begin_message(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event,
                          const effect_t *effect) {
    diagnosis->message = (message_t){.start = {event->byte.start_ns, event->line},
                                     .chip = effect->chip,
                                     .address = event->byte.value >> 1,
                                     .is_open = true,
                                     .is_read = event->byte.value & 1,
                                     .answered = event->byte.ack == ACK_GIVEN};
    note_address(diagnosis, event);
    if (effect->chip != NO_CHIP) {
        const inspection_t at =
            inspect(diagnosis, sim, (size_t)effect->chip, diagnosis->message.start);
        diagnosis->message.page = at.chip->target.page;
        note_answer(&at, event, effect);
        if (at.chip->iicrst) {
            note_repeat(&at.record->held_in_reset, at.now);
        }
    }
}

static void on_pin(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event) {
    const pin_event_t *pin = &event->pin;
    if (pin->pin == PIN_INTB) {
        diagnosis->bus.has_intb = true;
        diagnosis->bus.intb = pin->level;
        // The read that raises INTB is seen only at its last clock, after the edge.
        if (sim->addressed == NO_CHIP) {
            compare_intb(diagnosis, sim, origin_of(event));
        }
        return;
    }
    if (pin->pin == PIN_SDB) {
        diagnosis->bus.sdb = origin_of(event);
    }
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        const inspection_t at = inspect(diagnosis, sim, chip, origin_of(event));
        if (pin->address == ANY_CHIP || pin->address == at.config->address) {
            *(pin->pin == PIN_SDB ? &at.record->sdb : &at.record->iicrst) = at.now;
            watch_ram(&at);
        }
    }
    note_clocks(diagnosis, sim, origin_of(event), NO_ADDRESS);
}

static void on_other_event(diagnosis_t *diagnosis, const sim_t *sim, const event_t *event) {
    led_ref_t led;
    problem_t problem;
    if (event->kind == EVENT_WAIT) {
        compare_intb(diagnosis, sim, origin_of(event));
    } else if (event->kind == EVENT_PIN) {
        on_pin(diagnosis, sim, event);
    } else if (event->kind == EVENT_FAULT &&
               board_find_led(sim->board, event->fault.led, &led, &problem)) {
        diagnosis->chips[led.chip].faults[led.led] = origin_of(event);
    } else if (event->kind == EVENT_POWER_CYCLE) {
        for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
            const inspection_t at = inspect(diagnosis, sim, chip, origin_of(event));
            begin_epoch(&at, true);
            watch_ram(&at);
        }
    }
}

// Kept out of line, so that a duty does not pay for this one's stack frame.
__attribute__((noinline)) static void follow_event(diagnosis_t *diagnosis, const sim_t *sim,
                                                   const event_t *event, const effect_t *effect) {
    if (diagnosis->thorough && event->kind <= EVENT_STOP) {
        note_bus_time(diagnosis, event, effect);
    }
    if (event->kind == EVENT_ADDRESS || event->kind == EVENT_STOP) {
        end_message(diagnosis, sim, origin_of(event));
    }
    if (event->kind == EVENT_WRITE) {
        on_write(diagnosis, sim, event, effect);
    } else if (event->kind == EVENT_ADDRESS) {
        begin_message(diagnosis, sim, event, effect);
    } else if (event->kind == EVENT_STOP) {
        compare_intb(diagnosis, sim, origin_of(event));
    } else if (event->kind == EVENT_READ && effect->access.outcome != ACCESS_NONE) {
        on_access(diagnosis, sim, event, effect);
    } else {
        on_other_event(diagnosis, sim, event);
    }
}

__attribute__((noinline, flatten)) static void follow_duty(diagnosis_t *diagnosis, const sim_t *sim,
                                                           const event_t *event,
                                                           const effect_t *effect) {
    const origin_t now = {event->time_ns, diagnosis->message.start.line};
    const inspection_t at = inspect(diagnosis, sim, (size_t)effect->chip, now);
    note_bus_time(diagnosis, event, effect);
    check_duty(&at, &effect->access);
    history_note_write(&at.record->history, &effect->access, now);
}

// Nearly every byte is a duty, so a diagnosis that is not thorough does next to nothing for one.
void diagnosis_on_event(void *context, const sim_t *sim, const event_t *event,
                        const effect_t *effect) {
    diagnosis_t *diagnosis = context;
    if (event->kind == EVENT_WRITE && effect->access.role == ROLE_PWM) {
        add_byte(&diagnosis->message, event, &effect->access);
        if (diagnosis->thorough) {
            follow_duty(diagnosis, sim, event, effect);
        }
    } else {
        follow_event(diagnosis, sim, event, effect);
    }
    peaks_observe(&diagnosis->peaks, sim, event, effect);
}

static void judge_chip(diagnosis_t *diagnosis, const sim_t *sim, size_t index) {
    inspection_t at = inspect(diagnosis, sim, index, diagnosis->bus.last_transfer);
    chip_t chip;
    sim_chip(sim, index, &chip);
    at.chip = &chip;
    judge_answers(&at);
    judge_timing(&at);
    if (!judge_start(&at)) {
        judge_pages(&at);
        judge_bursts(&at);
        judge_darkness(&at, judge_ram(&at));
        judge_power(&at);
        judge_pictures(&at);
        if (diagnosis->thorough && family_rules(&chip)->conclude != NULL) {
            family_rules(&chip)->conclude(&at);
        }
    }
    judge_chip_on_board(&at);
    judge_cost(&at);
}

void diagnosis_conclude(diagnosis_t *diagnosis, const sim_t *sim, const evidence_t *evidence) {
    diagnosis->evidence = *evidence;
    if (!has_happened(diagnosis->bus.sdb)) {
        diagnosis->evidence.input.sdb =
            evidence->input.from_power_on ? BASIS_ASSUMED : evidence->input.sdb;
    }
    end_message(diagnosis, sim, (origin_t){sim->now_ns, diagnosis->message.start.line});
    if (diagnosis->thorough) {
        const update_watch_t watch = watch_of(diagnosis);
        updates_end(&watch, sim);
    }
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        peaks_sample(&diagnosis->peaks, sim, chip, diagnosis->bus.last_transfer.line);
    }
    judge_input(diagnosis);
    judge_bus(diagnosis, sim);
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        judge_chip(diagnosis, sim, chip);
    }
    judge_board(diagnosis, sim);
    judge_bus_cost(diagnosis);
    findings_fold(&diagnosis->findings);
}

// Two families may each have a rule of the same name.
static bool disable(findings_t *findings, const char *id, size_t length) {
    bool found = false;
    const rule_t *rule;
    for (size_t index = 0; (rule = any_rule(index)) != NULL; index++) {
        if (strncasecmp(id, rule->id, length) != 0 || rule->id[length] != '\0') {
            continue;
        }
        size_t place = 0;
        while (place < findings->disabled.count && findings->disabled.rules[place] != rule) {
            place++;
        }
        findings->disabled.rules[place] = rule;
        findings->disabled.count += place == findings->disabled.count;
        found = true;
    }
    return found;
}

bool diagnosis_disable(findings_t *findings, const char *rules, problem_t *problem) {
    static const char SEPARATORS[] = ", \t";
    while (*(rules += strspn(rules, SEPARATORS)) != '\0') {
        const size_t length = strcspn(rules, SEPARATORS);
        if (!disable(findings, rules, length)) {
            return problem_set(problem, "there is no rule '%.*s'; docs/checks.md lists them",
                               (int)sooner(length, 40), rules);
        }
        rules += length;
    }
    return true;
}
