#include "frontends/viewer/playback/event_store.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/session/board_choice.h"
#include "frontends/session/session.h"
#include "frontends/viewer/playback/spill_buffer.h"
#include "sim/diagnosis/audit.h"

// Between snapshots lie so many events, or so much sound: a few milliseconds of work.
enum { SNAPSHOT_EVENTS = 1 << 16, READ_AHEAD_BYTES = 64 << 20 };
#define SNAPSHOT_AUDIO_NS NS_PER_S
#define EFFECTS_NS (10 * NS_PER_S)

typedef struct {
    uint64_t time_ns;
    place_t place;
} bookmark_t;

struct reel {
    options_t options;
    char path[PATH_MAX];

    // The reading thread's own.
    session_t *session;
    listener_t listener;
    size_t unsaved_events;
    trail_t trail;

    pthread_mutex_t lock; // over all that follows
    pthread_cond_t wanted;
    bool has_thread, abandoned;
    uint64_t wanted_ns, read_offset;
    place_t end;
    size_t bookmark_count;
    bookmark_t *bookmarks; // one for each snapshot
    spool_t events, snapshots;
    survey_t survey; // but for its findings, which are the audit's
    audit_t audit;
};

static void fail_to_keep(reel_t *reel) {
    reel->survey.failed = !problem_set(
        &reel->survey.problem, "is31sim: the input cannot be kept in the temporary folder: %s",
        strerror(errno));
}

static void mark(survey_t *survey, uint64_t time_ns, uint8_t kind) {
    while (time_ns >= survey->mark_ns * MARK_COUNT) {
        for (size_t i = 0; i < MARK_COUNT; i++) {
            survey->marks[i] =
                2 * i < MARK_COUNT ? survey->marks[2 * i] | survey->marks[2 * i + 1] : 0;
        }
        survey->mark_ns *= 2;
    }
    survey->marks[time_ns / survey->mark_ns] |= kind;
}

static bool is_far_ahead(const reel_t *reel) {
    return reel_is_pipe(reel) && !reel->abandoned && reel->survey.end_ns > reel->wanted_ns &&
           reel->end.offset > reel->read_offset + READ_AHEAD_BYTES;
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    reel_t *reel = context;
    trail_observe(&reel->trail, sim, event, effect);
    place_t end = reel->end;
    uint8_t bytes[MAX_PACKED_SIZE];
    const size_t size = pack_event(&end, event, bytes);
    pthread_mutex_lock(&reel->lock);
    audit_event(&reel->audit, sim, event, effect);
    if (spool_add(&reel->events, bytes, size)) {
        reel->end = end;
        reel->survey.end_ns = reel->survey.length_ns = event->time_ns;
    } else {
        fail_to_keep(reel);
    }
    if (event->kind <= EVENT_STOP) {
        mark(&reel->survey, event->time_ns, MARK_TRANSFER);
    }
    while (is_far_ahead(reel)) {
        pthread_cond_wait(&reel->wanted, &reel->lock);
    }
    if (++reel->unsaved_events == SNAPSHOT_EVENTS || event->kind == EVENT_AUDIO ||
        reel->abandoned || reel->survey.failed) {
        session_pause(reel->session);
    }
    pthread_mutex_unlock(&reel->lock);
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    (void)chip;
    reel_t *reel = context;
    pthread_mutex_lock(&reel->lock);
    mark(&reel->survey, sim->now_ns, level ? 0 : MARK_INTERRUPT);
    pthread_mutex_unlock(&reel->lock);
}

static void on_settled(void *context, const sim_t *sim) {
    reel_t *reel = context;
    pthread_mutex_lock(&reel->lock);
    check_settled(&reel->audit.checker, sim);
    pthread_mutex_unlock(&reel->lock);
}

