#include "frontends/viewer/playback/event_store.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/viewer/playback/spill_buffer.h"

// A checkpoint is saved after this many events, or after CHECKPOINT_AUDIO_NS of sound, so that a
// seek never has to replay much.
enum { CHECKPOINT_EVENTS = 1 << 16, READ_AHEAD_BYTES = 64 << 20 };
#define CHECKPOINT_AUDIO_NS NS_PER_S
#define EFFECTS_NS (10 * NS_PER_S)

typedef struct {
    uint64_t time_ns;
    packed_position_t place;
} bookmark_t;

struct event_store {
    char path[PATH_MAX];

    // Only the thread that reads the input uses this group of fields.
    session_t *session;
    listener_t locker, diagnosis_listener, listener;
    traffic_listeners_t traffic_listeners;
    size_t unsaved_events;
    traffic_log_t traffic;

    pthread_mutex_t lock; // protects all the fields below
    pthread_cond_t wanted;
    bool has_thread, abandoned;
    uint64_t wanted_ns, read_offset;
    packed_position_t end;
    size_t bookmark_count;
    bookmark_t *bookmarks; // the time and the event position of each checkpoint
    spill_buffer_t events, checkpoints;
    // progress.findings is not filled in here; store_progress copies the findings from `diagnosis`
    reading_progress_t progress;
    light_survey_t survey;
    diagnosis_t *diagnosis;
};

static void fail_to_write(event_store_t *store) {
    store->progress.failed = !problem_set(
        &store->progress.problem,
        "is31sim: cannot store the input's events in the temporary folder: %s", strerror(errno));
}

static void mark(reading_progress_t *progress, uint64_t time_ns, uint8_t kind) {
    while (time_ns >= progress->mark_ns * MARK_COUNT) {
        for (size_t i = 0; i < MARK_COUNT; i++) {
            progress->marks[i] =
                2 * i < MARK_COUNT ? progress->marks[2 * i] | progress->marks[2 * i + 1] : 0;
        }
        progress->mark_ns *= 2;
    }
    progress->marks[time_ns / progress->mark_ns] |= kind;
}

static bool is_far_ahead(const event_store_t *store) {
    return store_is_pipe(store) && !store->abandoned && store->progress.end_ns > store->wanted_ns &&
           store->end.offset > store->read_offset + READ_AHEAD_BYTES;
}

// The window's thread reads the findings while the reading thread adds to them, so the diagnosis
// must run under the lock. These two callbacks belong to a listener that runs just before the
// diagnosis, and they take the lock. A listener that runs just after the diagnosis releases it.
static void lock_before_event(void *context, const sim_t *sim, const event_t *event) {
    (void)sim, (void)event;
    pthread_mutex_lock(&((event_store_t *)context)->lock);
}

static void lock_on_event(void *context, const sim_t *sim, const event_t *event,
                          const effect_t *effect) {
    (void)effect;
    lock_before_event(context, sim, event);
}

static void unlock_before_event(void *context, const sim_t *sim, const event_t *event) {
    (void)sim, (void)event;
    pthread_mutex_unlock(&((event_store_t *)context)->lock);
}

static void store_and_unlock(void *context, const sim_t *sim, const event_t *event,
                             const effect_t *effect) {
    (void)sim, (void)effect;
    event_store_t *store = context;
    packed_position_t end = store->end;
    uint8_t bytes[MAX_PACKED_SIZE];
    const size_t size = pack_event(&end, event, bytes);
    if (spill_add(&store->events, bytes, size)) {
        store->end = end;
        store->progress.end_ns = store->progress.length_ns = event->time_ns;
    } else {
        fail_to_write(store);
    }
    if (is_bus_event(event->kind)) {
        mark(&store->progress, event->time_ns, MARK_TRANSFER);
    }
    while (is_far_ahead(store)) {
        pthread_cond_wait(&store->wanted, &store->lock);
    }
    if (++store->unsaved_events == CHECKPOINT_EVENTS || event->kind == EVENT_AUDIO ||
        store->abandoned || store->progress.failed) {
        session_pause(store->session);
    }
    pthread_mutex_unlock(&store->lock);
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    (void)chip;
    event_store_t *store = context;
    pthread_mutex_lock(&store->lock);
    mark(&store->progress, sim->now_ns, level ? 0 : MARK_INTERRUPT);
    pthread_mutex_unlock(&store->lock);
}

static void save_checkpoint(event_store_t *store) {
    const sim_t *sim = session_sim(store->session);
    const diagnosis_t *diagnosis = store->traffic.diagnosis;
    store->progress.evidence = session_evidence(store->session);
    bookmark_t *more = realloc(store->bookmarks, (store->bookmark_count + 1) * sizeof *more);
    store->bookmarks = more != NULL ? more : store->bookmarks;
    if (more != NULL && spill_add(&store->checkpoints, sim, sim_size(sim->board)) &&
        spill_add(&store->checkpoints, &store->traffic, TRAFFIC_LOG_BYTES) &&
        spill_add(&store->checkpoints, diagnosis, diagnosis_size(diagnosis, sim->board))) {
        more[store->bookmark_count++] = (bookmark_t){sim->now_ns, store->end};
        store->unsaved_events = 0;
    } else {
        fail_to_write(store);
    }
}

