#include "traces/exports/shell_words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool is_one_of(char c, const char *any_of) {
    return c != '\0' && strchr(any_of, c) != NULL;
}

static bool take(text_t *line, const char *start) {
    const bool found = text_starts(*line, start);
    *line = text_after(*line, found ? strlen(start) : 0);
    return found;
}

static text_t leading_name(text_t text) {
    text_t name = {text.at, 0};
    while (name.length < text.length &&
           (isalnum((unsigned char)text.at[name.length]) || text.at[name.length] == '_')) {
        name.length++;
    }
    return name;
}

static variable_t *find_variable(shell_t *shell, text_t name) {
    for (variable_t *one = shell->variables; one < shell->variables + shell->variable_count;
         one++) {
        if (strlen(one->name) == name.length && memcmp(one->name, name.at, name.length) == 0) {
            return one;
        }
    }
    return NULL;
}

static void append(shell_t *shell, shell_command_t *command, text_t text, bool is_quoted) {
    if (text.length >= COMMAND_SIZE - shell->length) {
        command->doubt = "a command of over 16 kB";
        return;
    }
    command->is_inexact = command->is_inexact || (is_quoted && text_has(text, " "));
    memcpy(shell->words + shell->length, text.at, text.length);
    shell->length += text.length;
}

// What follows a dollar sign. Returns whether its value is known.
static bool expand(shell_t *shell, shell_command_t *command, text_t *line, bool is_quoted) {
    const bool has_braces = take(line, "{");
    const text_t name = leading_name(*line);
    *line = text_after(*line, name.length);
    if (has_braces ? !take(line, "}") : name.length == 0 && text_starts(*line, "(")) {
        command->doubt = "a substitution";
    }
    const variable_t *variable = find_variable(shell, name);
    if (variable != NULL) {
        append(shell, command, text_of(variable->value), is_quoted);
    }
    return variable != NULL;
}

// Returns whether all of its value is known.
static bool take_word(shell_t *shell, shell_command_t *command, text_t *line) {
    char quote = '\0';
    bool is_known = true;
    while (line->length > 0 && command->doubt == NULL &&
           (quote != '\0' || !(is_blank(line->at[0]) || is_one_of(line->at[0], ";&|<>()")))) {
        const char *c = line->at;
        *line = text_after(*line, 1);
        if (quote == '\0' ? is_one_of(*c, "'\"") : *c == quote) {
            quote = quote == '\0' ? *c : '\0';
        } else if (quote != '\'' && *c == '$') {
            is_known = expand(shell, command, line, quote != '\0') && is_known;
        } else if (quote != '\'' && *c == '`') {
            command->doubt = "a substitution";
        } else if (quote != '\'' && *c == '\\' && line->length > 0) {
            append(shell, command, (text_t){quote == '\0' ? c + 1 : c, quote == '\0' ? 1 : 2},
                   true);
            *line = text_after(*line, 1);
        } else {
            append(shell, command, (text_t){c, 1}, quote != '\0');
        }
    }
    command->doubt =
        command->doubt == NULL && quote != '\0' ? "a quotation of several lines" : command->doubt;
    return is_known;
}

static void take_assignment(shell_t *shell, shell_command_t *command, text_t *line, text_t name) {
    *line = text_after(*line, name.length + 1);
    const bool is_known = take_word(shell, command, line);
    variable_t *variable = find_variable(shell, name);
    if (command->doubt != NULL) {
        return;
    }
    if (!is_known) {
        command->doubt = "a variable that is set outside the script";
    } else if (name.length >= VARIABLE_NAME_SIZE || shell->length >= VARIABLE_SIZE ||
               (variable == NULL && shell->variable_count == MAX_VARIABLES)) {
        command->doubt = "over 256 variables, or so long a one";
    } else {
        variable = variable != NULL ? variable : &shell->variables[shell->variable_count++];
        snprintf(variable->name, VARIABLE_NAME_SIZE, "%.*s", (int)name.length, name.at);
        snprintf(variable->value, VARIABLE_SIZE, "%.*s", (int)shell->length, shell->words);
    }
    shell->length = 0;
}

// Output may go to a file, but under /sys or /dev it could drive a pin or the bus.
static bool take_redirection(shell_t *shell, shell_command_t *command, text_t *line) {
    text_t rest = text_after(*line, is_one_of(line->at[0], "12&"));
    if (!take(&rest, ">")) {
        return false;
    }
    take(&rest, ">");
    take(&rest, "&");
    *line = text_trim(rest);
    const size_t start = shell->length;
    shell_command_t target = {0};
    const bool is_known = take_word(shell, &target, line);
    const text_t path = {shell->words + start, shell->length - start};
    if (!is_known || target.doubt != NULL || path.length == 0 || text_starts(path, "/sys") ||
        (text_starts(path, "/dev") && !text_is(path, "/dev/null") &&
         !text_starts(path, "/dev/std"))) {
        command->doubt = "a write to a device";
    }
    shell->length = start;
    return true;
}

static bool take_end(shell_command_t *command, text_t *line) {
    if (line->length == 0 || line->at[0] == '#') {
        *line = text_after(*line, line->length);
    } else if (take(line, "&&")) {
        command->end = THEN_IF_SUCCESS;
    } else if (take(line, "||")) {
        command->doubt = "a branch";
    } else if (take(line, "|")) {
        command->end = THEN_PIPE;
    } else if (is_one_of(line->at[0], "&<()") && !text_starts(*line, "&>")) {
        command->doubt = line->at[0] == '&'   ? "a command in the background"
                         : line->at[0] == '<' ? "a redirection of input"
                                              : "a function or a subshell";
    } else {
        return take(line, ";");
    }
    return true;
}

shell_command_t shell_next_command(shell_t *shell, text_t *line) {
    shell_command_t command = {0};
    bool assigns = false;
    shell->length = 0;
    for (*line = text_trim(*line); command.doubt == NULL && !take_end(&command, line);
         *line = text_trim(*line)) {
        const text_t name = leading_name(*line);
        const size_t start = shell->length;
        if (start == 0 && name.length > 0 && text_starts(text_after(*line, name.length), "=")) {
            take_assignment(shell, &command, line, name);
            assigns = true;
        } else if (start == 0 && (text_is(name, "export") || text_is(name, "readonly"))) {
            *line = text_after(*line, name.length);
        } else if (!take_redirection(shell, &command, line)) {
            const bool is_known = take_word(shell, &command, line);
            command.is_inexact = command.is_inexact || !is_known || shell->length == start;
            append(shell, &command, text_of(" "), false);
        }
    }
    if (assigns && shell->length > 0 && command.doubt == NULL) {
        command.doubt = "a variable that is set for one command";
    }
    command.words = (text_t){shell->words, shell->length};
    return command;
}
