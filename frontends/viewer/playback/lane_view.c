#include "frontends/viewer/playback/lane_view.h"

#include <stdlib.h>

// The most intervals between checkpoints that are played for one view.
enum { MOST_CHECKPOINTS = 8 };

// Messages are decoded at resolutions up to this one. At a coarser one, no label would fit.
#define COARSEST_LABELS_NS NS_PER_MS

// The recording reaches at least this far beyond each side of the window. That is enough for a
// whole burst of duties or pulse of INTB to be measured when only a part of it is on the screen.
#define LEAST_MARGIN_NS (30 * NS_PER_MS)

lane_view_t *lane_view_new(const board_t *board) {
    lane_view_t *view = calloc(1, sizeof *view);
    if (view == NULL || (view->set = lane_set_new(board->chip_count > 0)) == NULL) {
        free(view);
        return NULL;
    }
    return view;
}

void lane_view_free(lane_view_t *view) {
    if (view != NULL) {
        free(view->set);
        free(view);
    }
}

static void before_event(void *context, const sim_t *sim, const event_t *event) {
    recorder_before(&((lane_view_t *)context)->recorder, sim, event);
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    lane_view_t *view = context;
    recorder_after(&view->recorder, sim, event, effect);
    close_up_add_event(&view->close_up, event, effect);
}

static void record_by_playing(lane_view_t *view, event_store_t *store, event_player_t *scout) {
    const lane_window_t *window = &view->request.window;
    const uint64_t lead_ns = view->recorded_from_ns;
    event_t event;
    // The events at the very start of the recording are recorded too, as are those at time 0.
    player_restore(scout, store, lead_ns > 0 ? store_checkpoint_at(store, lead_ns - 1) : 0, NULL);
    while (lead_ns > 0 && player_play(scout, lead_ns - 1, &event)) {
    }
    sim_advance_to(&scout->sim, lead_ns);
    sim_catch_up(&scout->sim);

    listener_t listener = {.context = view, .on_event = on_event, .before_event = before_event};
    sim_listen(&scout->sim, &listener);
    view->recorder = (lane_recorder_t){
        view->set, &view->labels, .labels_messages = window->resolution_ns <= COARSEST_LABELS_NS};
    close_up_begin(&view->close_up, window, &scout->sim, view->request.chip);
    recorder_until(&view->recorder, &scout->sim, lead_ns);
    while (player_peek(scout, &event) && event.time_ns <= view->recorded_to_ns) {
        close_up_until(&view->close_up, &scout->sim, event.time_ns);
        player_skip(scout);
        player_apply(scout, &event);
    }
    recorder_end_message(&view->recorder, scout->sim.now_ns);
    close_up_until(&view->close_up, &scout->sim, view->recorded_to_ns);
    recorder_until(&view->recorder, &scout->sim, view->recorded_to_ns);
    scout->sim.listeners = NULL;
}

void lane_view_record(lane_view_t *view, event_store_t *store, event_player_t *scout,
                      const lane_request_t *request) {
    const lane_window_t *window = &request->window;
    const uint64_t quarter_ns = (window->to_ns - window->from_ns) / 4;
    const uint64_t margin_ns = quarter_ns > LEAST_MARGIN_NS ? quarter_ns : LEAST_MARGIN_NS;
    view->request = *request;
    view->recorded_to_ns = min_u64(window->to_ns + margin_ns, request->known_ns);
    view->recorded_from_ns =
        min_u64(window->from_ns - min_u64(window->from_ns, margin_ns), view->recorded_to_ns);
    view->labels.count = 0;
    view->set->window = *window;
    view->set->first_chip = request->chip;
    lane_set_clear(view->set);

    const size_t checkpoints = store_checkpoint_at(store, view->recorded_to_ns) -
                               store_checkpoint_at(store, view->recorded_from_ns);
    // While the input is still arriving, the view is recorded again and again, so the store's lanes
    // are used whenever they are fine enough.
    const bool may_be_coarse = request->known_ns != NEVER && checkpoints > 1 &&
                               store_lane_resolution_ns(store) <= window->resolution_ns;
    if (checkpoints <= MOST_CHECKPOINTS && !may_be_coarse) {
        record_by_playing(view, store, scout);
        return;
    }
    view->close_up.has_wires = view->close_up.has_pins = false;
    view->recorded_from_ns = 0;
    view->recorded_to_ns = min_u64(store_copy_lanes(store, view->set), request->known_ns);
}
