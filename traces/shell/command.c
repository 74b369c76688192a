// Works out the effect of one simple command of a script: the transfers that it sends, the
// variables that it changes, and whether it ends the script.
#include <stdio.h>

#include "base/numbers.h"
#include "traces/native/i2c_tools.h"
#include "traces/shell/programs.h"
#include "traces/shell/shell.h"

#define warn(shell, ...)                                                                           \
    trace_warn((shell)->parser.master.trace, (shell)->parser.master.line, __VA_ARGS__)

typedef struct {
    text_t typed;           // The command as it is written in the script.
    text_t name, arguments; // The command's words, after variables have been expanded.
    bool is_exec;           // The command is run with `exec`, so the script ends with it.
    // The path of the command's last redirection to /sys or /dev, or to a path that is not known.
    // Through such a path, the command might reach the I2C bus or a GPIO. It is empty if there is
    // none.
    text_t device;
} simple_command_t;

bool refuse_script(shell_t *shell, const char *uncertainty) {
    const trace_parser_t *parser = &shell->parser;
    return trace_fail(parser->master.trace, parser->master.line, parser->columns_before + 1U,
                      "is31sim reads this script without running it, so it cannot follow %s%s",
                      uncertainty, parser->advice);
}

void note_skipped_command(shell_t *shell, text_t name) {
    if (flow_block(&shell->flow)->function != NULL) {
        // A command in a function's body is not counted as skipped, because the call of the
        // function is counted instead.
        return;
    }
    if (shell->skipped.count == 0) {
        snprintf(shell->first_skipped, NAME_SIZE, "%.*s", TEXT_ARGS(name));
    }
    count_occurrence(&shell->skipped, shell->parser.master.line);
}

// Handles a command whose I2C transfers cannot be worked out without running the script. If the
// command certainly sends some, the script is rejected. If it only might, the line is reported as
// skipped. In a function's body, the function is only marked as sending transfers, and the error or
// warning comes when it is called.
static bool note_traffic(shell_t *shell, traffic_t traffic, const char *uncertainty) {
    function_t *function = flow_block(&shell->flow)->function;
    if (function != NULL) {
        flow_note_traffic(&shell->flow, function, traffic);
    }
    if (function != NULL && !function->is_trap) {
        return true;
    }
    if (traffic == TRAFFIC_POSSIBLE) {
        trace_skip_line(shell->parser.master.trace, shell->parser.master.line, true);
    }
    return traffic != TRAFFIC_CERTAIN || refuse_script(shell, uncertainty);
}

static void forget_variable(shell_t *shell, text_t name) {
    if (flow_block(&shell->flow)->function != NULL) {
        variable_mark_set_by_function(&shell->variables, name);
    } else {
        variable_forget(&shell->variables, name);
    }
}

void forget_variables_in(shell_t *shell, text_t text) {
    while (text.length > 0) {
        const text_t name = leading_name(text);
        if (name.length > 0 && digit_of(name.at[0]) >= 10) {
            forget_variable(shell, name);
        }
        text = text_after(text, name.length > 0 ? name.length : 1);
    }
}

// Expands a single word. The result stays valid until the next call.
static text_t expand_alone(shell_t *shell, text_t word) {
    words_t *value = &shell->value;
    value->length = 0;
    value->is_cut = value->has_default = false;
    expand_word(&shell->variables, word, value);
    return value->is_cut ? text_of("$(...)") : (text_t){value->text, value->length - 1};
}

static bool is_assignment(text_t word) {
    const text_t name = leading_name(word);
    const text_t rest = text_after(word, name.length);
    return name.length > 0 && (text_starts(rest, "=") || text_starts(rest, "+=") ||
                               (text_starts(rest, "[") && text_has(rest, "]=")));
}

static void warn_of_default(shell_t *shell) {
    warn(shell, "the default value in ${NAME:-VALUE} is used here, as if the script were run with "
                "no arguments and without that variable set");
}