static void save_snapshot(reel_t *reel) {
    const sim_t *sim = session_sim(reel->session);
    bookmark_t *more = realloc(reel->bookmarks, (reel->bookmark_count + 1) * sizeof *more);
    reel->bookmarks = more != NULL ? more : reel->bookmarks;
    if (more != NULL && spool_add(&reel->snapshots, sim, sim_size(sim->board)) &&
        spool_add(&reel->snapshots, &reel->trail, trail_size(sim->board))) {
        more[reel->bookmark_count++] = (bookmark_t){sim->now_ns, reel->end};
        reel->unsaved_events = 0;
    } else {
        fail_to_keep(reel);
    }
}

// Runs on past the end, for the interrupts there.
static void conclude(reel_t *reel) {
    sim_t *sim = session_sim(reel->session);
    const uint64_t end_ns = reel->survey.end_ns;
    const uint64_t length_ns = sim_is_animated(sim)          ? end_ns + EFFECTS_NS
                               : sim_audio_end(sim) > end_ns ? sim_audio_end(sim)
                               : sim->due_ns != NEVER ? sooner(sim->due_ns, end_ns + EFFECTS_NS)
                                                      : end_ns;
    pthread_mutex_lock(&reel->lock);
    audit_end(&reel->audit, sim, &session_input(reel->session)->timing);
    pthread_mutex_unlock(&reel->lock);
    sim_advance_to(sim, length_ns);
    pthread_mutex_lock(&reel->lock);
    reel->survey.length_ns = sim->now_ns;
    reel->survey.ended = true;
    pthread_mutex_unlock(&reel->lock);
}

// Up to the next snapshot. False at the end.
static bool read_part(reel_t *reel) {
    const sim_t *sim = session_sim(reel->session);
    const moment_t until = sim->now_ns < sim_audio_end(sim)
                               ? (moment_t){.ns = sim->now_ns + SNAPSHOT_AUDIO_NS}
                               : END_OF_INPUT;
    problem_t problem;
    uint64_t end_ns;
    const bool valid = session_run(reel->session, until, &problem);
    const bool ended = session_ended(reel->session, &end_ns) && sim->now_ns >= sim_audio_end(sim);
    pthread_mutex_lock(&reel->lock);
    if (!valid) {
        reel->survey.failed = true;
        reel->survey.problem = problem;
    } else if (!reel->survey.failed) {
        save_snapshot(reel);
    }
    const bool halted = reel->survey.failed || reel->abandoned;
    reel->survey.ended = halted;
    pthread_mutex_unlock(&reel->lock);
    if (ended && !halted) {
        conclude(reel);
    }
    return !ended && !halted;
}

static void destroy(reel_t *reel) {
    session_close(reel->session);
    spool_close(&reel->events);
    spool_close(&reel->snapshots);
    free(reel->bookmarks);
    pthread_cond_destroy(&reel->wanted);
    pthread_mutex_destroy(&reel->lock);
    free(reel);
}

// The thread may be stuck on a pipe when the reel is closed, so whichever is last clears up.
static void *read_rest(void *context) {
    reel_t *reel = context;
    while (read_part(reel)) {
    }
    pthread_mutex_lock(&reel->lock);
    const bool is_last = reel->abandoned;
    reel->has_thread = false;
    pthread_mutex_unlock(&reel->lock);
    if (is_last) {
        destroy(reel);
    }
    return NULL;
}

void reel_close(reel_t *reel) {
    if (reel == NULL) {
        return;
    }
    pthread_mutex_lock(&reel->lock);
    const bool is_last = !reel->has_thread;
    reel->abandoned = true;
    pthread_cond_signal(&reel->wanted);
    pthread_mutex_unlock(&reel->lock);
    if (is_last) {
        destroy(reel);
    }
}

