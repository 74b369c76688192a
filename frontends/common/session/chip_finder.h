// Works out which chips are on the bus when neither the user nor the input has named them. It shows
// the input's traffic to the guessing code in sim/guess/, and adds each chip that is recognised to
// the board.
#ifndef FRONTENDS_COMMON_SESSION_CHIP_FINDER_H
#define FRONTENDS_COMMON_SESSION_CHIP_FINDER_H

#include "frontends/common/session/read_ahead.h"

// To start, zero this struct and call chip_finder_init.
typedef struct {
    bool warm;
    bool is_open[BUS_ADDRESSES]; // For each address, true if a chip could still be found there.
    const char *remarks[MAX_CHIPS];
    guess_t guess;
} chip_finder_t;

void chip_finder_init(chip_finder_t *finder, bool warm);

// Reads ahead until `events` events are buffered, and passes them to the code that guesses the
// chips. If the input is `live`, it stops sooner, once a chip has been recognised and the sender
// has paused. Returns false if memory runs out.
bool chip_finder_read(chip_finder_t *finder, read_ahead_t *ahead, size_t events, bool live);

// Appends to the board any new chips that have been recognised in the traffic so far.
void chip_finder_add(chip_finder_t *finder, const trace_t *trace, board_t *board);

// Returns true if a guessed part lacks some columns of its family's matrix, as the 3736 does. The
// guess could then be disproved later in the input, by a line that names an LED in such a column.
bool chip_finder_part_is_uncertain(const chip_finder_t *finder, const trace_t *trace);

// Reads the whole file separately from the run, to collect the LED names in it as evidence for the
// guess.
void chip_finder_search_names(chip_finder_t *finder, const char *path, trace_options_t reading);

// Reads the file separately from the run, and adds its chips to a board that cannot gain chips
// later. It reads to the end if `to_the_end` is true, and otherwise until it finds a chip. An error
// in the file ends the search silently, because the run itself will report it.
void chip_finder_search_file(chip_finder_t *finder, const char *path, trace_options_t reading,
                             bool to_the_end, board_t *board);

#endif
