#include "boards/qmk/languages/makefile.h"

#include <stdlib.h>
#include <string.h>

#include "base/text_file.h"
#include "boards/qmk/languages/conditionals.h"
#include "boards/qmk/languages/make_text.h"

enum { MAX_MAKEFILES = 64 };

// The state of one makefile while it is being read.
typedef struct {
    make_t *make;
    const char *path;
    unsigned line;
    conditionals_t open;
    // The line is between `define` and `endef`, so it is part of a variable's value, and is
    // skipped.
    bool in_define;
} makefile_state_t;

static void expand(const makefile_state_t *source, const char *text, size_t length,
                   make_text_t *out) {
    make_text_expand(out, source->make->variables, source->make->folders, text, length);
}

// ---- Conditionals.

static bool take_quoted_side(const makefile_state_t *source, const char **text, make_text_t *side) {
    take_symbol(text, "");
    const size_t length = literal_length(*text);
    if (length > 0) {
        expand(source, *text + 1, length - 2, side);
    }
    *text += length;
    return length > 0;
}

// Reads and expands the two operands of ifeq or ifneq, which are written `(a, b)` or `"a" "b"`. As
// in make, only the white space next to the comma is dropped.
static bool read_sides(const makefile_state_t *source, const char *text, make_text_t *left,
                       make_text_t *right) {
    if (!take_symbol(&text, "(")) {
        return take_quoted_side(source, &text, left) && take_quoted_side(source, &text, right);
    }
    size_t length = item_length(text);
    while (length > 0 && strchr(" \t", text[length - 1]) != NULL) {
        length--;
    }
    expand(source, text, length, left);
    text += length;
    if (!take_symbol(&text, ",")) {
        return false;
    }
    take_symbol(&text, "");
    expand(source, text, item_length(text), right);
    return text[item_length(text)] == ')';
}

static bool is_test(const char *word) {
    return strcmp(word, "ifeq") == 0 || strcmp(word, "ifneq") == 0 || strcmp(word, "ifdef") == 0 ||
           strcmp(word, "ifndef") == 0;
}

static bool test_holds(const makefile_state_t *source, const char *test, const char *rest) {
    const bool is_negated = test[2] == 'n';
    if (strstr(test, "def") != NULL) {
        char name[WORD_SIZE];
        take_word(&rest, name);
        const char *value = macro_text(source->make->variables, name);
        return (value != NULL && value[0] != '\0') != is_negated;
    }
    make_text_t left = {0};
    make_text_t right = {0};
    problem_t reason;
    if (!read_sides(source, rest, &left, &right)) {
        problem_set(&reason, "the line does not have the form %s (A, B)", test);
    } else if (make_text_has_call(&left) || make_text_has_call(&right)) {
        problem_set(&reason, "the value of %.60s is not known",
                    strchr(make_text_has_call(&left) ? left.text : right.text, '$'));
    } else {
        return (strcmp(left.text, right.text) == 0) != is_negated;
    }
    return issues_assume_condition(source->make->issues, source->path, source->line,
                                   reason.message);
}

// Processes a line such as ifeq, else or endif. Returns false if the line is not a conditional.
static bool apply_conditional(makefile_state_t *source, const char *line) {
    char word[WORD_SIZE];
    take_word(&line, word);
    const conditional_branch_t branch = strcmp(word, "else") == 0    ? BRANCH_NEXT
                                        : strcmp(word, "endif") == 0 ? BRANCH_END
                                                                     : BRANCH_FIRST;
    if (branch == BRANCH_NEXT) {
        take_word(&line, word);
    } else if (branch == BRANCH_FIRST && !is_test(word)) {
        return false;
    }
    const bool holds = conditionals_may_choose(&source->open, branch) &&
                       (!is_test(word) || test_holds(source, word, line));
    const char *mistake = conditionals_enter(&source->open, branch, holds);
    if (mistake != NULL) {
        issues_note_mistake(source->make->issues, "%s:%u:1: %s", source->path, source->line,
                            mistake);
    }
    return true;
}

// ---- Assignments.

// Applies the compiler options -DNAME=VALUE and -UNAME to the macros. Quotes are removed from a
// value, because the shell would remove them in a real build.
static void apply_compiler_options(macros_t *macros, const char *options) {
    char option[LIST_ITEM_SIZE];
    while (take_list_item(&options, option)) {
        const char *rest = option;
        const bool defines = take_symbol(&rest, "-D");
        if (!defines && !take_symbol(&rest, "-U")) {
            continue;
        }
        if (*rest == '\0' && take_list_item(&options, option)) {
            rest = option;
        }
        char name[WORD_SIZE];
        take_word(&rest, name);
        for (char *quote = option; (quote = strpbrk(quote, "\\\"'")) != NULL;) {
            *quote = ' ';
        }
        if (defines) {
            macro_define(macros, name, take_symbol(&rest, "=") ? rest : "1");
        } else {
            macro_define(macros, name, NULL);
        }
    }
}