// Returns the time at which the timeline should end, for an input that ends at `end_ns`.
static uint64_t length_with_effects(const sim_t *sim, uint64_t end_ns) {
    if (sim_is_animated(sim)) {
        return end_ns + EFFECTS_NS;
    }
    if (sim_audio_end(sim) > end_ns) {
        return sim_audio_end(sim);
    }
    return sim->due_ns != NEVER ? min_u64(sim->due_ns, end_ns + EFFECTS_NS) : end_ns;
}

// Concludes the diagnosis at the end of the input. Effects can go on after that, so the simulation
// then runs a little longer, to mark their interrupts on the timeline.
static void conclude(event_store_t *store) {
    sim_t *sim = session_sim(store->session);
    const uint64_t length_ns = length_with_effects(sim, store->progress.end_ns);
    pthread_mutex_lock(&store->lock);
    store->progress.evidence = session_evidence(store->session);
    diagnosis_conclude(store->diagnosis, sim, &store->progress.evidence, NULL);
    pthread_mutex_unlock(&store->lock);
    sim_advance_to(sim, length_ns);
    pthread_mutex_lock(&store->lock);
    store->progress.length_ns = sim->now_ns;
    store->progress.ended = true;
    pthread_mutex_unlock(&store->lock);
}

// Only the thread that calls this function sets `ended`, so it can read that flag without the lock.
bool store_read_part(event_store_t *store) {
    if (store->progress.ended) {
        return false;
    }
    const sim_t *sim = session_sim(store->session);
    const moment_t until = sim->now_ns < sim_audio_end(sim)
                               ? (moment_t){.ns = sim->now_ns + CHECKPOINT_AUDIO_NS}
                               : END_OF_INPUT;
    problem_t problem;
    uint64_t end_ns;
    const bool valid = session_run(store->session, until, &problem);
    const bool ended = session_ended(store->session, &end_ns) && sim->now_ns >= sim_audio_end(sim);
    pthread_mutex_lock(&store->lock);
    if (!valid) {
        store->progress.failed = true;
        store->progress.problem = problem;
    } else if (!store->progress.failed) {
        save_checkpoint(store);
    }
    const bool halted = store->progress.failed || store->abandoned;
    store->progress.ended = halted;
    pthread_mutex_unlock(&store->lock);
    if (ended && !halted) {
        conclude(store);
    }
    return !ended && !halted;
}

static void destroy(event_store_t *store) {
    session_close(store->session);
    spill_close(&store->events);
    spill_close(&store->checkpoints);
    free(store->bookmarks);
    free(store->diagnosis);
    free(store->traffic.diagnosis);
    pthread_cond_destroy(&store->wanted);
    pthread_mutex_destroy(&store->lock);
    free(store);
}

// The reading thread. It may be blocked on a pipe when the store is closed, so store_close does not
// wait for it. Whichever of the two finishes last frees the store.
static void *read_remaining_input(void *context) {
    event_store_t *store = context;
    while (store_read_part(store)) {
    }
    pthread_mutex_lock(&store->lock);
    const bool is_last = store->abandoned;
    store->has_thread = false;
    pthread_mutex_unlock(&store->lock);
    if (is_last) {
        destroy(store);
    }
    return NULL;
}

void store_close(event_store_t *store) {
    if (store == NULL) {
        return;
    }
    pthread_mutex_lock(&store->lock);
    const bool is_last = !store->has_thread;
    store->abandoned = true;
    pthread_cond_signal(&store->wanted);
    pthread_mutex_unlock(&store->lock);
    if (is_last) {
        destroy(store);
    }
}

static bool start_reading(event_store_t *store, problem_t *problem) {
    store->progress.mark_ns = NS_PER_US;
    store->diagnosis = diagnosis_new(true, &store->survey);
    store->traffic.diagnosis = diagnosis_new(true, NULL);
    if (store->diagnosis == NULL || store->traffic.diagnosis == NULL) {
        return problem_set(problem, "is31sim: out of memory");
    }
    sim_t *sim = session_sim(store->session);
    store->locker = (listener_t){
        .context = store, .on_event = lock_on_event, .before_event = lock_before_event};
    store->listener = (listener_t){.context = store,
                                   .on_event = store_and_unlock,
                                   .on_intb = on_intb,
                                   .before_event = unlock_before_event};
    traffic_log_follow(&store->traffic, sim, &store->traffic_listeners);
    sim_listen(sim, &store->locker);
    diagnosis_follow(store->diagnosis, sim, &store->diagnosis_listener);
    sim_listen(sim, &store->listener);
    save_checkpoint(store);
    if (!store->progress.failed && !store_is_pipe(store)) {
        store_read_part(store);
    }
    if (store->progress.failed) {
        *problem = store->progress.problem;
        return false;
    }
    return true;
}

