#include "frontends/viewer/playback/traffic_log.h"

static void on_entry(void *context, const entry_t *entry) {
    traffic_log_t *traffic = context;
    traffic->recent[traffic->entry_count++ % RECENT_ENTRIES] = *entry;
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    (void)sim;
    traffic_log_t *traffic = context;
    traffic->input_events += !is_edit_line(event->line);
    if (effect->access.reg >= FIRST_COMMON && effect->access.outcome == ACCESS_STORED) {
        traffic->common_writes[effect->chip][effect->access.reg - FIRST_COMMON] =
            (common_write_t){origin_of(event), effect->access.value};
    }
    if (event->kind == EVENT_ADDRESS && !event->byte.repeated) {
        traffic->start_ns = event->byte.start_ns;
    }
    if (is_bus_event(event->kind)) {
        traffic->is_in_transfer = event->kind != EVENT_STOP;
    }
    if (event->kind == EVENT_STOP && event->time_ns != traffic->stop_ns[0]) {
        traffic->stop_ns[1] = traffic->stop_ns[0];
        traffic->stop_ns[0] = event->time_ns;
    }
}

void traffic_log_follow(traffic_log_t *traffic, sim_t *sim, traffic_listeners_t *listeners) {
    listeners->log = (listener_t){.context = traffic, .on_event = on_event};
    listeners->commentator = (commentator_t){&traffic->commentary, on_entry, .context = traffic};
    sim_listen(sim, &listeners->log);
    commentator_follow(&listeners->commentator, sim);
    diagnosis_follow(traffic->diagnosis, sim, &listeners->diagnosis);
}
