#include "sim/decode/commentary.h"

#include "base/phrase.h"

static void insert(const commentator_t *commentator, const entry_t *entry) {
    transcript_insert(&commentator->commentary->transcript, commentator->context, entry);
}

static void on_chip_event(void *context, const chip_event_t *event) {
    entry_t entry = {ENTRY_CHIP_EVENT, event->kind, event->time_ns, event->time_ns,
                     .address = event->address};
    APPEND(entry.text, "%s", event->text);
    insert(context, &entry);
}

static void describe_pin(const pin_event_t *pin, char text[ENTRY_TEXT_SIZE]) {
    text_append(text, ENTRY_TEXT_SIZE, "%s", pin->pin == PIN_SDB ? "SDB" : "IICRST");
    if (pin->address != ANY_CHIP) {
        text_append(text, ENTRY_TEXT_SIZE, " of 0x%02X", pin->address);
    }
    text_append(text, ENTRY_TEXT_SIZE, " was driven %s", pin->level ? "high" : "low");
}

static void insert_statement(const commentator_t *commentator, const event_t *event) {
    static const char *const FAULTS[] = {[FAULT_NONE] = "was mended",
                                         [FAULT_OPEN] = "became open",
                                         [FAULT_SHORT] = "became shorted"};
    entry_t entry = {ENTRY_STATEMENT, .time_ns = event->time_ns, .end_ns = event->time_ns,
                     .line = event->line};
    if (event->kind == EVENT_POWER_CYCLE) {
        APPEND(entry.text, "the power was cycled");
    } else if (event->kind == EVENT_FAULT) {
        APPEND(entry.text, "%s %s", event->fault.led, FAULTS[event->fault.fault]);
    } else if (event->kind == EVENT_PIN && event->pin.pin != PIN_INTB) {
        describe_pin(&event->pin, entry.text);
    } else {
        return;
    }
    insert(commentator, &entry);
}

static watch_sink_t sink_of(commentator_t *commentator) {
    return (watch_sink_t){.context = commentator, .on_event = on_chip_event};
}

static void before_event(void *context, const sim_t *sim, const event_t *event) {
    commentator_t *commentator = context;
    const watch_sink_t sink = sink_of(commentator);
    chip_watch_before(&commentator->commentary->watch, &sink, sim, event);
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    commentator_t *commentator = context;
    const watch_sink_t sink = sink_of(commentator);
    transcript_observe(&commentator->commentary->transcript, commentator->context, sim, event,
                       effect);
    if (is_off_bus_event(event->kind)) {
        insert_statement(commentator, event);
    }
    chip_watch_after(&commentator->commentary->watch, &sink, sim, event, effect);
}

void commentator_follow(commentator_t *commentator, sim_t *sim) {
    commentator->commentary->transcript.on_entry = commentator->on_entry;
    commentator->listener =
        (listener_t){.context = commentator, .on_event = on_event, .before_event = before_event};
    sim_listen(sim, &commentator->listener);
}

void commentator_catch_up(commentator_t *commentator, const sim_t *sim, uint64_t time_ns) {
    const watch_sink_t sink = sink_of(commentator);
    chip_watch_until(&commentator->commentary->watch, &sink, sim, time_ns);
}

void commentator_end(commentator_t *commentator) {
    transcript_end(&commentator->commentary->transcript, commentator->context);
}
