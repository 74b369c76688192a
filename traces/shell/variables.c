#include "traces/shell/variables.h"

#include <stdio.h>
#include <string.h>

// Returns the index of a variable, or `variables->count` if there is no such variable.
static size_t index_of(const variables_t *variables, text_t name) {
    size_t index = 0;
    while (index < variables->count && !is_any_of(name, variables->items[index].name)) {
        index++;
    }
    return index;
}

// Looks up a variable, and adds it with an unknown value if it is new. Returns null if the table is
// full or the name is too long.
static variable_t *find_or_add(variables_t *variables, text_t name) {
    const size_t index = index_of(variables, name);
    if (index == MAX_VARIABLES || name.length >= NAME_SIZE) {
        variables->may_have_others = true;
        return NULL;
    }
    variable_t *variable = &variables->items[index];
    if (index == variables->count) {
        variables->count++;
        snprintf(variable->name, NAME_SIZE, "%.*s", (int)name.length, name.at);
        snprintf(variable->value, VALUE_SIZE, "$%.*s", (int)name.length, name.at);
    }
    return variable;
}

// Gives a variable an unknown value, of the form "$NAME#N". The serial number N makes each unknown
// value different, so that two of them are not mistaken for the same bus number.
static void forget(variables_t *variables, variable_t *variable) {
    char value[VALUE_SIZE];
    snprintf(value, sizeof value, "$%s#%u", variable->name, ++variables->unknown_value_count);
    memcpy(variable->value, value, sizeof value);
}

void variable_forget(variables_t *variables, text_t name) {
    variable_t *variable = name.length > 0 ? find_or_add(variables, name) : NULL;
    if (variable != NULL) {
        forget(variables, variable);
    }
}

void variable_set(variables_t *variables, text_t name, text_t value) {
    variable_t *variable = find_or_add(variables, name);
    if (variable != NULL && (value.length >= VALUE_SIZE || text_has(value, "$("))) {
        forget(variables, variable);
    } else if (variable != NULL) {
        snprintf(variable->value, VALUE_SIZE, "%.*s", (int)value.length, value.at);
    }
}

void variables_forget_all(variables_t *variables) {
    variables->may_have_others = true;
    for (size_t i = 0; i < variables->count; i++) {
        forget(variables, &variables->items[i]);
    }
}

void variable_mark_set_by_function(variables_t *variables, text_t name) {
    variable_t *variable = name.length > 0 ? find_or_add(variables, name) : NULL;
    if (variable != NULL) {
        variable->is_set_by_function = true;
    }
}

void variables_forget_set_by_functions(variables_t *variables) {
    for (size_t i = 0; i < variables->count; i++) {
        if (variables->items[i].is_set_by_function) {
            forget(variables, &variables->items[i]);
        }
    }
}

static void append(words_t *words, text_t text, bool is_quoted) {
    if (text.length >= COMMAND_SIZE - words->length) {
        words->is_cut = true;
        return;
    }
    words->has_unsplittable_word =
        words->has_unsplittable_word || (is_quoted && text_has(text, " "));
    memcpy(words->text + words->length, text.at, text.length);
    words->length += text.length;
}

static void append_variable(const variables_t *variables, text_t name, bool is_quoted,
                            words_t *words) {
    const size_t index = index_of(variables, name);
    if (index < variables->count) {
        append(words, text_of(variables->items[index].value), is_quoted);
    } else {
        append(words, text_of("$"), false);
        append(words, name, false);
    }
}

// Expands the text inside "${...}". A plain name is supported, and so is a name with a literal
// default. Anything else gives an unknown value.
static void append_braced(const variables_t *variables, text_t inside, bool is_quoted,
                          words_t *words) {
    const text_t name = leading_name(inside);
    const text_t operation = text_after(inside, name.length);
    const size_t index = index_of(variables, name);
    const bool is_set = index < variables->count;
    const bool has_default = text_starts(operation, ":-");
    const text_t fallback = text_after(operation, has_default ? 2 : 0);
    if (operation.length == 0 || (has_default && is_set && variables->items[index].value[0])) {
        append_variable(variables, name, is_quoted, words);
    } else if (has_default && (is_set || !variables->may_have_others) &&
               leading_name(fallback).length == fallback.length) {
        words->has_default = words->has_default || !is_set;
        append(words, fallback, is_quoted);
    } else {
        append(words, text_of("$(...)"), false);
    }
}

// Expands a command substitution. Its output is unknown, except for "$(which i2cset)" and
// "$(command -v i2cset)", which scripts use to find a tool, and which expand to the tool's name.
static void append_output(text_t command, words_t *words) {
    const text_t first = text_word(&command);
    const bool looks_up = is_any_of(first, "which") ||
                          (is_any_of(first, "command") && is_any_of(text_word(&command), "-v"));
    command = text_trim(command);
    const bool is_plain = looks_up && leading_name(command).length == command.length;
    append(words, is_plain ? command : text_of("$(...)"), false);
}

static void append_pieces(const variables_t *variables, text_t rest, bool is_quoted,
                          words_t *words) {
    while (rest.length > 0) {
        const bool is_plain =
            is_quoted && (rest.at[0] == '\'' || rest.at[0] == '(' || text_starts(rest, "$'"));
        size_t length = is_plain ? 0 : piece_length(rest);
        if (length <= 1 && rest.at[0] == '$') {
            const text_t name = leading_name(text_after(rest, 1));
            append_variable(variables, name, is_quoted, words);
            length = 1 + name.length;
        } else if (length <= 1 || rest.at[0] == '(') {
            length += length == 0;
            append(words, (text_t){rest.at, length}, is_quoted);
        } else if (rest.at[0] == '\\') {
            append(words, (text_t){rest.at + 1, rest.at[1] != '\n'}, true);
        } else if (rest.at[0] == '\'') {
            append(words, (text_t){rest.at + 1, length - 2}, true);
        } else if (rest.at[0] == '"') {
            append_pieces(variables, (text_t){rest.at + 1, length - 2}, true, words);
        } else if (rest.at[0] == '`') {
            append_output((text_t){rest.at + 1, length - 2}, words);
            // The escapes in $'...' are not decoded, so the value is unknown.
        } else if (rest.at[1] == '\'') {
            append(words, text_of("$(...)"), false);
        } else if (rest.at[1] == '(') {
            append_output((text_t){rest.at + 2, length - 3}, words);
        } else {
            append_braced(variables, (text_t){rest.at + 2, length - 3}, is_quoted, words);
        }
        rest = text_after(rest, length);
    }
}

void expand_word(const variables_t *variables, text_t word, words_t *words) {
    const size_t start = words->length;
    append_pieces(variables, word, false, words);
    const bool is_quoted = text_has(word, "\"") || text_has(word, "'");
    words->has_unsplittable_word =
        words->has_unsplittable_word || (is_quoted && words->length == start);
    append(words, text_of(" "), false);
}
