// An *activity* is one of the state machines that a chip runs by itself, such as an auto breath
// mode or a movie. Each family describes its own, so that other code can follow them through time
// without knowing the family.
#ifndef SIM_DECODE_ACTIVITY_H
#define SIM_DECODE_ACTIVITY_H

#include "sim/family.h"

enum { MAX_ACTIVITIES = 3 };

// All the times are in ticks from now, supposing that the chip gets no input and stays awake. A
// time is NEVER if that thing will not happen.
struct activity {
    const char *name;     // such as "ABM-1"
    const char *phase;    // such as "T1" or "frame 3", or null while the activity is switched off
    uint8_t phase_number; // tells the phases apart, so that each can be drawn in its own colour
    uint16_t loops_done, loops; // `loops` is 0 if the activity does not count its loops
    bool has_ended;             // it has played all its loops
    uint64_t to_next_phase, to_loop_end, to_end;
    uint64_t loop_ticks; // the length of one loop, if `to_loop_end` is not NEVER
    // The mean length of a phase, if `to_next_phase` is not NEVER. It is NEVER itself if only a few
    // more phases will follow.
    uint64_t phase_ticks;
    const char *subject; // what to call the activity in a sentence, if not by its name
};

static inline activity_t idle_activity(const char *name) {
    return (activity_t){name, .to_next_phase = NEVER, .to_loop_end = NEVER, .to_end = NEVER};
}

// Describes a chip's activities, and returns their number, which is the same for all time.
static inline unsigned chip_activities(const chip_t *chip, activity_t activities[MAX_ACTIVITIES]) {
    const sim_family_t *family = chip_sim_family(chip);
    return family->activities != NULL ? family->activities(chip, activities) : 0;
}

#endif
