// The light survey examines all the settled pictures of a run, to find the worst headroom and the
// worst ghosts for `check` to report.
//
// Headroom is quick to compute, so it is checked for every picture. Ghosts take milliseconds per
// picture, which is too slow for a long animation. So each picture gets a quick estimate (see
// ghost_estimate.h), and each chip keeps only the few pictures with the highest estimates. Those
// are solved when the result is asked for. In a long run, the survey can therefore miss the
// brightest ghost.
#ifndef SIM_LIGHT_SURVEY_H
#define SIM_LIGHT_SURVEY_H

#include "sim/light/headroom.h"
#include "sim/sim.h"

// A dark LED that carries more than this current may be seen to glow in a dark room.
#define VISIBLE_GHOST_MA 1e-4

// The time and the input line at which the firmware finished drawing a picture.
typedef struct {
    uint64_t time_ns;
    uint32_t line;
} settled_at_t;

typedef struct {
    bool starved; // True if any LED was short of headroom. If not, the other fields are 0.
    uint16_t led;
    double share; // The fraction of its set current that the most starved LED got.
    settled_at_t at;
} worst_headroom_t;

// Describes the ghosts in one picture: the picture that has the brightest ghost of the run.
typedef struct {
    // The number of dark LEDs that glow visibly. If it is 0, so are `led`, `ma` and `at`.
    unsigned count;
    uint16_t led;
    double ma;
    settled_at_t at;
    // If some picture's ghosts could not be computed, the reason. unjudged_at locates the earliest
    // such picture.
    ghost_range_t range;
    settled_at_t unjudged_at;
} worst_ghosts_t;

typedef struct {
    worst_headroom_t headroom;
    worst_ghosts_t ghosts;
} worst_light_t;

// The limits on the pictures that are kept for the ghost simulation. The chips share KEPT_PICTURES
// equally, and each keeps at most MOST_KEPT_PER_CHIP.
enum { KEPT_PICTURES = 32, MOST_KEPT_PER_CHIP = 8 };

typedef struct {
    double estimate; // The estimated ghost current in mA, or 0 if this entry is unused.
    settled_at_t at;
    drive_t drive;
} kept_picture_t;

typedef struct {
    // Hashes of the chip's latest pictures, so that unchanged ones can be skipped.
    uint64_t picture_hashes[MAX_PICTURES];
    // A hash of the chip's drive_t without its duties, so of its currents, timings and faults. The
    // next two fields need recomputing only when this hash changes.
    uint64_t conditions_hash;
    bool may_starve;
    // For each row, the columns in which a fault diverts current from the LED. See sneak_paths_t.
    uint64_t sneak_columns[MAX_ROWS];
    worst_headroom_t headroom;
    // True if some picture that may have ghosts was dropped, because the chip's share of `kept` was
    // full.
    bool has_left_out;
} chip_survey_t;

// What has been collected over a whole run to find its worst headroom and ghosts. Initialise it to
// zeros. It contains no pointers, so it can be copied.
typedef struct {
    chip_survey_t chips[MAX_CHIPS];
    kept_picture_t kept[KEPT_PICTURES];
    droop_cache_t droop_cache;
} light_survey_t;

// Adds every picture that a chip can show with no more input. Call it when an update is complete,
// with `at` set to the end of that update.
void survey_add_pictures(light_survey_t *survey, const sim_t *sim, size_t chip, settled_at_t at);

// Returns a chip's worst headroom and ghosts so far. This runs the ghost simulation, so it may take
// some milliseconds.
worst_light_t survey_find_worst(const light_survey_t *survey, const board_t *board, size_t chip);

#endif
