#include "frontends/viewer/playback/traffic_log.h"

size_t trail_size(const board_t *board) {
    return offsetof(trail_t, history) + history_size(board);
}

static void on_entry(void *context, const entry_t *entry) {
    trail_t *trail = context;
    trail->recent[trail->entry_count++ % RECENT_ENTRIES] = *entry;
}

void trail_observe(trail_t *trail, const sim_t *sim, const event_t *event, const effect_t *effect) {
    trail->transcript.on_entry = on_entry;
    transcript_observe(&trail->transcript, trail, sim, event, effect);
    history_observe(&trail->history, sim, event, effect);
    if (event->kind == EVENT_STOP && event->time_ns != trail->stop_ns[0]) {
        trail->stop_ns[1] = trail->stop_ns[0];
        trail->stop_ns[0] = event->time_ns;
    } else if (event->kind == EVENT_AUDIO) {
        trail->clip = event->clip;
    }
}