static bool start_reading(reel_t *reel, problem_t *problem) {
    reel->survey.mark_ns = NS_PER_US;
    reel->audit.checker.thorough = true;
    reel->audit.checker.recorded = !session_input(reel->session)->is_script;
    reel->listener = (listener_t){reel, on_event, on_intb, on_settled, NULL};
    sim_listen(session_sim(reel->session), &reel->listener);
    save_snapshot(reel);
    const bool more = !reel->survey.failed && (reel_is_pipe(reel) || read_part(reel));
    if (reel->survey.failed) {
        *problem = reel->survey.problem;
        return false;
    }
    pthread_t thread;
    reel->has_thread = more;
    if (more &&
        (pthread_create(&thread, NULL, read_rest, reel) != 0 || pthread_detach(thread) != 0)) {
        return problem_set(problem, "is31sim: cannot start a thread to read the input");
    }
    return true;
}

reel_t *reel_open(const options_t *options, const char *path, problem_t *problem) {
    reel_t *reel = calloc(1, sizeof *reel);
    if (reel == NULL) {
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    pthread_mutex_init(&reel->lock, NULL);
    pthread_cond_init(&reel->wanted, NULL);
    snprintf(reel->path, sizeof reel->path, "%s", path);
    reel->options = *options;
    reel->options.operands = (word_list_t){1, {reel->path}};
    if ((reel->session = session_open(&reel->options, problem)) == NULL ||
        !start_reading(reel, problem)) {
        destroy(reel);
        return NULL;
    }
    return reel;
}

const board_t *reel_board(const reel_t *reel) {
    return session_board(reel->session);
}

const char *reel_name(const reel_t *reel) {
    return session_input(reel->session)->name;
}

const char *reel_board_source(const reel_t *reel) {
    const trace_info_t *input = session_input(reel->session);
    const bool in_options = options_have_board(&reel->options);
    return !in_options && input->declaration_count > 0 && input->declarations[0].is_board
               ? input->declarations[0].text
               : reel->options.board;
}

bool reel_is_pipe(const reel_t *reel) {
    return session_input(reel->session)->is_pipe;
}

void reel_survey(reel_t *reel, survey_t *survey) {
    pthread_mutex_lock(&reel->lock);
    memcpy(survey, &reel->survey, offsetof(survey_t, findings));
    survey->finding_count = sooner(reel->audit.checker.count, LISTED_FINDINGS);
    memcpy(survey->findings, reel->audit.checker.findings,
           survey->finding_count * sizeof(finding_t));
    pthread_mutex_unlock(&reel->lock);
}

void reel_want(reel_t *reel, uint64_t time_ns) {
    pthread_mutex_lock(&reel->lock);
    reel->wanted_ns = time_ns;
    pthread_cond_signal(&reel->wanted);
    pthread_mutex_unlock(&reel->lock);
}

bool reel_restore(reel_t *reel, uint64_t time_ns, bool must, place_t *place, sim_t *sim,
                  trail_t *trail) {
    pthread_mutex_lock(&reel->lock);
    size_t index = reel->bookmark_count - 1;
    while (reel->bookmarks[index].time_ns > time_ns) {
        index--;
    }
    // The one that playing has just come to is not worth a restore, but any later one is.
    const bool restores = must || (index > 0 && reel->bookmarks[index - 1].time_ns > sim->now_ns);
    if (restores) {
        const size_t sim_bytes = sim_size(sim->board);
        const uint64_t offset = index * (uint64_t)(sim_bytes + trail_size(sim->board));
        spool_read(&reel->snapshots, offset + sim_bytes, trail, trail_size(sim->board));
        spool_read(&reel->snapshots, offset, sim, sim_bytes);
        sim->listeners = NULL;
        *place = reel->bookmarks[index].place;
    }
    pthread_mutex_unlock(&reel->lock);
    return restores;
}

size_t reel_read(reel_t *reel, uint64_t offset, uint8_t *into, size_t room) {
    pthread_mutex_lock(&reel->lock);
    const size_t count = spool_read(&reel->events, offset, into, room);
    reel->read_offset = offset;
    pthread_cond_signal(&reel->wanted);
    pthread_mutex_unlock(&reel->lock);
    return count;
}

// A clip's path is set before its event is, and then stays.
const char *reel_clip_path(reel_t *reel, uint32_t clip) {
    return trace_clip_path(session_trace(reel->session), clip);
}
