#include "sim/decode/field_meaning.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/phrase.h"
#include "sim/decode/register_words.h"
#include "sim/light/led.h"

bool field_exists(const chip_t *chip, const field_t *field) {
    return !field->selects_rate || chip_part(chip)->rate_count > 1;
}

// Returns the field's code, or the whole number if the field holds only half of one.
static unsigned number_of(const chip_t *chip, const field_t *field, uint8_t byte) {
    const unsigned code = field_code(field, byte);
    const unsigned other_half = chip_bits(chip, field->other_half);
    switch (field->quantity) {
    case QUANTITY_LOOPS_HIGH:
        return code << 8 | other_half;
    case QUANTITY_LOOPS_LOW:
        return other_half << 8 | code;
    default:
        return code;
    }
}

// Returns the table's words for a number, or null if the datasheet does not allow that number.
static const char *words_for(const chip_t *chip, const field_t *field, unsigned number) {
    if (field->allows != NULL && !field->allows(chip, number)) {
        return NULL;
    }
    return field->meanings[min_u64(number, field->meaning_count - 1U)];
}

// A figure with its unit, and any remark that goes at the end of the text.
typedef struct {
    phrase_t amount;
    const char *remark;
} figure_text_t;

static figure_text_t describe_current(const chip_config_t *config, const chip_t *chip,
                                      unsigned gcc) {
    // The highest scaling, FFh, is one step short of the whole current.
    const double scaling = chip_family(chip)->scaling != NULL ? UINT8_MAX / (double)UNITY_GAIN : 1;
    figure_text_t figure = {.remark = part_mark(chip_part(chip), FIGURE_CURRENT)};
    const double ma = set_current_ma(config, gcc) * scaling;
    APPEND(figure.amount.text, ma < 100 ? "%.3g mA" : "%.0f mA", ma);
    return figure;
}

static figure_text_t describe_pull(pull_t pull) {
    figure_text_t figure = {.remark = pull.always ? ", always connected" : ""};
    APPEND(figure.amount.text, "%g kOhm", pull.ohms / 1e3);
    return figure;
}

static figure_text_t describe_figure(const chip_config_t *config, const chip_t *chip,
                                     const field_t *field, uint8_t byte) {
    const part_t *part = chip_part(chip);
    const unsigned number = number_of(chip, field, byte);
    figure_text_t figure = {.remark = ""};
    switch (field->quantity) {
    case QUANTITY_TIME:
        figure.amount = phrase_duration((uint64_t)llround(field_value(chip, field, byte) * 1e6));
        return figure;
    case QUANTITY_CURRENT:
        return describe_current(config, chip, number);
    case QUANTITY_PULL_UP:
        return describe_pull(part->pull_ups[number]);
    case QUANTITY_PULL_DOWN:
        return describe_pull(part->pull_downs[number]);
    default:
        APPEND(figure.amount.text, "%u", number);
        return figure;
    }
}

void field_meaning(const chip_config_t *config, const chip_t *chip, const field_t *field,
                   uint8_t byte, char *text, size_t size) {
    const char *words = field_exists(chip, field)
                            ? words_for(chip, field, number_of(chip, field, byte))
                            : "unused on this part";
    const char *place = words != NULL ? strchr(words, '#') : NULL;
    if (place == NULL) {
        snprintf(text, size, "%s", words != NULL ? words : "unavailable: do not use this code");
        return;
    }
    const figure_text_t figure = describe_figure(config, chip, field, byte);
    snprintf(text, size, "%.*s%s%s%s", (int)(place - words), words, figure.amount.text, place + 1,
             figure.remark);
}

void register_meaning(const chip_t *chip, const register_spec_t *row, uint8_t byte, char *text,
                      size_t size) {
    if (row->role == ROLE_PAGE) {
        const unsigned page = chip->target.page;
        const char *name = page < MAX_PAGES ? chip_family(chip)->map->pages[page].name : NULL;
        snprintf(text, size, "page %u (%s) is selected", page, name != NULL ? name : "reserved");
    } else if (row->role == ROLE_LOCK) {
        snprintf(text, size, "%s",
                 byte == UNLOCK_KEY ? "unlocked for one page selection"
                                    : "locked; write C5h to unlock FDh");
    } else {
        snprintf(text, size, "%s",
                 row->role == ROLE_RESERVED ? "reserved; its value has no meaning" : "");
    }
}
