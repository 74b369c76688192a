// One of the user's edits, and how it is played into a sim.
//
// An edit says what the user meant, and not which bytes that took when they made it. The user may
// later change the run before it, so that the chip has another page selected, or other bits set. So
// the page selections, and the bits that are to stay as they are, are filled in each time that it
// is played.
#ifndef FRONTENDS_VIEWER_PLAYBACK_EDIT_H
#define FRONTENDS_VIEWER_PLAYBACK_EDIT_H

#include "sim/origin.h"
#include "sim/sim.h"

enum { ANY_PAGE = -1 };

typedef struct {
    event_t event;     // Its times count from the end of the step before.
    int page;          // For an address: the page that must be selected first, or ANY_PAGE.
    uint8_t kept_bits; // For a write: the bits that keep the value that they have in the register.
} edit_step_t;

typedef struct {
    uint32_t number;       // counts from 1, in the order in which the user made the edits
    uint64_t after_events; // how many of the input's own events come before the edit
    uint64_t time_ns;      // The edit is played later than this if the bus is still busy.
    bool is_verbatim;     // The user means exactly these lines, with any change of page or pointer.
    bool restores_paging; // Each chip's selected page and lock are put back for the traffic after
                          // it.
    size_t step_count;
    edit_step_t *steps;
} edit_t;

// Plays an edit at its time, or as soon after it as the sim allows.
void edit_play(const edit_t *edit, sim_t *sim);

// Sets a chip's register pointer, in a transfer that counts as part of an edit.
void edit_set_pointer(uint32_t number, sim_t *sim, uint8_t address, uint8_t pointer);

// Returns when an event begins. For an address, that is the time of its START.
static inline uint64_t event_start_ns(const event_t *event) {
    return event->kind == EVENT_ADDRESS ? event->byte.start_ns : event->time_ns;
}

// Moves an event later, together with its START if it has one.
static inline void delay_event(event_t *event, uint64_t by_ns) {
    event->time_ns += by_ns;
    if (event->kind == EVENT_ADDRESS) {
        event->byte.start_ns += by_ns;
    }
}

#endif
