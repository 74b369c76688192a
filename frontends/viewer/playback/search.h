// Finds the next or the previous moment at which a chip has an event, or a register is written.
#ifndef FRONTENDS_VIEWER_PLAYBACK_SEARCH_H
#define FRONTENDS_VIEWER_PLAYBACK_SEARCH_H

#include "frontends/viewer/playback/event_player.h"

typedef enum { SEARCH_EVENT, SEARCH_REGISTER, SEARCH_PIXEL } search_kind_t;

typedef struct {
    search_kind_t kind;
    bool is_forwards;
    uint64_t from_ns; // What happens at exactly this time is not found.
    // For SEARCH_REGISTER, the chip and its register.
    size_t chip;
    uint8_t page, reg;
    // For SEARCH_PIXEL, a write to any register of any of this pixel's LEDs is found.
    const pixel_t *pixel;
} search_t;

typedef struct {
    uint64_t time_ns;           // NEVER if nothing was found
    char text[ENTRY_TEXT_SIZE]; // what happened then
} search_result_t;

// Searches the part of the input that the store has read, by playing it with `scout`. `known_ns` is
// the time of the last event read, or NEVER if the input has ended.
search_result_t search_store(event_store_t *store, event_player_t *scout, const search_t *search,
                             uint64_t known_ns);

#endif
