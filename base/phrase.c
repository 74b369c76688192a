#include "base/phrase.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/time_units.h"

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