static void assign(const makefile_state_t *source, const char *name, const char *rest) {
    make_t *make = source->make;
    const char *old = macro_text(make->variables, name);
    const bool appends = take_symbol(&rest, "+=");
    const bool replaces = take_symbol(&rest, "?=")
                              ? old == NULL
                              : take_symbol(&rest, "::=") || take_symbol(&rest, ":=") ||
                                    (!appends && take_symbol(&rest, "="));
    if (!appends && !replaces) {
        return;
    }
    make_text_t value = {0};
    if (appends && old != NULL && old[0] != '\0') {
        make_text_add(&value, old, strlen(old));
        make_text_add(&value, " ", 1);
    }
    const char *added = value.text + value.length;
    take_symbol(&rest, "");
    expand(source, rest, strlen(rest), &value);
    macro_define(make->variables, name, value.text);
    const char *ending = strrchr(name, '_');
    if (ending != NULL && strcmp(ending, "_ENABLE") == 0) {
        macro_define(make->macros, name, strcmp(value.text, "no") != 0 ? "1" : NULL);
    } else if (strcmp(name, "OPT_DEFS") == 0) {
        apply_compiler_options(make->macros, added);
    }
}

// ---- Lines and files.

// Reads the makefiles that an `include` line names. One that is not under keyboards/ is assumed to
// be QMK's own, and is skipped.
static bool include(const makefile_state_t *source, const char *rest, problem_t *problem) {
    make_text_t names = {0};
    expand(source, rest, strlen(rest), &names);
    char name[LIST_ITEM_SIZE];
    char path[PATH_MAX];
    for (const char *list = names.text; take_list_item(&list, name);) {
        if (folders_find_in_tree(source->make->folders, name, path) &&
            !makefile_read(source->make, path, problem)) {
            return false;
        }
    }
    return true;
}

static bool read_line(makefile_state_t *source, const char *line, problem_t *problem) {
    char word[WORD_SIZE];
    const char *rest = line;
    take_symbol(&rest, "-"); // so that -include is treated as include
    take_word(&rest, word);
    if (strcmp(word, "override") == 0 || strcmp(word, "export") == 0) {
        take_word(&rest, word);
    }
    if (source->in_define || strcmp(word, "define") == 0) {
        source->in_define = strcmp(word, "endef") != 0;
        return true;
    }
    if (apply_conditional(source, line) || conditionals_skip(&source->open)) {
        return true;
    }
    if (strcmp(word, "include") == 0) {
        return include(source, rest, problem);
    }
    assign(source, word, rest);
    return true;
}

// Prepares one line in place: it joins any continuation lines to it, and removes its comment and
// trailing white space. Returns the start of the next line, and sets `joined` to the number of
// continuation lines.
static char *cut_line(char *line, unsigned *joined) {
    char *end = line + strcspn(line, "\n");
    for (*joined = 0; *end == '\n'; ++*joined) {
        char *last = end - (end > line && end[-1] == '\r');
        if (last == line || last[-1] != '\\') {
            break;
        }
        memset(last - 1, ' ', (size_t)(end - last) + 2);
        end += strcspn(end, "\n");
    }
    char *next = end + (*end != '\0');
    size_t length = strcspn(line, "#\n");
    while (length > 0 && strchr(" \t\r", line[length - 1]) != NULL) {
        length--;
    }
    line[length] = '\0';
    return next;
}

bool makefile_read(make_t *make, const char *path, problem_t *problem) {
    if (++make->files_read > MAX_MAKEFILES) {
        return problem_set(problem,
                           "%s: the keyboard includes more than %d makefiles; check that no "
                           "makefile includes itself",
                           path, MAX_MAKEFILES);
    }
    char *text = read_text_file(path, problem);
    makefile_state_t source = {.make = make, .path = path, .line = 1};
    bool valid = text != NULL;
    for (char *line = text; valid && *line != '\0';) {
        unsigned joined;
        char *next = cut_line(line, &joined);
        valid = read_line(&source, line, problem);
        source.line += *next != '\0' ? 1 + joined : 0;
        line = next;
    }
    if (source.open.depth > 0) {
        issues_note_mistake(make->issues, "%s:%u:1: the file ends here, and an endif is missing",
                            path, source.line);
    }
    free(text);
    return valid;
}
