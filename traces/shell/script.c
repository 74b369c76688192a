// The reader for a shell script of i2c-tools commands, or for a copy of a terminal session in which
// they were typed. This file decides which lines are commands, and joins a command's continuation
// lines. syntax.c then parses the commands.
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/units.h"
#include "traces/native/i2c_tools.h"
#include "traces/shell/programs.h"
#include "traces/shell/prompt.h"
#include "traces/shell/shell.h"

typedef struct {
    shell_t shell;
    bool has_shebang;
    // A prompt has been seen, so a line without one is probably a command's output.
    bool has_prompts;
    bool has_root_prompts; // A leading "# " is root's prompt in this file, and not a comment.
    size_t length;
    char joined[COMMAND_SIZE]; // The current command: one line, and any lines that continue it.
    char advice[600];
} script_t;

static bool is_unfinished(text_t text) {
    shell_token_t token = take_token(&text);
    while (token.kind != TOKEN_END && token.kind != TOKEN_UNFINISHED) {
        token = take_token(&text);
    }
    return token.kind == TOKEN_UNFINISHED;
}

// Returns true if a line looks like part of a script even though it has no prompt.
static bool is_like_a_command(text_t line) {
    const text_t name = take_program_name(&line);
    return is_i2c_tool(name) || text_has(name, "=") || text_starts(name, "#") ||
           is_any_of(name, "exit expect export for while until do done if then else fi case esac");
}

// Handles a line of a command's output. Numbers, as i2cget prints them, are skipped silently. Any
// other output gets a warning, because it may say that a command failed.
static void take_output(const master_t *master, text_t line) {
    text_t word = text_word(&line);
    uint64_t value;
    while (parse_number(word, UINT16_MAX, &value)) {
        word = text_word(&line);
    }
    if (word.length > 0) {
        trace_skip_line(master->trace, master->line, false);
    }
}

// Returns true if the line is prose with an unmatched quote, such as "It's dark". People often save
// commands among their notes, and an apostrophe there must not start a quoted string.
static bool is_prose(const script_t *script, text_t line) {
    text_t rest = line;
    return !script->has_shebang && is_unfinished(line) && !text_has(line, "\\") &&
           program_kind(take_program_name(&rest)) == PROGRAM_UNKNOWN;
}

// Starts a new command. Its prompt is replaced by blanks, so that errors report the right column.
// Returns false if the line is not a command.
static bool begin_command(script_t *script, text_t line) {
    text_t rest = line;
    const bool has_prompt =
        take_prompt(&rest) || (script->has_root_prompts && take_root_prompt(&rest));
    script->has_prompts = script->has_prompts || has_prompt;
    if (!has_prompt && text_starts(line, "> ") &&
        (script->has_prompts || starts_with_tool(text_after(line, 1)))) {
        // Skip "> ", which is a shell's continuation prompt or quoting in an email.
        rest = text_after(line, 1);
    } else if (!is_like_a_command(rest) && !calls_a_tool(rest) &&
               ((script->has_prompts && !has_prompt) || is_prose(script, rest))) {
        take_output(&script->shell.parser.master, rest);
        return false;
    }
    memset(script->joined, ' ', line.length - rest.length);
    return true;
}

// Tracks here-documents. Returns false if the line is a here-document's data or its terminator, and
// so must not be read as a command.
static bool may_be_command(shell_t *shell, text_t line) {
    here_document_t *document = &shell->document;
    if (document->last_line[0] == '\0') {
        return true;
    }
    if (is_any_of(text_trim(line), document->last_line)) {
        *document = (here_document_t){0};
        return false;
    }
    if (!document->is_script && calls_a_tool(line) &&
        (text_has(line, "$(") || text_has(line, "`"))) {
        trace_skip_line(shell->parser.master.trace, shell->parser.master.line, true);
    }
    return document->is_script;
}

