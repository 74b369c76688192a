#include "frontends/viewer/playback/lane_set.h"

#include <stdlib.h>
#include <string.h>

#include "base/phrase.h"
#include "sim/decode/register_words.h"
#include "sim/origin.h"

// A message gets a label if it is at least this many resolutions long.
enum { LABELLED_RESOLUTIONS = 3 };

lane_set_t *lane_set_new(size_t chip_count) {
    lane_set_t *set = calloc(1, sizeof *set + chip_count * sizeof set->chips[0]);
    if (set != NULL) {
        set->chip_count = chip_count;
    }
    return set;
}

void lane_set_copy(lane_set_t *set, const lane_set_t *source) {
    lane_copy(&set->messages, &set->window, &source->messages);
    lane_copy(&set->events, &set->window, &source->events);
    for (size_t i = 0; i < set->chip_count; i++) {
        chip_lanes_t *lanes = &set->chips[i];
        const chip_lanes_t *from = &source->chips[set->first_chip + i - source->first_chip];
        lane_copy(&lanes->sdb, &set->window, &from->sdb);
        lane_copy(&lanes->intb, &set->window, &from->intb);
        lane_copy(&lanes->scan, &set->window, &from->scan);
        for (size_t activity = 0; activity < MAX_ACTIVITIES; activity++) {
            lane_copy(&lanes->activities[activity], &set->window, &from->activities[activity]);
        }
    }
}

void lane_set_clear(lane_set_t *set) {
    set->messages.count = set->events.count = 0;
    for (chip_lanes_t *lanes = set->chips; lanes < set->chips + set->chip_count; lanes++) {
        lanes->sdb.count = lanes->intb.count = lanes->scan.count = 0;
        for (size_t activity = 0; activity < MAX_ACTIVITIES; activity++) {
            lanes->activities[activity].count = 0;
        }
    }
}

// Returns an empty label, or null if there is none to be had.
static char *new_label(label_store_t *labels) {
    if (labels == NULL || labels->count == MAX_LABELS) {
        return NULL;
    }
    labels->texts[labels->count][0] = '\0';
    return labels->texts[labels->count++];
}

// ---- What the chips do.

// Events at the same place share a mark, and its label lists them.
static void on_chip_event(void *context, const chip_event_t *event) {
    lane_recorder_t *recorder = context;
    label_store_t *labels = recorder->labels;
    lane_span_t *mark = lane_add_mark(&recorder->set->events, &recorder->set->window,
                                      (lane_span_t){event->time_ns, chip_event_title(event->kind),
                                                    .total = 1, LOOK_MARK, (uint8_t)event->kind});
    char *label = mark != NULL && mark->total == 1 ? new_label(labels) : NULL;
    if (label != NULL) {
        mark->text = label;
        mark->number = (uint16_t)labels->count; // one more than the label's index
    }
    if (mark != NULL && mark->number > 0) {
        label = labels->texts[mark->number - 1];
        text_append(label, LABEL_SIZE, "%s", mark->total > 1 ? "; " : "");
        if (recorder->has_several_chips) {
            text_append(label, LABEL_SIZE, "0x%02X: ", event->address);
        }
        text_append(label, LABEL_SIZE, "%s", event->text);
    }
}

static lane_span_t level_span(uint64_t time_ns, bool level) {
    return (lane_span_t){time_ns, .look = level ? LOOK_HIGH : LOOK_LOW};
}

static lane_span_t phase_span(uint64_t time_ns, const activity_t *activity, bool is_too_fast) {
    if (is_too_fast || activity->phase == NULL) {
        return (lane_span_t){time_ns, .look = is_too_fast ? LOOK_DENSE : LOOK_NONE};
    }
    return (lane_span_t){time_ns,         activity->phase, activity->loops_done,
                         activity->loops, LOOK_BOX,        activity->phase_number};
}

static void on_status(void *context, size_t chip, uint64_t time_ns, const chip_status_t *status) {
    lane_set_t *set = ((lane_recorder_t *)context)->set;
    if (chip < set->first_chip || chip >= set->first_chip + set->chip_count) {
        return;
    }
    chip_lanes_t *lanes = &set->chips[chip - set->first_chip];
    lane_add(&lanes->sdb, &set->window, level_span(time_ns, status->sdb));
    lane_add(&lanes->intb, &set->window, level_span(time_ns, status->intb));
    lane_add(&lanes->scan, &set->window,
             (lane_span_t){time_ns, .look = status->is_scanning ? LOOK_DENSE : LOOK_NONE});
    for (unsigned i = 0; i < status->activity_count; i++) {
        lane_add(&lanes->activities[i], &set->window,
                 phase_span(time_ns, &status->activities[i], status->is_too_fast[i]));
    }
}

