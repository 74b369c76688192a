// The feed that reads an input through a session.
#include <limits.h>
#include <stdlib.h>

#include "frontends/viewer/playback/feed.h"

typedef struct {
    feed_t feed;
    session_t *session;
    char path[PATH_MAX];
} input_feed_t;

static bool play(feed_t *feed, uint64_t limit_ns, problem_t *problem) {
    return session_play_events(((input_feed_t *)feed)->session, limit_ns, problem);
}

static void pause_playing(feed_t *feed) {
    session_pause(((input_feed_t *)feed)->session);
}

static bool has_ended(const feed_t *feed) {
    uint64_t end_ns;
    return session_ended(feed->session, &end_ns);
}

static evidence_t evidence(const feed_t *feed) {
    return session_evidence(feed->session);
}

static void close_feed(feed_t *feed) {
    session_close(((input_feed_t *)feed)->session);
    free(feed);
}

feed_t *open_input_feed(const session_settings_t *settings, problem_t *problem) {
    input_feed_t *input = calloc(1, sizeof *input);
    if (input == NULL) {
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    session_settings_t own = *settings;
    if (settings->path != NULL) {
        snprintf(input->path, sizeof input->path, "%s", settings->path);
        own.path = input->path;
    }
    input->session = session_open(&own, problem);
    if (input->session == NULL) {
        free(input);
        return NULL;
    }
    input->feed = (feed_t){session_sim(input->session),
                           input->session,
                           session_input(input->session)->is_pipe,
                           play,
                           pause_playing,
                           has_ended,
                           evidence,
                           close_feed};
    return &input->feed;
}