static bool read_line(script_t *script, text_t line) {
    shell_t *shell = &script->shell;
    const bool is_first = script->length == 0;
    if (is_first && !may_be_command(shell, line)) {
        return true;
    }
    if (!is_first && script->has_prompts && text_starts(line, "> ")) {
        line = text_after(line, 1);
    }
    while (line.length > 0 && is_blank(line.at[line.length - 1])) {
        line.length--;
    }
    if (line.length + 1 >= COMMAND_SIZE - script->length) {
        return refuse_script(shell, "a command that is longer than 16 kB");
    }
    memcpy(script->joined + script->length, line.at, line.length);
    if (is_first && !begin_command(script, line)) {
        return true;
    }
    const text_t joined = {script->joined, script->length + line.length};
    if (is_unfinished(joined)) {
        script->joined[joined.length] = '\n';
        script->length = joined.length + 1;
        return true;
    }
    script->length = 0;
    return read_commands(shell, joined);
}

static void finish(script_t *script) {
    shell_t *shell = &script->shell;
    trace_t *trace = shell->parser.master.trace;
    if (script->length > 0 && !read_commands(shell, (text_t){script->joined, script->length})) {
        return;
    }
    const occurrences_t unread = trace_info(trace)->evidence.unread_lines;
    if (!shell->has_transfers && unread.count > 0) {
        trace_fail(trace, unread.first_line, 1,
                   "is31sim reads this script without running it, and found no transfers in it; "
                   "any transfers are made by the program that this line runs%s",
                   script->advice);
    } else if (shell->document.last_line[0] != '\0' && !shell->document.is_script) {
        trace_warn(
            trace, 0,
            "a here-document has no closing line '%s', so the rest of the script was skipped",
            shell->document.last_line);
    }
    if (!shell->has_transfers && unread.count == 0) {
        trace_warn(trace, 0,
                   "the script mentions i2cset, i2cget or i2ctransfer but never runs one, so it "
                   "has no transfers");
    }
    if (shell->skipped.count == 1) {
        trace_warn(trace, shell->skipped.first_line,
                   "the command '%s' was skipped: it does not seem to use the I2C bus",
                   shell->first_skipped);
    } else if (shell->skipped.count > 1) {
        trace_warn(trace, shell->skipped.first_line,
                   "the command '%s' and %u more were skipped: they do not seem to use the I2C bus",
                   shell->first_skipped, shell->skipped.count - 1);
    }
}

// Reads one line. A command that spans several lines is reported under the number of its first
// line.
static bool step(trace_t *trace, void *state) {
    script_t *script = state;
    text_t line;
    if (script->shell.has_exited || !source_line(trace_source(trace), &line)) {
        finish(script);
        return false;
    }
    if (script->length == 0) {
        script->shell.parser.master.line = source_line_number(trace_source(trace));
    }
    return read_line(script, line);
}

static bool has_tool_outside_comment(text_t line) {
    return !text_starts(text_trim(line), "#") && mentions_a_tool(line);
}

// Decides whether a leading "# " is root's prompt instead of a comment. It is a prompt only if the
// file would otherwise have no transfers at all.
static bool has_root_prompts(text_t prefix) {
    bool found = false;
    for (text_t rest = prefix; rest.length > 0;) {
        text_t line = text_line(&rest);
        if (has_tool_outside_comment(line) && calls_a_tool(line)) {
            return false;
        }
        found = found || (take_root_prompt(&line) && starts_with_tool(line));
    }
    return found && !text_starts(prefix, "#!");
}

