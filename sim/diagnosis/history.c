#include "sim/diagnosis/history.h"

static bool has_bit_origins(uint8_t page, uint8_t reg) {
    return page < MAX_PICTURES && reg < MAX_LEDS / 8;
}

static void note_stored(history_t *history, const access_t *access, origin_t now) {
    register_history_t *one = &history->registers[access->page][access->reg];
    const bool is_first = one->written_line == 0;
    const unsigned changed = is_first ? UINT8_MAX : access->value ^ access->previous;
    one->written_ns = now.time_ns;
    one->written_line = now.line;
    if (changed != 0) {
        one->changed_ns = now.time_ns;
        one->changed_line = now.line;
    }
    if (access->role != ROLE_ON_OFF || !has_bit_origins(access->page, access->reg)) {
        return;
    }
    for (unsigned bit = 0; bit < 8; bit++) {
        if ((changed >> bit) & 1) {
            history->on_off_changed[access->page][8U * access->reg + bit] = now;
        }
    }
}

void history_note_write(history_t *history, const access_t *access, origin_t now) {
    if (access->role == ROLE_PAGE) {
        const bool strays = access->outcome == ACCESS_LOCKED && access->value != access->page &&
                            access->value < MAX_PAGES;
        history->locked_line = strays ? now.line : 0;
        history->meant_page = access->value;
    }
    if (access->reg >= FIRST_COMMON) {
        return;
    }
    if (history->locked_line != 0) {
        history->strays[history->meant_page][access->reg] =
            (stray_t){now.line, history->locked_line, access->value, access->page};
    }
    if (access->outcome == ACCESS_STORED || access->outcome == ACCESS_NO_LED) {
        note_stored(history, access, now);
    }
}

origin_t history_changed(const history_t *history, const chip_t *chip, register_bits_t bits) {
    if (chip_register(chip, bits.page, bits.reg)->role == ROLE_ON_OFF &&
        has_bit_origins(bits.page, bits.reg)) {
        unsigned bit = 0;
        while (bits.mask >> bit > 1) {
            bit++;
        }
        return history->on_off_changed[bits.page][8U * bits.reg + bit];
    }
    const register_history_t *one = &history->registers[bits.page][bits.reg];
    return (origin_t){one->changed_ns, one->changed_line};
}
