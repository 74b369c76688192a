// A *feed* plays events into a sim, for an event store to keep. There are two kinds: one reads an
// input (input_feed.c), and the other plays a stored input again with the user's edits
// (edited_feed.c).
#ifndef FRONTENDS_VIEWER_PLAYBACK_FEED_H
#define FRONTENDS_VIEWER_PLAYBACK_FEED_H

#include "frontends/common/session/session.h"
#include "frontends/viewer/playback/edit_list.h"

typedef struct event_store event_store_t;
typedef struct feed feed_t;

struct feed {
    sim_t *sim;
    // The input, for facts that are fixed once it is open. An edited feed shares its original's.
    const session_t *session;
    bool may_never_end; // true if the events come from a pipe

    // Plays the events up to `limit_ns`, or until `pause` is called from a listener. It does not
    // advance the sim past the last of them. Returns false if the input has an error.
    bool (*play)(feed_t *feed, uint64_t limit_ns, problem_t *problem);
    void (*pause)(feed_t *feed);
    bool (*has_ended)(const feed_t *feed);
    evidence_t (*evidence)(const feed_t *feed);
    void (*close)(feed_t *feed);
};

// Both return null on failure, and keep their own copies of their arguments. `original` must have
// been read to its end, and is kept open until the feed is closed.
feed_t *open_input_feed(const session_settings_t *settings, problem_t *problem);
feed_t *open_edited_feed(event_store_t *original, const edit_list_t *edits, problem_t *problem);

#endif
