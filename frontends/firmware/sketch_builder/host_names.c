#include "frontends/firmware/sketch_builder/host_names.h"

#include <ctype.h>
#include <string.h>

#include "frontends/firmware/sketch_builder/string_list.h"
#include "frontends/firmware/sketch_builder/tokens.h"

#define HOST_NAMES "y0 y1 yn j0 j1 jn gamma index rindex time clock"

static bool is_of_name(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

// A line marker such as `# 1 "/usr/include/math.h" 1 3` has the flag 3 for a system header.
static bool marks_system_header(const char *marker, const char *end) {
    const char *flags = end;
    while (flags > marker && flags[-1] != '"') {
        flags--;
    }
    return memchr(flags, '3', (size_t)(end - flags)) != NULL;
}

// No header has a name that starts with a $, and the compilers take one.
static void hide(char *preprocessed, text_t name) {
    bool is_system = false;
    for (char *line = preprocessed; *line != '\0';) {
        char *end = line + strcspn(line, "\n");
        if (starts_with(line, "# ")) {
            is_system = marks_system_header(line, end);
        }
        for (char *at = line; is_system && *line != '#' && at + name.length <= end; at++) {
            if (memcmp(at, name.at, name.length) == 0 && (at == line || !is_of_name(at[-1])) &&
                !is_of_name(at[name.length])) {
                *at = '$';
            }
        }
        line = end + (*end != '\0');
    }
}

// Outside all brackets, a name that follows a type, a star or a comma is being declared.
void hide_host_names(char *preprocessed) {
    const size_t count = read_sketch_tokens(preprocessed, NULL);
    token_t *tokens = allocate_for_good(count * sizeof *tokens);
    read_sketch_tokens(preprocessed, tokens);
    int depth = 0;
    for (size_t i = 0; i < count; i++) {
        depth += token_nesting(&tokens[i]);
        if (depth == 0 && i > 0 && is_any_of(tokens[i].text, HOST_NAMES) &&
            (token_is_word(&tokens[i - 1]) || is_any_of(tokens[i - 1].text, "* ,"))) {
            hide(preprocessed, tokens[i].text);
        }
    }
}
