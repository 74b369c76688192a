// What one simple command of a script does to the bus, to the variables and to the script's course.
#include <stdio.h>

#include "traces/native/i2c_tools.h"
#include "traces/shell/programs.h"
#include "traces/shell/shell.h"

#define warn(shell, ...)                                                                           \
    trace_warn((shell)->parser.master.trace, (shell)->parser.master.line, __VA_ARGS__)

typedef struct {
    text_t typed;           // as it stands in the script
    text_t name, arguments; // expanded
    bool is_exec;           // it takes the script's place
    text_t device;          // the last path under /sys or /dev that it is redirected to, if any
} command_t;

bool refuse_script(shell_t *shell, const char *doubt) {
    const parser_t *parser = &shell->parser;
    return trace_fail(parser->master.trace, parser->master.line, parser->columns_before + 1U,
                      "this script is only read, and %s cannot be followed%s", doubt,
                      parser->advice);
}

void leave_out_command(shell_t *shell, text_t name) {
    if (flow_block(&shell->flow)->function != NULL) {
        return; // the call is what is left out
    }
    if (shell->left_out.count == 0) {
        snprintf(shell->first_left_out, NAME_SIZE, "%.*s", TEXT_ARGS(name));
    }
    count_occurrence(&shell->left_out, shell->parser.master.line);
}

// Traffic that cannot be read. If it is certain, the script is refused, and otherwise it has a gap.
static bool note_traffic(shell_t *shell, traffic_t traffic, const char *doubt) {
    function_t *function = flow_block(&shell->flow)->function;
    if (function != NULL) {
        flow_note_traffic(&shell->flow, function, traffic);
    }
    if (function != NULL && !function->is_trap) {
        return true;
    }
    if (traffic == TRAFFIC_POSSIBLE) {
        trace_leave_out(shell->parser.master.trace, shell->parser.master.line, true);
    }
    return traffic != TRAFFIC_CERTAIN || refuse_script(shell, doubt);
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

// The result lasts until the next call.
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
    warn(shell, "the default is taken here, as when the script is run with no arguments and that "
                "variable is not set");
}

