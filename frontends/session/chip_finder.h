// Puts guessed chips on a board, whenever they first speak.
#ifndef FRONTENDS_SESSION_CHIP_FINDER_H
#define FRONTENDS_SESSION_CHIP_FINDER_H

#include "frontends/session/read_ahead.h"

// It starts zeroed, but for chip_finder_init.
typedef struct {
    bool warm;
    bool is_open[BUS_ADDRESSES]; // a chip may yet be found there
    const char *remarks[MAX_CHIPS];
    guess_t guess;
} chip_finder_t;

void chip_finder_init(chip_finder_t *finder, bool warm);

// Reads ahead by so many events. A live writer is waited for only until it has shown a chip, and
// has then paused. False if memory is short.
bool chip_finder_read(chip_finder_t *finder, read_ahead_t *ahead, size_t events, bool live);

// Adds the chips that the traffic so far shows, after those that the board has.
void chip_finder_add(chip_finder_t *finder, const trace_t *trace, board_t *board);

// Whether a chip that is about to be added has gaps, so that an LED named later could overturn it.
bool chip_finder_doubts_part(const chip_finder_t *finder, const trace_t *trace);

// Goes through a file on its own, for the LEDs that it names.
void chip_finder_search_names(chip_finder_t *finder, const char *path, trace_options_t reading);

// For a board that cannot grow later: goes through a file on its own, to its end or only to its
// first chip. A fault in the file ends the search, and is left for the real run to report.
void chip_finder_search_file(chip_finder_t *finder, const char *path, trace_options_t reading,
                             bool to_the_end, board_t *board);

#endif
