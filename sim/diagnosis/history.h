// Which line of the input last set each register, and where writes went astray.
#ifndef SIM_DIAGNOSIS_HISTORY_H
#define SIM_DIAGNOSIS_HISTORY_H

#include "sim/sim.h"

typedef struct {
    uint64_t time_ns;
    uint32_t line; // 0: never
} origin_t;

// A write that was meant for a page whose selection was locked.
typedef struct {
    uint32_t line, locked_line;
    uint8_t value, landed_on;
} stray_t;

typedef struct {
    origin_t registers[MAX_PAGES][256];
    stray_t strays[MAX_PAGES][256]; // by the page that was meant
    origin_t answered, refused, sdb, cleared, faults[MAX_LEDS];
    uint32_t locked_line; // of a refused page change that still stands
    uint8_t meant_page;
} chip_history_t;

// It starts zeroed.
typedef struct {
    origin_t unanswered; // the first transfer to an address with no chip
    uint8_t unanswered_address;
    chip_history_t chips[MAX_CHIPS];
} history_t;

// Only the first so many bytes are in use.
static inline size_t history_size(const board_t *board) {
    return offsetof(history_t, chips) + board->chip_count * sizeof(chip_history_t);
}

void history_observe(history_t *history, const sim_t *sim, const event_t *event,
                     const effect_t *effect);

#endif
