// The history of each register of a chip: which write last set it, and whether a later value that
// was meant for it never arrived, for example because the wrong page was selected.
#ifndef SIM_DIAGNOSIS_HISTORY_H
#define SIM_DIAGNOSIS_HISTORY_H

#include "model/chip.h"
#include "sim/origin.h"

// The reasons why a register can lack its intended value, as far as the traffic itself shows them.
typedef enum {
    LOSS_NONE,
    LOSS_GAP,           // the capture lost some traffic
    LOSS_NACK,          // the chip did not acknowledge a byte
    LOSS_IICRST,        // the IICRST pin held the chip's I2C interface in reset
    LOSS_LOCKED,        // a page selection was ignored, because FDh was locked
    LOSS_SPLIT,         // a register address and its data were sent in separate messages
    LOSS_STRAY_BYTE,    // an extra byte was sent before the register address
    LOSS_SMBUS_COUNT,   // an SMBus count byte was sent before the data
    LOSS_RESET,         // a reset cleared the register
    LOSS_POWER,         // a loss of power cleared the register
    LOSS_BEFORE_CAPTURE // the capture began after the set-up had been sent
} loss_kind_t;

// Returns true for a loss that clears all of a chip's registers at once.
static inline bool loss_is_wipe(loss_kind_t kind) {
    return kind == LOSS_RESET || kind == LOSS_POWER;
}

typedef struct {
    uint32_t line;       // the line of the bytes that went astray, or of the reset or power loss
    uint32_t cause_line; // the line of the mistake that caused the loss, such as a failed selection
    uint8_t kind;        // a value of loss_kind_t, stored in one byte to save space
    uint8_t meant;       // the value that the register should have; valid only if `is_known`
    uint8_t landed_page; // the page that the bytes really went to
    bool is_known : 1;
    bool is_overwrite : 1; // the register was overwritten by bytes meant for another page
} loss_t;

typedef struct {
    uint64_t written_ns, changed_ns;
    // The lines that last wrote the register and last changed its value. The first write counts as
    // a change.
    uint32_t written_line, changed_line;
    loss_t loss;
    uint8_t value;
    bool was_nonzero;
    bool is_drawn; // this PWM register was written as part of a picture, and not only by the set-up
} register_history_t;

// The history of all of a chip's registers. After a reset or a loss of power, every register counts
// as unwritten again, and the value that it had been given is kept in its `loss`. It starts zeroed.
typedef struct {
    register_history_t registers[MAX_PAGES][PAGE_BYTES];
    // When each on/off bit last changed, by page and LED. The register's own history is too coarse,
    // because one register serves eight LEDs.
    origin_t on_off_changed[MAX_PICTURES][MAX_LEDS];
} history_t;

// Returns a register's history. Registers that exist on every page are stored under COMMON_PAGE.
static inline const register_history_t *history_of(const history_t *history, unsigned page,
                                                   unsigned reg) {
    return &history->registers[reg >= FIRST_COMMON ? COMMON_PAGE : page][reg];
}

// Records when the `changed` bits of an on/off register changed. history_note_write calls it.
void history_note_on_off(history_t *history, const access_t *access, unsigned changed,
                         origin_t now);

// Records that a register stored a byte. This also clears any record that an earlier write missed
// the register. It is inline because it runs for nearly every byte on the bus.
static inline void history_note_write(history_t *history, const access_t *access, origin_t now) {
    register_history_t *one = &history->registers[access->page][access->reg];
    const bool is_first = one->written_line == 0;
    const unsigned changed = is_first ? UINT8_MAX : access->value ^ one->value;
    one->written_ns = now.time_ns;
    one->written_line = now.line;
    one->loss.kind = LOSS_NONE;
    if (changed == 0) {
        return;
    }
    one->changed_ns = now.time_ns;
    one->changed_line = now.line;
    one->value = access->value;
    one->was_nonzero = one->was_nonzero || access->value != 0;
    if (access->role == ROLE_ON_OFF) {
        history_note_on_off(history, access, changed, now);
    }
}

// Records why a register lacks its intended value. Does nothing if the page or the register is out
// of range.
void history_note_loss(history_t *history, unsigned page, unsigned reg, loss_t loss);

// Records a reset or a loss of power. Every register then counts as unwritten again, and the value
// that it had been given is kept as the one that it should have.
void history_wipe(history_t *history, loss_kind_t kind, origin_t now);

static inline origin_t history_written(const history_t *history, register_bits_t bits) {
    const register_history_t *one = history_of(history, bits.page, bits.reg);
    return (origin_t){one->written_ns, one->written_line};
}

// Returns the write that gave the given bits their present value.
origin_t history_changed(const history_t *history, const chip_t *chip, register_bits_t bits);

// Returns the record of why the given bits lack their intended value. Returns null if there is no
// such record, or if the bits have their intended value anyway.
const loss_t *history_loss(const history_t *history, const chip_t *chip, register_bits_t bits);

#endif
