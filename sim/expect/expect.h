// Checks a trace's `expect` lines against the simulated board.
#ifndef SIM_EXPECT_EXPECT_H
#define SIM_EXPECT_EXPECT_H

#include "sim/sim.h"

// The result of the latest transfer and read, which `expect ack`, `expect nack` and `expect read`
// test. Initialise it to zeros, and pass every event to expect_observe.
typedef struct {
    bool refused; // True if an address in the last transfer was not acknowledged.
    size_t read_count;
    uint8_t read[UINT16_MAX + 1];
} bus_memory_t;

void expect_observe(bus_memory_t *memory, const event_t *event, const effect_t *effect);

// Checks that the board has the chip, register, LED or pixel that an expectation names. If it does
// not, this fills in `problem` and returns false.
bool expect_is_valid(const board_t *board, const expect_event_t *expect, problem_t *problem);

// Tells whether an expectation is met. It must already have passed expect_is_valid. If it is not
// met, `problem` describes what was found instead.
bool expect_holds(const sim_t *sim, const bus_memory_t *memory, const expect_event_t *expect,
                  problem_t *problem);

#endif
