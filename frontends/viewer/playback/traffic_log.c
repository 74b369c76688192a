#include "frontends/viewer/playback/traffic_log.h"

static void on_entry(void *context, const entry_t *entry) {
    traffic_log_t *traffic = context;
    traffic->recent[traffic->entry_count++ % RECENT_ENTRIES] = *entry;
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    traffic_log_t *traffic = context;
    traffic->transcript.on_entry = on_entry;
    transcript_observe(&traffic->transcript, traffic, sim, event, effect);
    if (event->kind == EVENT_STOP && event->time_ns != traffic->stop_ns[0]) {
        traffic->stop_ns[1] = traffic->stop_ns[0];
        traffic->stop_ns[0] = event->time_ns;
    } else if (event->kind == EVENT_AUDIO) {
        traffic->clip = event->clip;
    }
}

void traffic_log_follow(traffic_log_t *traffic, sim_t *sim, traffic_listeners_t *listeners) {
    listeners->log = (listener_t){.context = traffic, .on_event = on_event};
    sim_listen(sim, &listeners->log);
    diagnosis_follow(traffic->diagnosis, sim, &listeners->diagnosis);
}
