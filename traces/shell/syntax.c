// Parses the grammar of a shell script: its reserved words, operators and substitutions. Simple
// commands are passed on to command.c.
#include "traces/shell/programs.h"
#include "traces/shell/shell.h"

static bool read_text(shell_t *shell, text_t rest, const char *line_start);

static bool open_block(shell_t *shell, block_kind_t kind) {
    return flow_open(&shell->flow, kind) ||
           refuse_script(shell, "blocks that are nested more than 32 deep");
}

static bool read_subshell(shell_t *shell, text_t commands, const char *line_start) {
    const size_t depth = shell->flow.depth;
    if (!open_block(shell, BLOCK_SUBSHELL) || !read_text(shell, commands, line_start)) {
        return false;
    }
    while (shell->flow.depth > depth) {
        flow_close(&shell->flow, flow_block(&shell->flow)->kind);
    }
    return true;
}

static bool changes_variables(text_t expression) {
    return text_has(expression, "=") || text_has(expression, "++") || text_has(expression, "--");
}

// Follows the commands inside "$(...)", "`...`" and "<(...)" in a word. They run before the command
// that the word belongs to.
static bool read_substitutions(shell_t *shell, text_t rest, const char *line_start) {
    bool in_quotes = false;
    bool valid = true;
    while (valid && rest.length > 0) {
        const bool is_process = !in_quotes && (text_starts(rest, "<(") || text_starts(rest, ">("));
        rest = text_after(rest, is_process);
        const char first = rest.at[0];
        const bool is_plain = first == '"' || (first == '(' && !is_process) ||
                              (in_quotes && (first == '\'' || text_starts(rest, "$'")));
        const size_t length = is_plain ? 0 : piece_length(rest);
        const text_t piece = {rest.at, length > 0 ? length : 1};
        in_quotes = in_quotes != (first == '"');
        if (text_starts(piece, "$((") || text_starts(piece, "${")) {
            if (changes_variables(piece)) {
                forget_variables_in(shell, piece);
            }
            valid =
                !calls_a_tool(piece) ||
                refuse_script(shell, "a transfer inside a substitution such as ${...} or $((...))");
        } else if (length > 1 && (first == '`' || first == '(' || text_starts(piece, "$("))) {
            const size_t opener = first == '$' ? 2 : 1;
            valid =
                read_subshell(shell, (text_t){rest.at + opener, length - opener - 1}, line_start);
        }
        rest = text_after(rest, piece.length);
    }
    return valid;
}

static bool define_function(shell_t *shell, text_t name) {
    function_t *function = flow_add_function(&shell->flow, name);
    if (function == NULL) {
        return refuse_script(
            shell, "more than 256 functions, or a function name of more than 47 characters");
    }
    function->is_defined = true;
    shell->flow.next_body = function;
    return true;
}

static bool is_in_command(shell_token_kind_t kind) {
    return kind == TOKEN_WORD || kind == TOKEN_REDIRECTION || kind == TOKEN_HERE_DOCUMENT;
}

static bool read_simple_command(shell_t *shell, text_t *rest, const char *line_start) {
    const uint16_t column = shell->parser.columns_before;
    text_t command = {rest->at, 0};
    text_t after = *rest;
    shell_token_t token = take_token(&after);
    for (; is_in_command(token.kind); token = take_token(&after)) {
        if (!read_substitutions(shell, token.text, line_start)) {
            return false;
        }
        *rest = after;
        command.length = (size_t)(rest->at - command.at);
    }
    shell->parser.columns_before = column;
    if (token.kind == TOKEN_UNFINISHED) {
        return true; // The caller reads the unfinished token next, and reports the error.
    }
    if (token.kind == TOKEN_EMPTY_PARENS) {
        return define_function(shell, text_trim(command));
    }
    return follow_command(shell, command, token.kind == TOKEN_BACKGROUND);
}

static bool is_reserved(text_t word) {
    return is_any_of(word, "if then elif else fi case esac for select while until do done { } ! "
                           "function");
}

static bool read_reserved_word(shell_t *shell, text_t word, text_t *rest) {
    flow_t *flow = &shell->flow;
    shell_block_t *block = flow_block(flow);
    if (is_any_of(word, "function")) {
        return define_function(shell, take_token(rest).text);
    }
    if (is_any_of(word, "{")) {
        return open_block(shell, BLOCK_GROUP);
    }
    if (is_any_of(word, "if")) {
        return open_block(shell, BLOCK_IF);
    }
    if (is_any_of(word, "case")) {
        return open_block(shell, BLOCK_CASE);
    }
    if (is_any_of(word, "for select")) {
        forget_variables_in(shell, take_token(rest).text);
    }
    if (is_any_of(word, "for select while until")) {
        return open_block(shell, BLOCK_LOOP);
    }
    if (is_any_of(word, "then") && block->kind == BLOCK_IF && block->uncertainty == NULL) {
        // The condition before `then` always runs, but the commands after it may not.
        block->uncertainty = "a transfer in a branch that may not run";
    } else if (is_any_of(word, "!")) {
        block->list.tests_condition = true;
    } else if (is_any_of(word, "fi")) {
        flow_close(flow, BLOCK_IF);
    } else if (is_any_of(word, "esac")) {
        flow_close(flow, BLOCK_CASE);
    } else if (is_any_of(word, "done")) {
        flow_close(flow, BLOCK_LOOP);
    } else if (is_any_of(word, "}")) {
        flow_close(flow, BLOCK_GROUP);
    }
    return true;
}

static bool read_operator(shell_t *shell, shell_token_kind_t kind) {
    flow_t *flow = &shell->flow;
    if (kind == TOKEN_UNFINISHED) {
        return refuse_script(shell, "a quote or bracket that is never closed");
    }
    if (kind == TOKEN_BACKGROUND && flow_block(flow)->list.sends) {
        return refuse_script(shell, "a transfer in the background");
    }
    if (kind == TOKEN_OPEN) {
        return open_block(shell, BLOCK_SUBSHELL);
    }
    if (kind == TOKEN_CLOSE) {
        flow_close(flow, BLOCK_SUBSHELL);
    } else {
        flow_join(flow, kind);
    }
    return true;
}

static bool read_text(shell_t *shell, text_t rest, const char *line_start) {
    bool valid = true;
    while (valid && !shell->has_exited) {
        text_t after = rest;
        const shell_token_t token = take_token(&after);
        if (token.kind == TOKEN_END) {
            break;
        }
        shell_block_t *block = flow_block(&shell->flow);
        shell->parser.columns_before = (uint16_t)(token.text.at - line_start);
        block->list.is_open = false;
        if (block->awaits_pattern && !is_any_of(token.text, "esac")) {
            block->awaits_pattern = token.kind != TOKEN_CLOSE;
            valid = read_substitutions(shell, token.text, line_start);
        } else if (token.kind == TOKEN_WORD && is_reserved(token.text)) {
            valid = read_reserved_word(shell, token.text, &after);
        } else if (is_in_command(token.kind)) {
            after = rest;
            valid = read_simple_command(shell, &after, line_start);
        } else {
            valid = read_operator(shell, token.kind);
        }
        rest = after;
    }
    return valid;
}

bool read_commands(shell_t *shell, text_t line) {
    const bool valid = read_text(shell, line, line.at);
    flow_join(&shell->flow, TOKEN_END);
    return valid;
}
