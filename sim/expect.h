// Judges a trace's `expect` lines.
#ifndef SIM_EXPECT_H
#define SIM_EXPECT_H

#include "sim/sim.h"

// What the bus last did. It starts zeroed.
typedef struct {
    bool refused; // some byte of the last transfer was not acknowledged
    size_t read_count;
    uint8_t read[UINT16_MAX + 1];
} bus_memory_t;

void expect_observe(bus_memory_t *memory, const event_t *event, const effect_t *effect);

// Whether the board has what the expectation names.
bool expect_is_valid(const board_t *board, const expect_event_t *expect, problem_t *problem);

// Whether a valid one holds. If not, the problem says what was found instead.
bool expect_holds(const sim_t *sim, const bus_memory_t *memory, const expect_event_t *expect,
                  problem_t *problem);

#endif
