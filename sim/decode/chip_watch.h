// Watches a sim's chips, and reports their events (chip_events.h) at their exact times.
//
// A sim runs its chips lazily, and so never sees most of those moments. The watch works out when
// each chip's next one is due. If the sim is about to pass it, the watch runs a copy of the chip up
// to it, and compares the copy's state with the state that it saw last.
#ifndef SIM_DECODE_CHIP_WATCH_H
#define SIM_DECODE_CHIP_WATCH_H

#include "sim/decode/chip_events.h"
#include "sim/sim.h"

// What a chip is doing from one moment on.
typedef struct {
    bool sdb, intb;
    bool is_scanning, is_detecting;
    unsigned activity_count;
    activity_t activities[MAX_ACTIVITIES];
    // For each activity, true if its phases are too short for the sink's resolution. They are then
    // not followed.
    bool is_too_fast[MAX_ACTIVITIES];
} chip_status_t;

// Where a watch sends what it sees.
typedef struct {
    void *context;
    void (*on_event)(void *context, const chip_event_t *event);
    // If this is not null, it is called whenever a chip's status may have changed, including at
    // each change of an activity's phase.
    void (*on_status)(void *context, size_t chip, uint64_t time_ns, const chip_status_t *status);
    // With `on_status`, the shortest time that the sink can show. It bounds the watch's work.
    uint64_t resolution_ns;
} watch_sink_t;

typedef struct {
    chip_status_t status;
    uint64_t due_ns;  // when the chip must be looked at next
    uint64_t fell_ns; // when INTB last fell, or NEVER if the watch did not see that
    // For each activity, the next end of a loop to report, and how many loops that stands for.
    uint64_t loop_end_ns[MAX_ACTIVITIES], loops_ending[MAX_ACTIVITIES];
    bool has_new_modes; // the current message has assigned LEDs to effects
} watched_chip_t;

// A zeroed watch is ready, and starts from the state that the sim is in when it is first called. It
// has no pointers into the sim, so it can be saved with a copy of the sim.
typedef struct {
    size_t chip_count;
    uint64_t due_ns;
    char reset_text[CHIP_EVENT_TEXT_SIZE]; // what the reset that is about to happen will clear
    watched_chip_t chips[MAX_CHIPS];
} chip_watch_t;

// Reports all that happens up to a time. Call it before advancing the sim to that time with no
// event.
void chip_watch_until(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                      uint64_t time_ns);

// Call these from a listener's `before_event` and `on_event`.
void chip_watch_before(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                       const event_t *event);
void chip_watch_after(chip_watch_t *watch, const watch_sink_t *sink, const sim_t *sim,
                      const event_t *event, const effect_t *effect);

#endif
