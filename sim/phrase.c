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
    const bool in_seconds = ns == 0 || ns >= 9995 * NS_PER_MS / 10;
    const bool in_ms = ns >= 9995 * NS_PER_US / 10;
    const double value = (double)ns / (double)(in_seconds ? NS_PER_S
                                               : in_ms    ? NS_PER_MS
                                                          : NS_PER_US);
    phrase_t phrase = {""};
    APPEND(phrase.text, value < 100 ? "%.3g %s" : "%.0f %s", value,
           in_seconds ? "s"
           : in_ms    ? "ms"
                      : "us");
    // Snapshots store these words, so they must not follow the locale of a program that uses the
    // library.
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

phrase_t phrase_place(const input_evidence_t *input, uint32_t line) {
    phrase_t phrase = {""};
    APPEND(phrase.text, "%s %" PRIu32, input->counts_transfers ? "transfer" : "line", line);
    return phrase;
}