static watch_sink_t sink_of(lane_recorder_t *recorder, const sim_t *sim) {
    recorder->has_several_chips = sim->board->chip_count > 1;
    return (watch_sink_t){recorder, on_chip_event, on_status, recorder->set->window.resolution_ns};
}

// ---- Messages.

static void on_entry(void *context, const entry_t *entry) {
    lane_recorder_t *recorder = context;
    char text[ENTRY_TEXT_SIZE];
    entry_text(entry, text);
    if (recorder->message_text[0] != '\0') {
        APPEND(recorder->message_text, "; ");
    } else if (recorder->has_several_chips || entry->count == 0) {
        APPEND(recorder->message_text, "0x%02X: ", entry->address);
    }
    APPEND(recorder->message_text, "%s%s", entry->read ? "read " : "", text);
    if (entry->ignored != NULL) {
        APPEND(recorder->message_text, " [ignored: %s]", entry->ignored);
    }
}

void recorder_end_message(lane_recorder_t *recorder, uint64_t time_ns) {
    lane_set_t *set = recorder->set;
    lane_span_t *message = &recorder->message;
    if (!recorder->is_in_message) {
        return;
    }
    recorder->is_in_message = false;
    if (recorder->labels_messages) {
        transcript_end(&recorder->transcript, recorder);
        const bool is_readable =
            time_ns >= set->window.from_ns && message->start_ns <= set->window.to_ns &&
            (time_ns - message->start_ns) / LABELLED_RESOLUTIONS >= set->window.resolution_ns;
        char *label = is_readable ? new_label(recorder->labels) : NULL;
        message->text = label != NULL ? memcpy(label, recorder->message_text, LABEL_SIZE) : NULL;
        recorder->message_text[0] = '\0';
    }
    lane_add(&set->messages, &set->window, *message);
    lane_add(&set->messages, &set->window, (lane_span_t){time_ns, .look = LOOK_NONE});
}

// Each message gets another number, so that two in a row stay two boxes.
static void begin_message(lane_recorder_t *recorder, const event_t *event, const effect_t *effect) {
    uint8_t shade = event->byte.value & 1 ? SHADE_READ : SHADE_WRITE;
    if (!effect->ack || event->byte.ack == ACK_REFUSED) {
        shade = SHADE_IGNORED;
    } else if (is_edit_line(event->line)) {
        shade = SHADE_EDIT;
    }
    recorder_end_message(recorder, event->byte.start_ns);
    recorder->message = (lane_span_t){event->byte.start_ns, .look = LOOK_BOX, .shade = shade,
                                      .number = (uint16_t)(recorder->message.number + 1)};
    recorder->is_in_message = true;
}

// ---- Following the sim.

void recorder_before(lane_recorder_t *recorder, const sim_t *sim, const event_t *event) {
    const watch_sink_t sink = sink_of(recorder, sim);
    chip_watch_before(&recorder->watch, &sink, sim, event);
}

void recorder_after(lane_recorder_t *recorder, const sim_t *sim, const event_t *event,
                    const effect_t *effect) {
    if (event->kind == EVENT_ADDRESS) {
        begin_message(recorder, event, effect);
    } else if (event->kind == EVENT_STOP) {
        recorder_end_message(recorder, event->time_ns);
    } else if (effect->access.outcome != ACCESS_STORED && why_ignored(&effect->access) != NULL) {
        recorder->message.shade = SHADE_IGNORED;
    }
    if (recorder->labels_messages && recorder->is_in_message) {
        recorder->transcript.on_entry = on_entry;
        transcript_observe(&recorder->transcript, recorder, sim, event, effect);
    }
    const watch_sink_t sink = sink_of(recorder, sim);
    chip_watch_after(&recorder->watch, &sink, sim, event, effect);
}

void recorder_until(lane_recorder_t *recorder, const sim_t *sim, uint64_t time_ns) {
    const watch_sink_t sink = sink_of(recorder, sim);
    chip_watch_until(&recorder->watch, &sink, sim, time_ns);
}
