#include "sim/snapshot/tolerances.h"

#include <string.h>

static bool take(const char **text, const char *word) {
    const bool is_there = strncmp(*text, word, strlen(word)) == 0;
    *text += is_there ? strlen(word) : 0;
    return is_there;
}

// Parses "off" as -1, or a percentage such as "2.5%" as a fraction. strtod is avoided because its
// decimal point depends on the locale, which a program that uses the library may have changed.
static bool take_percentage(const char **text, double *share) {
    if (take(text, "off")) {
        *share = -1;
        return true;
    }
    const char *start = *text;
    *share = 0;
    for (; **text >= '0' && **text <= '9'; ++*text) {
        *share = 10 * *share + (**text - '0') / 100.0;
    }
    if (*text == start) {
        return false;
    }
    double place = 0.001;
    for (bool has_point = take(text, "."); has_point && **text >= '0' && **text <= '9'; ++*text) {
        *share += place * (**text - '0');
        place /= 10;
    }
    return take(text, "%");
}

bool tolerances_parse(const char *text, tolerances_t *tolerances) {
    *tolerances = (tolerances_t){.data = 0.05, .bytes = -1, .time = -1};
    if (text == NULL) {
        return true;
    }
    do {
        double *share = NULL;
        if (take(&text, "data=")) {
            share = &tolerances->data;
        } else if (take(&text, "bytes=")) {
            share = &tolerances->bytes;
        } else if (take(&text, "time=")) {
            share = &tolerances->time;
        }
        if (share == NULL || !take_percentage(&text, share)) {
            return false;
        }
    } while (take(&text, ","));
    return *text == '\0';
}
