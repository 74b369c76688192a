// The lanes that can be recorded only for a short time: the bytes and wires of the bus, and one
// chip's rows and matrix pins, clock by clock.
#ifndef FRONTENDS_VIEWER_PLAYBACK_CLOSE_UP_H
#define FRONTENDS_VIEWER_PLAYBACK_CLOSE_UP_H

#include "frontends/viewer/playback/lane.h"
#include "sim/decode/bus_wires.h"

// The shades of a byte's box, and of a box in the lane of rows.
enum { SHADE_ACKNOWLEDGED, SHADE_ADDRESS, SHADE_REFUSED };
enum { SHADE_ROW, SHADE_BLANKING };

typedef struct {
    bool has_wires, has_pins; // which of the two groups of lanes are recorded
    lane_t bytes;             // a box for each byte, whose value is its `number`
    lane_t scl, sda;
    lane_t rows; // a box for each row, with its `number` from 1, and one for each blanking time
    lane_t pins[MAX_PINS]; // in the order of part_list_pins

    // The state of the recording.
    lane_window_t window;
    size_t chip;
    bus_drawing_t bus;
    uint64_t last_event_ns;
    uint64_t scanned_ns, tick_start_ns; // how far the pins are recorded, and when that tick began
} close_up_t;

// Starts recording from the sim's present state. Each group of lanes is left out if it would be too
// fine to see at the window's resolution.
void close_up_begin(close_up_t *close_up, const lane_window_t *window, const sim_t *sim,
                    size_t chip);

// Records the pins up to a time. Call it before the sim goes there.
void close_up_until(close_up_t *close_up, sim_t *sim, uint64_t time_ns);

// Call this from a listener, for each event.
void close_up_add_event(close_up_t *close_up, const event_t *event, const effect_t *effect);

#endif