static void assign(shell_t *shell, text_t word) {
    const block_t *block = flow_block(&shell->flow);
    const text_t name = leading_name(word);
    const text_t rest = text_after(word, name.length);
    if (flow_doubt(&shell->flow) != NULL || block->in_subshell || block->list.is_piped ||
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
    for (token_t token = take_token(&rest); token.kind != TOKEN_END; token = take_token(&rest)) {
        if (token.kind == TOKEN_WORD && is_assignment(token.text)) {
            assign(shell, token.text);
        }
    }
}

// As `read` and `unset` name them. A prompt in quotes names none.
static void forget_arguments(shell_t *shell, text_t rest) {
    take_token(&rest);
    for (token_t token = take_token(&rest); token.kind != TOKEN_END; token = take_token(&rest)) {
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

// An assignment before a command's name holds for that command alone, so it is passed over.
static command_t expand_command(shell_t *shell, text_t typed) {
    words_t *words = &shell->words;
    words->length = 0;
    words->has_odd_word = words->has_default = words->is_cut = false;
    command_t command = {.typed = typed, .device = text_of("")};
    bool has_document = false;
    for (token_t token = take_token(&typed); token.kind != TOKEN_END; token = take_token(&typed)) {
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

// The bus's number changes no transfer, so it alone may be unknown. An address must follow it, or
// else the unknown word may be a flag.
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

static bool run_tool(shell_t *shell, const command_t *command) {
    if (shell->words.has_default) {
        warn_of_default(shell);
    }
    shell->parser.line_start = shell->words.text;
    shell->parser.rest = command->arguments;
    return run_i2c_tool(&shell->parser, command->name);
}

static bool follow_transfer(shell_t *shell, const command_t *command) {
    list_t *list = &flow_block(&shell->flow)->list;
    if (flow_doubt(&shell->flow) != NULL) {
        return note_traffic(shell, TRAFFIC_CERTAIN, flow_doubt(&shell->flow));
    }
    if (list->is_piped && !list->prints_yes) {
        return refuse_script(shell, "a pipe");
    }
    if (shell->words.is_cut) {
        return refuse_script(shell, "a command of over 16 kB");
    }
    if (has_unknown_argument(command->arguments)) {
        return refuse_script(shell, "a value that is set outside it, or by a substitution, a "
                                    "branch or another command,");
    }
    if (shell->words.has_odd_word) {
        return refuse_script(shell, "an argument that is empty or holds a blank");
    }
    list->sends = shell->has_transfers = true;
    return run_tool(shell, command);
}

// A pause decides no transfer, so one that cannot be followed is only left out.
static bool follow_pause(shell_t *shell, const command_t *command, bool in_background) {
    if (flow_doubt(&shell->flow) != NULL || in_background ||
        !is_pause(command->name, command->arguments)) {
        leave_out_command(shell, command->name);
        return true;
    }
    return run_tool(shell, command);
}

// An exit that may not happen is a guard, such as "|| exit 1", and the run of interest passes it.
static void follow_exit(shell_t *shell) {
    block_t *block = flow_block(&shell->flow);
    if (block->function != NULL) {
        return;
    }
    if (flow_doubt(&shell->flow) != NULL) {
        warn(shell, "the script may end here, and is read as if it went on");
    } else if (block->in_subshell) {
        block->doubt = "an exit from a subshell";
    } else {
        shell->has_exited = true;
    }
}

// Only a trap for the script's end runs when nothing goes wrong.
static bool follow_trap(shell_t *shell, const command_t *command) {
    text_t rest = command->arguments;
    bool is_for_exit = false;
    for (text_t word = text_word(&rest); word.length > 0; word = text_word(&rest)) {
        is_for_exit = is_for_exit || is_any_of(word, "EXIT 0");
    }
    leave_out_command(shell, command->name);
    traffic_t traffic =
        is_for_exit && calls_a_tool(command->arguments) ? TRAFFIC_CERTAIN : TRAFFIC_NONE;
    for (rest = command->arguments; is_for_exit && rest.length > 0;) {
        function_t *function = flow_add_function(&shell->flow, leading_name(text_word(&rest)));
        if (function != NULL) {
            function->is_trap = true;
            traffic = function->traffic > traffic ? function->traffic : traffic;
        }
    }
    return note_traffic(shell, traffic, "a trap");
}

static bool follow_call(shell_t *shell, const command_t *command, const function_t *function) {
    if (flow_block(&shell->flow)->function == NULL) {
        variables_forget_set_by_functions(&shell->variables);
    }
    flow_block(&shell->flow)->list.asks = true;
    if (function->traffic == TRAFFIC_NONE) {
        leave_out_command(shell, command->name);
        return true;
    }
    return note_traffic(shell,
                        calls_a_tool(command->arguments) ? TRAFFIC_CERTAIN : function->traffic,
                        "a function");
}

static traffic_t traffic_of(const shell_t *shell, const command_t *command, program_kind_t kind) {
    const bool uses_bus =
        text_starts(command->device, "/dev/i2c") ||
        (text_starts(command->device, "/sys/bus/i2c") && kind == PROGRAM_HARMLESS);
    if (kind <= PROGRAM_GPIO) {
        return uses_bus ? TRAFFIC_POSSIBLE : TRAFFIC_NONE;
    }
    if (calls_a_tool(words_text(&shell->words))) {
        return TRAFFIC_CERTAIN;
    }
    if (kind == PROGRAM_SHELL) { // "sudo sh -c 'echo 1 >value'" is the usual way to drive a pin
        const bool is_shown = text_starts(text_trim(command->arguments), "-c echo ") ||
                              (shell->document.is_script && shell->document.last_line[0] != '\0');
        return is_shown ? TRAFFIC_NONE : TRAFFIC_POSSIBLE;
    }
    return uses_bus || kind == PROGRAM_RUNNER || mentions_a_tool(command->arguments)
               ? TRAFFIC_POSSIBLE
               : TRAFFIC_NONE;
}

static bool follow_program(shell_t *shell, const command_t *command) {
    block_t *block = flow_block(&shell->flow);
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
    block->list.asks = block->list.asks || kind == PROGRAM_QUESTION || is_arithmetic;
    if (block->function != NULL && kind == PROGRAM_UNKNOWN) {
        block->function->runs_unknown = true;
    }
    const traffic_t traffic = is_arithmetic ? TRAFFIC_NONE : traffic_of(shell, command, kind);
    if (traffic != TRAFFIC_NONE) {
        char doubt[80];
        snprintf(doubt, sizeof doubt, "'%.*s'", TEXT_ARGS(name));
        return note_traffic(shell, traffic, doubt);
    }
    if (kind == PROGRAM_GPIO || text_has(command->device, "gpio") ||
        text_has(command->arguments, "/sys/class/gpio")) {
        warn(shell,
             "this command for a pin is left out, as are any others; SDB is taken to be high");
    } else if (kind != PROGRAM_HARMLESS || command->device.length > 0) {
        leave_out_command(shell, name);
    }
    return true;
}

static bool follow_named(shell_t *shell, const command_t *command, bool in_background) {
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
        return refuse_script(shell, "'expect', which only a trace can have,");
    }
    if (name.length == 0 || is_any_of(name, "export readonly declare typeset")) {
        assign_all(shell, command->typed);
    } else if (is_any_of(name, "exit return")) {
        follow_exit(shell);
    } else if (is_any_of(name, "i2cdetect")) {
        warn(shell, "i2cdetect's probes are left out");
    } else if (!is_any_of(name, "local in")) { // `in` starts the list of a `for`
        return follow_program(shell, command);
    }
    return true;
}

bool follow_command(shell_t *shell, text_t typed, bool in_background) {
    const command_t command = expand_command(shell, typed);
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
