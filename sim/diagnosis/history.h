// Which line of the input last set each register of a chip, and where writes went astray.
#ifndef SIM_DIAGNOSIS_HISTORY_H
#define SIM_DIAGNOSIS_HISTORY_H

#include "model/chip.h"
#include "sim/origin.h"

typedef struct {
    uint64_t written_ns, changed_ns;
    uint32_t written_line, changed_line; // the first write counts as a change
    bool drawn;      // a duty: it was part of a picture, and not just cleared in the set-up
    bool ends_burst; // a duty: a burst ended with it
} register_history_t;

// A write that was meant for a page whose selection was locked.
typedef struct {
    uint32_t line, locked_line;
    uint8_t value, landed_on;
} stray_t;

// Since power-on or the last reset. It starts zeroed.
typedef struct {
    uint32_t locked_line; // of a refused page change that still stands
    uint8_t meant_page;
    register_history_t registers[MAX_PAGES][FIRST_COMMON];
    stray_t strays[MAX_PAGES][FIRST_COMMON];         // by the page that was meant
    origin_t on_off_changed[MAX_PICTURES][MAX_LEDS]; // by page, as an on/off byte serves eight LEDs
} history_t;

void history_note_write(history_t *history, const access_t *access, origin_t now);

static inline origin_t history_written(const history_t *history, register_bits_t bits) {
    const register_history_t *one = &history->registers[bits.page][bits.reg];
    return (origin_t){one->written_ns, one->written_line};
}

// Since when some bits have had their value.
origin_t history_changed(const history_t *history, const chip_t *chip, register_bits_t bits);

#endif
