// The worst headroom and the worst ghosts among all the settled pictures of a run.
#ifndef SIM_LIGHT_SURVEY_H
#define SIM_LIGHT_SURVEY_H

#include "sim/light/headroom.h"
#include "sim/sim.h"

// A dark LED with more than this may be seen to glow in a dark room.
#define VISIBLE_GHOST_MA 1e-4

// When a picture settled.
typedef struct {
    uint64_t time_ns;
    uint32_t line;
} settled_at_t;

typedef struct {
    bool starved; // if not, the rest is 0
    uint16_t led;
    double share; // of its set current
    settled_at_t at;
} worst_headroom_t;

// The worst picture is the one with the brightest ghost.
typedef struct {
    unsigned count; // of dark LEDs that glow visibly; with none, `led`, `ma` and `at` are 0
    uint16_t led;
    double ma;
    settled_at_t at;
    ghost_range_t range; // of a picture that could not be judged, if there was one
    settled_at_t unjudged_at;
} worst_ghosts_t;

typedef struct {
    worst_headroom_t headroom;
    worst_ghosts_t ghosts;
} worst_light_t;

// Ghosts take milliseconds a picture. So each chip keeps the pictures that an estimate ranks worst,
// as many as its share of these, and no others are solved.
enum { KEPT_PICTURES = 32, MOST_KEPT_PER_CHIP = 8 };

typedef struct {
    double estimate; // 0: the place is free
    settled_at_t at;
    drive_t drive;
} kept_picture_t;

typedef struct {
    uint64_t picture_hashes[MAX_PICTURES]; // of those that it last showed
    uint64_t conditions_hash;              // of all but the duties, for which the next two hold
    bool may_starve;
    uint64_t crossed[MAX_ROWS]; // as in sneak_paths_t
    worst_headroom_t headroom;
    bool has_left_out; // it has shown more pictures with ghosts than it keeps
} chip_survey_t;

// A plain value that starts zeroed.
typedef struct {
    chip_survey_t chips[MAX_CHIPS];
    kept_picture_t kept[KEPT_PICTURES];
    sag_memo_t sags;
} survey_t;

// Takes in every picture that a chip can now show by itself. `at` is where its update ended.
void survey_settled(survey_t *survey, const sim_t *sim, size_t chip, settled_at_t at);

// The worst so far. This is where ghosts are worked out, so it may take some milliseconds.
worst_light_t survey_worst(const survey_t *survey, const board_t *board, size_t chip);

#endif
