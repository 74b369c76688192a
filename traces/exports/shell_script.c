// A shell script of i2c-tools commands, or a terminal session of them, which is read and never run.
// Whatever could change the traffic in a way that cannot be followed is left to a real shell.
#include <stdio.h>
#include <string.h>

#include "traces/exports/shell_words.h"
#include "traces/native/i2c_tools.h"

typedef struct {
    parser_t parser;
    shell_t shell;
    bool has_prompts; // so a line with none is a command's output
    bool has_exited;
    size_t length;
    char joined[COMMAND_SIZE]; // a line and those that continue it
    char advice[600];
} script_t;

static bool is_any_of(text_t word, const char *words) {
    text_t rest = text_of(words);
    for (text_t one = text_word(&rest); one.length > 0; one = text_word(&rest)) {
        if (one.length == word.length && memcmp(one.at, word.at, word.length) == 0) {
            return true;
        }
    }
    return false;
}

static bool mentions_a_tool(text_t text) {
    return text_has(text, "i2cset") || text_has(text, "i2cget") || text_has(text, "i2ctransfer");
}

static bool refuse(script_t *script, const char *doubt) {
    const parser_t *parser = &script->parser;
    return trace_fail(parser->master.trace, parser->master.line, parser->columns_before + 1U,
                      "this script is only read, and %s cannot be followed%s", doubt,
                      script->advice);
}

static bool refuse_command(script_t *script, text_t name) {
    char doubt[80];
    snprintf(doubt, sizeof doubt, "'%.*s'", TEXT_ARGS(name));
    return refuse(script, is_any_of(name, "for while until")     ? "a loop"
                          : is_any_of(name, "if case [ [[ test") ? "a branch"
                                                                 : doubt);
}

// Commands that print always succeed. The others may not, so nothing may depend on them.
static bool is_harmless(text_t name, const shell_command_t *command, text_t arguments) {
    return is_any_of(name, "echo printf true : date clear pwd") ||
           (command->end == THEN_NEXT && is_any_of(name, "cd ls mkdir touch sync modprobe")) ||
           (text_is(name, "set") && text_starts(text_trim(arguments), "-") &&
            !text_has(arguments, "n") && !text_has(arguments, "--"));
}

static bool run_command(script_t *script, const shell_command_t *command) {
    parser_t *parser = &script->parser;
    parser->rest = command->words;
    parser->line_start = command->words.at;
    const text_t name = take_command_name(parser);
    if (command->doubt != NULL && !is_any_of(name, "for while until if case [ [[ test")) {
        return refuse(script, command->doubt);
    }
    if (command->end == THEN_PIPE) { // only the answer to a tool's "Continue? [y/N]"
        const text_t answer = text_trim(parser->rest);
        return (text_is(name, "yes") && answer.length == 0) ||
               (text_is(name, "echo") && text_is(answer, "y")) || refuse(script, "a pipe");
    }
    if (is_harmless(name, command, parser->rest)) {
        return true;
    }
    if (command->is_inexact && command->words.length > 0) {
        return name.length > 0 && !is_i2c_tool(name)
                   ? refuse_command(script, name)
                   : refuse(script, "a variable that is set outside it, or a quoted blank,");
    }
    if (is_i2c_tool(name)) {
        return run_i2c_tool(parser, name);
    }
    if (text_is(name, "i2cdetect")) {
        trace_warn(parser->master.trace, parser->master.line, "i2cdetect's probes are left out");
        return true;
    }
    script->has_exited = text_is(name, "exit");
    return script->has_exited || name.length == 0 || refuse_command(script, name);
}

// "$ ", "pi@raspberrypi:~ $ " or "root@pi:~# ". A lone "# " starts a comment.
static bool take_prompt(text_t *line) {
    text_t rest = *line;
    const text_t first = text_word(&rest);
    const bool has_host = text_has(first, "@") && !text_has(first, "=") && first.at[0] != '#';
    text_t word = first;
    for (int words = 0; words < (has_host ? 3 : 1) && word.length > 0;
         words++, word = text_word(&rest)) {
        const char last = word.at[word.length - 1];
        if (has_host ? last == '$' || last == '#' : text_is(word, "$")) {
            *line = rest;
            return true;
        }
    }
    return false;
}

