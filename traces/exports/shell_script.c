// A shell script of i2c-tools commands, which is read and never run. Plain variables are followed.
// What could change the traffic in a way that cannot be followed, such as a loop, is refused.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "traces/exports/i2c_tools.h"

enum { MAX_VARIABLES = 256, NAME_SIZE = 48, VALUE_SIZE = 256, COMMAND_SIZE = 1 << 14 };

typedef struct {
    char name[NAME_SIZE], value[VALUE_SIZE];
} variable_t;

typedef struct {
    parser_t parser;
    size_t variable_count, length;
    variable_t variables[MAX_VARIABLES];
    char joined[COMMAND_SIZE], expanded[COMMAND_SIZE];
} script_t;

static text_t leading_name(text_t text) {
    text_t name = {text.at, 0};
    while (name.length < text.length &&
           (isalnum((unsigned char)text.at[name.length]) || text.at[name.length] == '_')) {
        name.length++;
    }
    return name;
}

static variable_t *find_variable(script_t *script, text_t name) {
    for (variable_t *one = script->variables; one < script->variables + script->variable_count;
         one++) {
        if (strlen(one->name) == name.length && memcmp(one->name, name.at, name.length) == 0) {
            return one;
        }
    }
    return NULL;
}

// Drops quotes. An unknown variable stays as it is written, for the command to refuse.
static text_t expand(script_t *script, text_t text) {
    size_t used = 0;
    while (text.length > 0 && used + VALUE_SIZE < COMMAND_SIZE) {
        const size_t braces = text_starts(text, "${");
        const text_t name = leading_name(text_after(text, 1 + braces));
        const variable_t *variable = text.at[0] == '$' ? find_variable(script, name) : NULL;
        const size_t taken = variable != NULL ? 1 + name.length + 2 * braces : 1;
        if (variable != NULL) {
            used += (size_t)snprintf(script->expanded + used, VALUE_SIZE, "%s", variable->value);
        } else if (text.at[0] != '"' && text.at[0] != '\'') {
            script->expanded[used++] = text.at[0];
        }
        text = text_after(text, taken < text.length ? taken : text.length);
    }
    return (text_t){script->expanded, used};
}

static bool assign(script_t *script, text_t name, text_t value) {
    variable_t *variable = find_variable(script, name);
    if (variable == NULL && script->variable_count == MAX_VARIABLES) {
        return parser_expected(&script->parser, name, "no more than 256 variables");
    }
    variable = variable != NULL ? variable : &script->variables[script->variable_count++];
    snprintf(variable->name, NAME_SIZE, "%.*s", (int)name.length, name.at);
    snprintf(variable->value, VALUE_SIZE, "%.*s", (int)value.length, value.at);
    return true;
}

static bool mentions_a_tool(text_t text) {
    return text_has(text, "i2cset") || text_has(text, "i2cget") || text_has(text, "i2ctransfer");
}

static bool is_control(text_t word, text_t rest) {
    static const char *const KEYWORDS[] = {"for",  "while",    "until",  "if",
                                           "case", "function", "source", "."};
    bool found = text_has(word, "()") || text_starts(text_trim(rest), "()");
    for (size_t i = 0; i < sizeof KEYWORDS / sizeof KEYWORDS[0]; i++) {
        found = found || text_is(word, KEYWORDS[i]);
    }
    return found;
}

static bool run_command(script_t *script, text_t command) {
    parser_t *parser = &script->parser;
    parser->rest = expand(script, command);
    parser->line_start = parser->rest.at;
    text_t word = parser_word(parser);
    while (text_is(word, "sudo") || text_is(word, "export") || text_is(word, "readonly") ||
           text_is(word, "$")) {
        word = parser_word(parser);
    }
    const text_t whole = {word.at, (size_t)(parser->rest.at - word.at) + parser->rest.length};
    const text_t name = leading_name(word);
    const bool substitutes = text_has(whole, "$(") || text_has(whole, "`");
    if (is_control(word, parser->rest) || (substitutes && mentions_a_tool(whole))) {
        return parser_expected(
            parser, word,
            "a plain command, as loops, branches and substitutions are not followed (put echo "
            "before each i2c command, run the script, and give its output)");
    }
    if (name.length > 0 && text_starts(text_after(word, name.length), "=")) {
        return assign(script, name, text_trim(text_after(whole, name.length + 1)));
    }
    parser->rest = text_split(&parser->rest, '>');
    parser->rest = text_split(&parser->rest, '|');
    if (i2c_tool_named(word) != NULL) {
        return i2c_tool_named(word)(parser);
    }
    return text_is(word, "echo") || !mentions_a_tool(whole) ||
           parser_expected(parser, word,
                           "i2cset, i2cget or i2ctransfer at the start of the command");
}

static bool step(trace_t *trace, void *state) {
    script_t *script = state;
    text_t line;
    if (!source_line(trace_source(trace), &line)) {
        return false;
    }
    script->parser.master.line = source_line_number(trace_source(trace));
    line = text_trim(text_split(&line, '#'));
    const bool goes_on = line.length > 0 && line.at[line.length - 1] == '\\';
    if (script->length + line.length + VALUE_SIZE + 1 >= COMMAND_SIZE) {
        return trace_fail(trace, script->parser.master.line, 1,
                          "the command is over the limit of 16 kB");
    }
    for (size_t i = 0; i < line.length - goes_on; i++) {
        script->joined[script->length++] = line.at[i] == '&' ? ';' : line.at[i];
    }
    script->joined[script->length++] = ' ';
    text_t rest = {script->joined, goes_on ? 0 : script->length};
    script->length = goes_on ? script->length : 0;
    bool valid = true;
    while (valid && rest.length > 0) {
        valid = run_command(script, text_split(&rest, ';'));
    }
    return valid;
}

static match_t match(text_t prefix) {
    while (prefix.length > 0) {
        text_t line = text_line(&prefix);
        if (mentions_a_tool(text_split(&line, '#'))) {
            return MATCH_LIKELY;
        }
    }
    return MATCH_NONE;
}

static void open_script(trace_t *trace, void *state) {
    ((script_t *)state)->parser.master = (master_t){.trace = trace, .clock.hz = DEFAULT_BUS_HZ};
    trace_describe(trace)->is_script = true;
    trace_describe(trace)->evidence.from_power_on = true;
}

const format_t SHELL_SCRIPT_FORMAT = {.name = "i2c-tools script",
                                      .match = match,
                                      .state_size = sizeof(script_t),
                                      .open = open_script,
                                      .step = step};