bool store_read_in_background(event_store_t *store, problem_t *problem) {
    if (store->progress.ended) {
        return true;
    }
    pthread_t thread;
    store->has_thread = true;
    if (pthread_create(&thread, NULL, read_remaining_input, store) != 0) {
        store->has_thread = false;
        return problem_set(problem, "is31sim: cannot start a thread to read the input");
    }
    pthread_detach(thread);
    return true;
}

event_store_t *store_open(const session_settings_t *settings, problem_t *problem) {
    event_store_t *store = calloc(1, sizeof *store);
    if (store == NULL) {
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    pthread_mutex_init(&store->lock, NULL);
    pthread_cond_init(&store->wanted, NULL);
    snprintf(store->path, sizeof store->path, "%s", settings->path);
    session_settings_t own = *settings;
    own.path = store->path;
    if ((store->session = session_open(&own, problem)) == NULL || !start_reading(store, problem)) {
        destroy(store);
        return NULL;
    }
    return store;
}

const board_t *store_board(const event_store_t *store) {
    return session_board(store->session);
}

const char *store_name(const event_store_t *store) {
    return session_input(store->session)->name;
}

const char *store_board_source(const event_store_t *store) {
    const trace_info_t *input = session_input(store->session);
    const board_choice_t *choice = &session_settings(store->session)->board;
    return !board_is_chosen(choice) && input->declaration_count > 0 &&
                   input->declarations[0].is_board
               ? input->declarations[0].text
               : choice->name;
}

picture_times_t store_picture_times(const event_store_t *store) {
    return session_picture_times(store->session);
}

bool store_is_pipe(const event_store_t *store) {
    return session_input(store->session)->is_pipe;
}

void store_progress(event_store_t *store, reading_progress_t *progress) {
    pthread_mutex_lock(&store->lock);
    memcpy(progress, &store->progress, offsetof(reading_progress_t, findings));
    progress->finding_count = (size_t)min_u64(store->diagnosis->findings.count, LISTED_FINDINGS);
    memcpy(progress->findings, store->diagnosis->findings.items,
           progress->finding_count * sizeof(finding_t));
    pthread_mutex_unlock(&store->lock);
}

void store_set_wanted_time(event_store_t *store, uint64_t time_ns) {
    pthread_mutex_lock(&store->lock);
    store->wanted_ns = time_ns;
    pthread_cond_signal(&store->wanted);
    pthread_mutex_unlock(&store->lock);
}

bool store_restore(event_store_t *store, uint64_t time_ns, size_t lead, bool always,
                   packed_position_t *place, sim_t *sim, traffic_log_t *traffic) {
    pthread_mutex_lock(&store->lock);
    size_t index = store->bookmark_count - 1;
    while (store->bookmarks[index].time_ns > time_ns) {
        index--;
    }
    index -= lead < index ? lead : index;
    // On a short seek forwards, replaying the events is no slower than restoring a checkpoint. So
    // restore only if that skips at least one whole interval between checkpoints.
    const bool restores =
        always || (index > 0 && store->bookmarks[index - 1].time_ns > sim->now_ns);
    if (restores) {
        const size_t sim_bytes = sim_size(sim->board);
        const size_t diagnosis_bytes = diagnosis_size(traffic->diagnosis, sim->board);
        const uint64_t offset = index * (uint64_t)(sim_bytes + TRAFFIC_LOG_BYTES + diagnosis_bytes);
        spill_read(&store->checkpoints, offset + sim_bytes, traffic, TRAFFIC_LOG_BYTES);
        spill_read(&store->checkpoints, offset + sim_bytes + TRAFFIC_LOG_BYTES, traffic->diagnosis,
                   diagnosis_bytes);
        spill_read(&store->checkpoints, offset, sim, sim_bytes);
        sim->listeners = NULL;
        *place = store->bookmarks[index].place;
    }
    pthread_mutex_unlock(&store->lock);
    return restores;
}

size_t store_read(event_store_t *store, uint64_t offset, uint8_t *into, size_t room) {
    pthread_mutex_lock(&store->lock);
    const size_t count = spill_read(&store->events, offset, into, room);
    store->read_offset = offset;
    pthread_cond_signal(&store->wanted);
    pthread_mutex_unlock(&store->lock);
    return count;
}

// No lock is needed, because a sound clip's path is set before its event is stored, and never
// changes afterwards.
const char *store_clip_path(event_store_t *store, uint32_t clip) {
    return trace_clip_path(session_trace(store->session), clip);
}
