#include "traces/shell/prompt.h"

#include "traces/shell/programs.h"

bool starts_with_tool(text_t line) {
    text_t rest = line;
    return is_any_of(take_program_name(&rest), "i2cset i2cget i2ctransfer") && calls_a_tool(line);
}

static bool ends_prompt(text_t word) {
    return word.length > 0 && (word.at[word.length - 1] == '$' || word.at[word.length - 1] == '#');
}

// A prompt without user@host is hard to recognise, because the words before a # could also be a
// command followed by a comment. Such a prompt must look like a folder or a shell's name, and an
// i2c-tools command must follow it.
bool take_prompt(text_t *line) {
    enum { MOST_WORDS = 3 };
    text_t rest = *line;
    text_t first = text_word(&rest);
    // Skip the name of a Python virtual environment, such as "(venv)".
    if (text_starts(first, "(") && first.at[first.length - 1] == ')') {
        first = text_word(&rest);
    }
    if (first.length == 0 || first.at[0] == '#' || text_has(first, "=")) {
        return false;
    }
    const bool has_host = text_has(first, "@");
    const bool is_place = ends_prompt(first) || first.at[0] == '~' || text_has(first, ":/") ||
                          is_any_of(first, "/ /root /tmp");
    text_t word = first;
    for (int words = 1; words < (has_host ? MOST_WORDS : 2) && !ends_prompt(word); words++) {
        word = text_word(&rest);
    }
    const bool found = is_any_of(first, "$") ||
                       (ends_prompt(word) && (has_host || (is_place && mentions_a_tool(rest))));
    *line = found ? rest : *line;
    return found;
}

bool take_root_prompt(text_t *line) {
    text_t rest = *line;
    const bool found = is_any_of(text_word(&rest), "#");
    *line = found ? rest : *line;
    return found;
}
