#include "tests/support/pattern.h"

static bool begins_with(const char *text, const char *pattern) {
    for (; *pattern != '\0' && *pattern != '*'; text++, pattern++) {
        if (*text != *pattern) {
            return false;
        }
    }
    if (*pattern == '\0') {
        return true;
    }
    while (!begins_with(text, pattern + 1)) {
        if (*text == '\0' || *text == '\n') {
            return false;
        }
        text++;
    }
    return true;
}

bool has_pattern(const char *text, const char *pattern) {
    while (!begins_with(text, pattern)) {
        if (*text == '\0') {
            return false;
        }
        text++;
    }
    return true;
}
