// For each register of a chip: the write that last set it, and any value that was meant for it
// since then and did not arrive.
#ifndef SIM_DIAGNOSIS_HISTORY_H
#define SIM_DIAGNOSIS_HISTORY_H

#include "model/chip.h"
#include "sim/origin.h"

// The ways in which the bus itself shows that bytes did not arrive where they were meant to.
typedef enum {
    LOSS_NONE,
    LOSS_GAP,           // the input lost traffic
    LOSS_REFUSED,       // the chip did not acknowledge
    LOSS_IICRST,        // its I2C interface was held in reset
    LOSS_LOCKED,        // a page selection hit the lock
    LOSS_SPLIT,         // a register and its data came in two messages
    LOSS_STRAY_BYTE,    // a byte came before the register
    LOSS_SMBUS_COUNT,   // a count came before the data
    LOSS_RESET,         // a reset wiped the register
    LOSS_POWER,         // a loss of power did
    LOSS_BEFORE_CAPTURE // the capture began after the set-up
} loss_kind_t;

typedef struct {
    uint32_t line;       // of the bytes that went astray, or of the wipe
    uint32_t cause_line; // of the mistake that sent them astray
    uint8_t kind;        // a loss_kind_t
    uint8_t meant;       // what the register would hold without the loss, if `is_known`
    uint8_t landed_page; // where the bytes went
    bool is_known : 1;
    bool is_overwrite : 1; // the register was not missed, but hit by bytes meant for another
} loss_t;

typedef struct {
    uint64_t written_ns, changed_ns;
    uint32_t written_line, changed_line; // the first write counts as a change
    loss_t loss;
    uint8_t value;
    bool was_nonzero;
    bool is_drawn; // a duty: it was part of a picture, and not just cleared in the set-up
} register_history_t;

// Since power-on or the last reset, but for the losses. It starts zeroed.
typedef struct {
    register_history_t registers[MAX_PAGES][PAGE_BYTES];
    origin_t on_off_changed[MAX_PICTURES][MAX_LEDS]; // by page, as an on/off byte serves eight LEDs
} history_t;

// The registers that are the same on every page are kept under COMMON_PAGE.
static inline const register_history_t *history_of(const history_t *history, unsigned page,
                                                   unsigned reg) {
    return &history->registers[reg >= FIRST_COMMON ? COMMON_PAGE : page][reg];
}

// For a byte that a register stored. It ends any loss of that register.
void history_note_write(history_t *history, const access_t *access, origin_t now);

// A place that no chip has is left out.
void history_note_loss(history_t *history, unsigned page, unsigned reg, loss_t loss);

// Forgets every write, and keeps the values that they gave as lost.
void history_wipe(history_t *history, loss_kind_t kind, origin_t now);

static inline origin_t history_written(const history_t *history, register_bits_t bits) {
    const register_history_t *one = history_of(history, bits.page, bits.reg);
    return (origin_t){one->written_ns, one->written_line};
}

// Since when some bits have had their value.
origin_t history_changed(const history_t *history, const chip_t *chip, register_bits_t bits);

// The loss without which some bits would have another value now, or null.
const loss_t *history_loss(const history_t *history, const chip_t *chip, register_bits_t bits);

#endif