// Returns true if the line is a statement of the trace format. The arguments are checked too,
// because a note such as "wait for the LEDs" starts with the same keyword.
static bool is_statement(text_t line) {
    line = text_split(&line, '#');
    const text_t keyword = text_word(&line);
    text_t rest = line = text_trim(line);
    const text_t first = text_word(&rest);
    const text_t second = text_word(&rest);
    uint64_t number;
    if (is_any_of(keyword, "at not-before wait")) {
        return parse_duration(line, &number);
    }
    if (is_any_of(keyword, "speed")) {
        return parse_frequency(line, &number);
    }
    if (is_any_of(keyword, "chip")) {
        return text_has(first, "@") ||
               (text_has(first, "3") && parse_number(second, UINT8_MAX, &number) && number >= 0x30);
    }
    if (is_any_of(keyword, "board audio")) {
        return first.length > 0 && (second.length == 0 || text_has(line, "."));
    }
    if (is_any_of(keyword, "pin")) {
        return text_has(first, "sdb") || text_has(first, "iicrst") || text_has(first, "intb");
    }
    return (is_any_of(keyword, "expect") && first.length > 0) ||
           (is_any_of(keyword, "power") && is_any_of(line, "cycle")) ||
           (is_any_of(keyword, "fault") && is_any_of(first, "open short clear"));
}

// Returns true if the line shows that the file is C or Python source code. Such a program may call
// the i2c-tools too, but it is not a shell script.
static bool is_other_language(text_t line) {
    const text_t first = text_word(&line);
    return is_any_of(first, "#include import") ||
           (is_any_of(first, "from") && text_has(line, " import "));
}

// A trace may also have i2c-tools commands pasted into it. So a file with no #! line is not treated
// as a script if it has a statement of the trace format.
static format_match_t match(text_t prefix) {
    const bool has_shebang = text_starts(prefix, "#!");
    format_match_t found = has_root_prompts(prefix) ? MATCH_LIKELY : MATCH_NONE;
    while (prefix.length > 0) {
        const text_t line = text_trim(text_line(&prefix));
        if (!has_shebang && is_other_language(line)) {
            return MATCH_NONE;
        }
        if (has_tool_outside_comment(line)) {
            if (has_shebang || line.at[line.length - 1] == '\\') {
                return MATCH_CERTAIN;
            }
            found = MATCH_LIKELY;
        } else if (!has_shebang && is_statement(line) && !text_has(line, "$")) {
            return MATCH_NONE;
        }
    }
    return found;
}

// Tells whether a line counts in favour of this format when several formats match the file. A line
// counts if it runs an i2c-tools command. A command that reads, such as i2cget, counts even after
// "# ", because its output looks like a log of hex bytes, and that format would otherwise win.
static bool claims(text_t line) {
    return calls_a_tool(line) && (has_tool_outside_comment(line) || !text_has(line, "i2cset"));
}

static void open_script(trace_t *trace, void *state) {
    script_t *script = state;
    trace_info_t *info = trace_describe(trace);
    const text_t prefix = source_peek(trace_source(trace), 1);
    text_t rest = prefix;
    const text_t first = text_line(&rest);
    script->has_shebang = text_starts(first, "#!");
    const char *runner = !script->has_shebang        ? "sh"
                         : text_has(first, "python") ? "python3"
                         : text_has(first, "bash")   ? "bash"
                                                     : "sh";
    snprintf(script->advice, sizeof script->advice, "; to run it, use: is31sim run -- %s %s",
             runner, info->is_pipe ? "FILE" : info->name);
    script->has_root_prompts = has_root_prompts(prefix);
    if (script->has_root_prompts) {
        trace_warn(trace, 0,
                   "every I2C command in this file follows '# ', so '# ' is read as root's prompt "
                   "and not as the start of a comment");
    }
    script->shell.parser.master = (master_t){.trace = trace, .clock.hz = DEFAULT_BUS_HZ};
    script->shell.parser.advice = script->advice;
    info->is_script = true;
    info->evidence.from_power_on = true;
}

const format_t SHELL_SCRIPT_FORMAT = {.name = "i2c-tools script",
                                      .match = match,
                                      .claims = claims,
                                      .state_size = sizeof(script_t),
                                      .open = open_script,
                                      .step = step};
