// Guesses the chips on a bus from the paging pattern of its traffic, never from an address alone.
#ifndef SIM_DIAGNOSIS_GUESS_H
#define SIM_DIAGNOSIS_GUESS_H

#include "sim/board/board.h"

// Adds them to an empty board. The 3733 stands for its relatives, whose traffic looks the same.
// A capture that starts `late` may have no paging, so there bursts that fill a picture will do.
void guess_chips(board_t *board, const event_t *events, size_t count, bool late);

#endif
