#include "sim/board/qmk/makefile.h"

#include <string.h>

enum { LONGEST_VALUE = 8192 };

// A side of a comparison is a word, or a variable within calls such as $(strip $(NAME)).
static void take_side(const macros_t *variables, const char **text, char value[WORD_SIZE]) {
    const char *const end = *text + item_length(*text);
    const char *variable = NULL;
    for (const char *at = *text; at < end; at++) {
        variable = at[0] == '$' && at[1] == '(' ? at + 2 : variable;
    }
    const char *word = variable != NULL ? variable : *text;
    take_word(&word, value);
    if (variable != NULL) {
        word = macro_text(variables, value);
        word = word != NULL ? word : "";
        take_word(&word, value);
    }
    *text = end;
}

static bool condition_holds(const macros_t *variables, const char *directive, const char *rest) {
    char left[WORD_SIZE];
    char right[WORD_SIZE];
    const bool negated = strncmp(directive, "ifn", 3) == 0;
    if (strstr(directive, "def") != NULL) {
        take_word(&rest, left);
        return (macro_text(variables, left) != NULL) != negated;
    }
    take_symbol(&rest, "(");
    take_side(variables, &rest, left);
    take_symbol(&rest, ",");
    take_side(variables, &rest, right);
    return (strcmp(left, right) == 0) != negated;
}

static void define_options(macros_t *macros, const char *options) {
    for (const char *at = strstr(options, "-D"); at != NULL; at = strstr(at, "-D")) {
        char name[WORD_SIZE];
        char value[WORD_SIZE] = "1";
        at += 2;
        take_word(&at, name);
        if (*at == '=') {
            at++;
            take_word(&at, value);
        }
        macro_define(macros, name, value);
    }
}

static void assign(macros_t *variables, macros_t *macros, const char *name, const char *rest) {
    const char *old = macro_text(variables, name);
    const bool appends = take_symbol(&rest, "+=");
    if (!appends &&
        !(take_symbol(&rest, "?=") ? old == NULL
                                   : take_symbol(&rest, ":=") || take_symbol(&rest, "="))) {
        return;
    }
    take_symbol(&rest, "");
    char value[LONGEST_VALUE];
    const bool joins = appends && old != NULL;
    snprintf(value, sizeof value, "%s%s%s", joins ? old : "", joins ? " " : "", rest);
    macro_define(variables, name, value);
    const char *ending = strrchr(name, '_');
    if (ending != NULL && strcmp(ending, "_ENABLE") == 0) {
        macro_define(macros, name, strcmp(value, "no") != 0 ? "1" : NULL);
    } else if (strcmp(name, "OPT_DEFS") == 0) {
        define_options(macros, rest);
    }
}

static void read_line(const char *line, conditionals_t *open, macros_t *variables,
                      macros_t *macros) {
    char word[WORD_SIZE];
    char second[WORD_SIZE];
    take_word(&line, word);
    if (strcmp(word, "else") == 0) {
        conditional_obey(open, word,
                         !take_word(&line, second) || condition_holds(variables, second, line));
    } else if (!conditional_obey(open, word, condition_holds(variables, word, line)) &&
               open->skipping == 0) {
        assign(variables, macros, word, line);
    }
}

static void join_continued_lines(char *text) {
    for (char *at = strchr(text, '\\'); at != NULL; at = strchr(at + 1, '\\')) {
        const size_t returns = at[1] == '\r';
        if (at[1 + returns] == '\n') {
            memset(at, ' ', 2 + returns);
        }
    }
}

void makefile_read(char *text, macros_t *variables, macros_t *macros) {
    conditionals_t open = {0};
    join_continued_lines(text);
    while (*text != '\0') {
        char *next = text + strcspn(text, "\n");
        next += *next != '\0';
        size_t length = strcspn(text, "#\n");
        while (length > 0 && strchr(" \t\r", text[length - 1]) != NULL) {
            length--;
        }
        text[length] = '\0';
        read_line(text, &open, variables, macros);
        text = next;
    }
}
