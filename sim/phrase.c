#include "sim/phrase.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_append(char *text, size_t size, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

phrase_t phrase_duration(uint64_t ns) {
    // Use the larger unit as soon as the value would round to 1000 in the smaller one.
    const char *unit = "us";
    uint64_t unit_ns = NS_PER_US;
    if (ns == 0 || ns >= 9995 * NS_PER_MS / 10) {
        unit = "s";
        unit_ns = NS_PER_S;
    } else if (ns >= 9995 * NS_PER_US / 10) {
        unit = "ms";
        unit_ns = NS_PER_MS;
    }
    const double value = (double)ns / (double)unit_ns;
    phrase_t phrase = {""};
    APPEND(phrase.text, value < 100 ? "%.3g %s" : "%.0f %s", value, unit);
    // Always use a decimal point. Snapshot files store this text, so it must not depend on the
    // locale of the program that uses the library.
    char *comma = strchr(phrase.text, ',');
    if (comma != NULL) {
        *comma = '.';
    }
    return phrase;
}

phrase_t phrase_count(uint64_t count, const char *noun) {
    phrase_t phrase = {""};
    APPEND(phrase.text, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
    return phrase;
}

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
    APPEND(phrase.text, "%s %" PRIu32, counts_transfers ? "transfer" : "line", line);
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