// What i2cget printed is harmless. Any other output may say that a command failed.
static bool take_output(script_t *script, text_t line) {
    text_t rest = line;
    text_t word = text_word(&rest);
    uint64_t value;
    if (!script->has_prompts || mentions_a_tool(line) || is_i2c_tool(word) || text_has(word, "=") ||
        text_starts(word, "#") || text_is(word, "exit") || text_is(word, "expect")) {
        return false;
    }
    while (parse_number(word, UINT16_MAX, &value)) {
        word = text_word(&rest);
    }
    if (word.length > 0) {
        trace_leave_out(script->parser.master.trace, script->parser.master.line, false);
    }
    return true;
}

static bool run_line(script_t *script, text_t line) {
    const char *start = line.at;
    const bool has_prompt = take_prompt(&line);
    script->has_prompts = script->has_prompts || has_prompt;
    if (!has_prompt && take_output(script, line)) {
        return true;
    }
    for (line = text_trim(line); line.length > 0 && !script->has_exited; line = text_trim(line)) {
        script->parser.columns_before = (uint16_t)(line.at - start);
        const shell_command_t command = shell_next_command(&script->shell, &line);
        if (!run_command(script, &command)) {
            return false;
        }
    }
    return !script->has_exited;
}

static bool is_continued(text_t line) {
    line = text_trim(line);
    return line.length > 0 && line.at[line.length - 1] == '\\' && !text_has(line, "#");
}

static bool step(trace_t *trace, void *state) {
    script_t *script = state;
    text_t line;
    const bool has_line = source_line(trace_source(trace), &line);
    if (has_line) {
        script->parser.master.line = source_line_number(trace_source(trace));
        if (line.length >= COMMAND_SIZE - script->length) {
            return refuse(script, "a command of over 16 kB");
        }
        memcpy(script->joined + script->length, line.at, line.length);
        script->length += line.length;
        if (is_continued(line)) {
            while (script->joined[--script->length] != '\\') {
            }
            return true;
        }
    }
    const text_t joined = {script->joined, script->length};
    script->length = 0;
    return run_line(script, joined) && has_line;
}

// A trace may have such commands pasted into it, and is known by its own statements.
static match_t match(text_t prefix) {
    const bool has_shebang = text_starts(prefix, "#!");
    match_t found = MATCH_NONE;
    while (prefix.length > 0) {
        const text_t line = text_trim(text_line(&prefix));
        text_t rest = line;
        const text_t first = text_word(&rest);
        if (!text_starts(line, "#") && mentions_a_tool(line)) {
            if (has_shebang || is_continued(line)) {
                return MATCH_CERTAIN;
            }
            found = MATCH_LIKELY;
        } else if (!has_shebang &&
                   is_any_of(first, "chip board speed at wait pin power fault audio expect") &&
                   text_trim(rest).length > 0 && !text_has(rest, "$")) {
            return MATCH_NONE;
        }
    }
    return found;
}

static void open_script(trace_t *trace, void *state) {
    script_t *script = state;
    trace_info_t *info = trace_describe(trace);
    text_t prefix = source_peek(trace_source(trace), 1);
    const text_t first = text_line(&prefix);
    const char *runner = !text_starts(first, "#!")   ? "sh"
                         : text_has(first, "python") ? "python3"
                         : text_has(first, "bash")   ? "bash"
                                                     : "sh";
    snprintf(script->advice, sizeof script->advice, "; to run it, use: is31sim run -- %s %s",
             runner, info->is_pipe ? "FILE" : info->name);
    script->parser.master = (master_t){.trace = trace, .clock.hz = DEFAULT_BUS_HZ};
    script->parser.advice = script->advice;
    info->is_script = true;
    info->evidence.from_power_on = true;
}

const format_t SHELL_SCRIPT_FORMAT = {.name = "i2c-tools script",
                                      .match = match,
                                      .state_size = sizeof(script_t),
                                      .open = open_script,
                                      .step = step};