static void assign(shell_t *shell, text_t word) {
    const shell_block_t *block = flow_block(&shell->flow);
    const text_t name = leading_name(word);
    const text_t rest = text_after(word, name.length);
    if (flow_uncertainty(&shell->flow) != NULL || block->in_subshell || block->list.is_piped ||
        !text_starts(rest, "=") || text_starts(rest, "=(")) {
        forget_variable(shell, name);
        return;
    }
    variable_set(&shell->variables, name, expand_alone(shell, text_after(rest, 1)));
    if (shell->value.has_default) {
        warn_of_default(shell);
    }
}

static void assign_all(shell_t *shell, text_t rest) {
    for (shell_token_t token = take_token(&rest); token.kind != TOKEN_END;
         token = take_token(&rest)) {
        if (token.kind == TOKEN_WORD && is_assignment(token.text)) {
            assign(shell, token.text);
        }
    }
}

// Marks as unknown the variables that are named in the arguments of a command such as `read` or
// `unset`. An argument with a blank in it is a prompt, not a name, so it is skipped.
static void forget_arguments(shell_t *shell, text_t rest) {
    take_token(&rest);
    for (shell_token_t token = take_token(&rest); token.kind != TOKEN_END;
         token = take_token(&rest)) {
        if (token.kind == TOKEN_WORD && !text_has(token.text, " ")) {
            forget_variables_in(shell, token.text);
        }
    }
}

static bool is_device(text_t path) {
    return text_starts(path, "/sys") || is_unknown(path) ||
           (text_starts(path, "/dev") && !text_is(path, "/dev/null") &&
            !text_starts(path, "/dev/std"));
}

// Expands a command's words, and notes its redirections. An assignment before the command's name is
// ignored, because it applies to that command only.
static simple_command_t expand_command(shell_t *shell, text_t typed) {
    words_t *words = &shell->words;
    words->length = 0;
    words->has_unsplittable_word = words->has_default = words->is_cut = false;
    simple_command_t command = {.typed = typed, .device = text_of("")};
    bool has_document = false;
    for (shell_token_t token = take_token(&typed); token.kind != TOKEN_END;
         token = take_token(&typed)) {
        if (token.kind == TOKEN_HERE_DOCUMENT) {
            const text_t last_line = expand_alone(shell, token.text);
            snprintf(shell->document.last_line, NAME_SIZE, "%.*s", (int)last_line.length,
                     last_line.at);
            has_document = true;
        } else if (token.kind == TOKEN_REDIRECTION) {
            command.device =
                is_device(expand_alone(shell, token.text)) ? token.text : command.device;
        } else if (words->length > 0 || !is_assignment(token.text)) {
            expand_word(&shell->variables, token.text, words);
        }
    }
    command.device = expand_alone(shell, command.device);
    command.arguments = words_text(words);
    command.is_exec = text_starts(command.arguments, "exec ");
    command.name = take_program_name(&command.arguments);
    if (has_document) {
        shell->document.is_script = program_kind(command.name) == PROGRAM_SHELL;
    }
    return command;
}

// Returns true if an i2c-tools command has an argument whose value is unknown. The bus number alone
// may be unknown, because it does not affect the transfer. For example, "i2cset -y $BUS 0x50 0xFD
// 3" is accepted. The unknown word must come after a flag and just before an address or a message,
// because otherwise it could be a flag itself.
static bool has_unknown_argument(text_t arguments) {
    enum { LOWEST_ADDRESS = 0x08, HIGHEST_ADDRESS = 0x77 };
    text_t word = text_word(&arguments);
    bool has_flag = false;
    for (; text_starts(word, "-") && !is_unknown(word); word = text_word(&arguments)) {
        has_flag = true;
    }
    if (is_unknown(arguments) || !is_unknown(word)) {
        return is_unknown(arguments);
    }
    const text_t next = text_word(&arguments);
    uint64_t address;
    return !has_flag || !(is_message(next) || (parse_number(next, HIGHEST_ADDRESS, &address) &&
                                               address >= LOWEST_ADDRESS));
}

static bool run_tool(shell_t *shell, const simple_command_t *command) {
    if (shell->words.has_default) {
        warn_of_default(shell);
    }
    shell->parser.line_start = shell->words.text;
    shell->parser.rest = command->arguments;
    return run_i2c_tool(&shell->parser, command->name);
}

