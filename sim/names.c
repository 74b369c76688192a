#include "sim/names.h"

#include <inttypes.h>

#include "sim/origin.h"

phrase_t phrase_led(const board_t *board, led_ref_t led) {
    phrase_t phrase;
    board_led_name(board, led, phrase.text);
    return phrase;
}

phrase_t phrase_pin(const part_t *part, unsigned pin) {
    const matrix_pin_t name = part_pin_name(part, pin);
    phrase_t phrase = {""};
    APPEND(phrase.text, "%s%u", name.group, name.number);
    return phrase;
}

phrase_t phrase_place(bool counts_transfers, uint32_t line) {
    phrase_t phrase = {""};
    if (is_edit_line(line)) {
        APPEND(phrase.text, "edit %" PRIu32, edit_of_line(line));
    } else {
        APPEND(phrase.text, "%s %" PRIu32, counts_transfers ? "transfer" : "line", line);
    }
    return phrase;
}

phrase_t phrase_page(const chip_t *chip, unsigned page) {
    const family_t *family = chip_family(chip);
    const char *name = page < MAX_PAGES ? family->map->pages[page].name : NULL;
    const bool is_frame = family->page_in_use != NULL && page < MAX_PICTURES;
    phrase_t phrase = {""};
    APPEND(phrase.text, "page %u", page);
    if (is_frame) {
        APPEND(phrase.text, " (frame %u)", page);
    } else if (name != NULL) {
        APPEND(phrase.text, " (%s)", name);
    }
    return phrase;
}
