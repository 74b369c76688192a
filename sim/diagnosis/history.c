#include "sim/diagnosis/history.h"

#include <string.h>

#include "sim/diagnosis/register_set.h"

static bool has_bit_origins(uint8_t page, uint8_t reg) {
    return page < MAX_PICTURES && reg < MAX_LEDS / 8;
}

void history_note_on_off(history_t *history, const access_t *access, unsigned changed,
                         origin_t now) {
    if (!has_bit_origins(access->page, access->reg)) {
        return;
    }
    for (unsigned bit = 0; bit < 8; bit++) {
        if ((changed >> bit) & 1) {
            history->on_off_changed[access->page][8U * access->reg + bit] = now;
        }
    }
}

void history_note_loss(history_t *history, unsigned page, unsigned reg, loss_t loss) {
    if (page < MAX_PAGES && reg < PAGE_BYTES) {
        history->registers[page][reg].loss = loss;
    }
}

void history_wipe(history_t *history, loss_kind_t kind, origin_t now) {
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        for (unsigned reg = 0; reg < PAGE_BYTES; reg++) {
            register_history_t *one = &history->registers[page][reg];
            loss_t loss = one->loss;
            if (one->written_line != 0 && loss.kind == LOSS_NONE) {
                loss = (loss_t){now.line, now.line, (uint8_t)kind, one->value, .is_known = true};
            } else if (!loss_is_wipe(loss.kind)) {
                // Forget that an earlier write missed this register. The reset or loss of power
                // would have cleared the value even if it had arrived.
                loss.kind = LOSS_NONE;
            }
            *one = (register_history_t){.loss = loss};
        }
    }
    memset(history->on_off_changed, 0, sizeof history->on_off_changed);
}

static bool is_on_off(const chip_t *chip, register_bits_t bits) {
    const register_spec_t *row = chip_register(chip, bits.page, bits.reg);
    return row != NULL && row->role == ROLE_ON_OFF;
}

origin_t history_changed(const history_t *history, const chip_t *chip, register_bits_t bits) {
    if (is_on_off(chip, bits) && has_bit_origins(bits.page, bits.reg)) {
        unsigned bit = 0;
        while (bits.mask >> bit > 1) {
            bit++;
        }
        return history->on_off_changed[bits.page][8U * bits.reg + bit];
    }
    const register_history_t *one = history_of(history, bits.page, bits.reg);
    return (origin_t){one->changed_ns, one->changed_line};
}

const loss_t *history_loss(const history_t *history, const chip_t *chip, register_bits_t bits) {
    const register_history_t *one = history_of(history, bits.page, bits.reg);
    const bool is_still_random =
        chip_family(chip)->map->pages[bits.page].random && one->written_line == 0;
    if (one->loss.kind == LOSS_NONE) {
        return NULL;
    }
    if (!one->loss.is_known || is_still_random) {
        return &one->loss;
    }
    // Decide whether these bits differ from their intended value. On/off bits belong to separate
    // LEDs, so they count as wrong only if every bit in the mask differs. In any other register the
    // bits form one value, so one wrong bit is enough.
    const unsigned differing = (one->loss.meant ^ chip_bits(chip, bits)) & bits.mask;
    const bool differs = is_on_off(chip, bits) ? differing == bits.mask : differing != 0;
    return differs ? &one->loss : NULL;
}