static bool follow_transfer(shell_t *shell, const simple_command_t *command) {
    command_list_t *list = &flow_block(&shell->flow)->list;
    if (flow_uncertainty(&shell->flow) != NULL) {
        return note_traffic(shell, TRAFFIC_CERTAIN, flow_uncertainty(&shell->flow));
    }
    if (list->is_piped && !list->prints_yes) {
        return refuse_script(shell, "an I2C command that reads from a pipe");
    }
    if (shell->words.is_cut) {
        return refuse_script(shell, "a command that is longer than 16 kB");
    }
    if (has_unknown_argument(command->arguments)) {
        return refuse_script(shell, "a transfer that needs a value which is set outside the "
                                    "script, or by a substitution, a branch or another command");
    }
    if (shell->words.has_unsplittable_word) {
        return refuse_script(shell, "an argument that is empty or contains a blank");
    }
    list->sends = shell->has_transfers = true;
    return run_tool(shell, command);
}

// Handles `sleep` and `usleep`. A pause that may not happen, or whose length is unknown, is skipped
// with a warning instead of being an error, because it does not change which transfers are sent.
static bool follow_pause(shell_t *shell, const simple_command_t *command, bool in_background) {
    if (flow_uncertainty(&shell->flow) != NULL || in_background ||
        !is_pause(command->name, command->arguments)) {
        note_skipped_command(shell, command->name);
        return true;
    }
    return run_tool(shell, command);
}

// Handles a command that ends the script. An exit that may not happen is usually an error check,
// such as "|| exit 1". We want the run in which nothing fails, so reading continues past it.
static void follow_exit(shell_t *shell) {
    shell_block_t *block = flow_block(&shell->flow);
    if (block->function != NULL) {
        return;
    }
    if (flow_uncertainty(&shell->flow) != NULL) {
        warn(
            shell,
            "the script may exit here, depending on a condition; it is read as if it did not exit");
    } else if (block->in_subshell) {
        block->uncertainty = "a transfer after an exit from a subshell";
    } else {
        shell->has_exited = true;
    }
}

// Handles `trap`. Only a trap on EXIT matters, because the others do not run when nothing goes
// wrong.
static bool follow_trap(shell_t *shell, const simple_command_t *command) {
    text_t rest = command->arguments;
    bool is_for_exit = false;
    for (text_t word = text_word(&rest); word.length > 0; word = text_word(&rest)) {
        is_for_exit = is_for_exit || is_any_of(word, "EXIT 0");
    }
    note_skipped_command(shell, command->name);
    traffic_t traffic =
        is_for_exit && calls_a_tool(command->arguments) ? TRAFFIC_CERTAIN : TRAFFIC_NONE;
    for (rest = command->arguments; is_for_exit && rest.length > 0;) {
        function_t *function = flow_add_function(&shell->flow, leading_name(text_word(&rest)));
        if (function != NULL) {
            function->is_trap = true;
            traffic = function->traffic > traffic ? function->traffic : traffic;
        }
    }
    return note_traffic(shell, traffic, "a transfer in an exit trap");
}

static bool follow_call(shell_t *shell, const simple_command_t *command,
                        const function_t *function) {
    if (flow_block(&shell->flow)->function == NULL) {
        variables_forget_set_by_functions(&shell->variables);
    }
    flow_block(&shell->flow)->list.tests_condition = true;
    if (function->traffic == TRAFFIC_NONE) {
        note_skipped_command(shell, command->name);
        return true;
    }
    return note_traffic(shell,
                        calls_a_tool(command->arguments) ? TRAFFIC_CERTAIN : function->traffic,
                        "a transfer inside a function");
}

static traffic_t traffic_of(const shell_t *shell, const simple_command_t *command,
                            program_kind_t kind) {
    const bool uses_bus =
        text_starts(command->device, "/dev/i2c") ||
        (text_starts(command->device, "/sys/bus/i2c") && kind == PROGRAM_HARMLESS);
    if (never_runs_other_code(kind)) {
        return uses_bus ? TRAFFIC_POSSIBLE : TRAFFIC_NONE;
    }
    if (calls_a_tool(words_text(&shell->words))) {
        return TRAFFIC_CERTAIN;
    }
    // A command that starts another shell may use the bus, unless we can see what that shell will
    // run: a here-document, or "sudo sh -c 'echo 1 >value'", which is the usual way to drive a
    // GPIO.
    if (kind == PROGRAM_SHELL) {
        const bool has_visible_commands =
            text_starts(text_trim(command->arguments), "-c echo ") ||
            (shell->document.is_script && shell->document.last_line[0] != '\0');
        return has_visible_commands ? TRAFFIC_NONE : TRAFFIC_POSSIBLE;
    }
    return uses_bus || kind == PROGRAM_RUNNER || mentions_a_tool(command->arguments)
               ? TRAFFIC_POSSIBLE
               : TRAFFIC_NONE;
}

