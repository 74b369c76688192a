// A transcript of everything that happens on a board, in order: the traffic, the chips' own events,
// and changes of pins, faults and power. `decode` and the window's Bus panel print it.
#ifndef SIM_DECODE_COMMENTARY_H
#define SIM_DECODE_COMMENTARY_H

#include "sim/decode/chip_watch.h"
#include "sim/decode/transcript.h"

// The state of a commentary, which starts zeroed. It can be saved with a copy of the sim.
typedef struct {
    transcript_t transcript;
    chip_watch_t watch;
} commentary_t;

// Connects a commentary to a sim, and to the function that receives its entries.
typedef struct {
    commentary_t *commentary;
    void (*on_entry)(void *context, const entry_t *entry);
    void *context;
    listener_t listener;
} commentator_t;

// Adds the commentator's listener to the sim. The first three members must be set.
void commentator_follow(commentator_t *commentator, sim_t *sim);

// Reports what the chips do up to a time. Call it before advancing the sim with no event.
void commentator_catch_up(commentator_t *commentator, const sim_t *sim, uint64_t time_ns);

// Emits the entry that is still being built. Call it at the end of the input.
void commentator_end(commentator_t *commentator);

#endif