static bool follow_program(shell_t *shell, const simple_command_t *command) {
    shell_block_t *block = flow_block(&shell->flow);
    const text_t name = command->name;
    const program_kind_t kind = program_kind(name);
    const bool is_arithmetic = text_starts(name, "((");
    if (is_any_of(name, "source . eval") && block->function == NULL) {
        variables_forget_all(&shell->variables);
    } else if (is_arithmetic || is_any_of(name, "let")) {
        forget_variables_in(shell, command->typed);
    } else if (is_any_of(name, "read unset getopts mapfile readarray") ||
               (is_any_of(name, "printf") && text_starts(command->arguments, " -v"))) {
        forget_arguments(shell, command->typed);
    }
    block->list.tests_condition =
        block->list.tests_condition || kind == PROGRAM_CONDITION || is_arithmetic;
    if (block->function != NULL && kind == PROGRAM_UNKNOWN) {
        block->function->runs_unknown = true;
    }
    const traffic_t traffic = is_arithmetic ? TRAFFIC_NONE : traffic_of(shell, command, kind);
    if (traffic != TRAFFIC_NONE) {
        char uncertainty[80];
        snprintf(uncertainty, sizeof uncertainty, "a transfer that is run by '%.*s'",
                 TEXT_ARGS(name));
        return note_traffic(shell, traffic, uncertainty);
    }
    if (kind == PROGRAM_GPIO || text_has(command->device, "gpio") ||
        text_has(command->arguments, "/sys/class/gpio")) {
        warn(shell, "this command controls a GPIO, and all such commands are skipped; SDB is "
                    "assumed to be high");
    } else if (kind != PROGRAM_HARMLESS || command->device.length > 0) {
        note_skipped_command(shell, name);
    }
    return true;
}

static bool follow_named(shell_t *shell, const simple_command_t *command, bool in_background) {
    const text_t name = command->name;
    const function_t *function = flow_find_function(&shell->flow, name);
    if (function != NULL && function->is_defined) {
        return follow_call(shell, command, function);
    }
    if (is_any_of(name, "sleep usleep")) {
        return follow_pause(shell, command, in_background);
    }
    if (is_i2c_tool(name) && mentions_a_tool(name)) {
        return follow_transfer(shell, command);
    }
    if (is_any_of(name, "trap")) {
        return follow_trap(shell, command);
    }
    if (is_any_of(name, "expect") && is_expectation(command->arguments)) {
        return refuse_script(shell, "an 'expect' line, which only a trace can have");
    }
    if (name.length == 0 || is_any_of(name, "export readonly declare typeset")) {
        assign_all(shell, command->typed);
    } else if (is_any_of(name, "exit return")) {
        follow_exit(shell);
    } else if (is_any_of(name, "i2cdetect")) {
        warn(shell, "i2cdetect was skipped, so its probes of the bus are not simulated");
    } else if (!is_any_of(name, "local in")) { // `in` starts the word list of a `for` loop.
        return follow_program(shell, command);
    }
    return true;
}

bool follow_command(shell_t *shell, text_t typed, bool in_background) {
    const simple_command_t command = expand_command(shell, typed);
    if (!follow_named(shell, &command, in_background)) {
        return false;
    }
    const text_t answer = text_trim(command.arguments);
    flow_block(&shell->flow)->list.prints_yes =
        (is_any_of(command.name, "yes") && answer.length == 0) ||
        (is_any_of(command.name, "echo yes") && is_any_of(answer, "y Y yes"));
    if (command.is_exec && command.name.length > 0) {
        follow_exit(shell);
    }
    return true;
}
