#include "sim/board/qmk/c_source.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 32, MAX_EXPANSIONS = 256 };

static const char BLANKS[] = " \t\r\n";

static size_t find_macro(const macros_t *macros, const char *name) {
    size_t index = 0;
    while (index < macros->count && strcmp(macros->items[index].name, name) != 0) {
        index++;
    }
    return index;
}

void macro_define(macros_t *macros, const char *name, const char *text) {
    const size_t index = find_macro(macros, name);
    if (text == NULL && index < macros->count) {
        macros->items[index] = macros->items[--macros->count];
    } else if (text != NULL && index < MAX_MACROS) {
        macros->count += index == macros->count;
        snprintf(macros->items[index].name, sizeof macros->items[index].name, "%s", name);
        snprintf(macros->items[index].text, sizeof macros->items[index].text, "%s", text);
    }
}

const char *macro_text(const macros_t *macros, const char *name) {
    const size_t index = find_macro(macros, name);
    return index < macros->count ? macros->items[index].text : NULL;
}

bool take_symbol(const char **text, const char *symbol) {
    *text += strspn(*text, BLANKS);
    const bool found = strncmp(*text, symbol, strlen(symbol)) == 0;
    *text += found ? strlen(symbol) : 0;
    return found;
}

static bool is_word_letter(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

bool take_word(const char **text, char word[WORD_SIZE]) {
    const char *start = *text += strspn(*text, BLANKS);
    while (is_word_letter(**text)) {
        ++*text;
    }
    snprintf(word, WORD_SIZE, "%.*s", (int)(*text - start), start);
    return *text > start;
}

void blank_comments(char *text) {
    bool in_string = false;
    while (*text != '\0') {
        size_t length = 0;
        if (*text == '\\' && (text[1] == '\n' || (text[1] == '\r' && text[2] == '\n'))) {
            length = text[1] == '\n' ? 2 : 3;
        } else if (in_string) {
            in_string = *text != '"' && *text != '\n';
            text += *text == '\\' && text[1] != '\0';
        } else if (text[0] == '/' && text[1] == '/') {
            length = strcspn(text, "\n");
        } else if (text[0] == '/' && text[1] == '*') {
            const char *end = strstr(text + 2, "*/");
            length = end != NULL ? (size_t)(end - text) + 2 : strlen(text);
        } else {
            in_string = *text == '"';
        }
        memset(text, ' ', length);
        text += length > 0 ? length : 1;
    }
}

typedef struct {
    const macros_t *macros;
    double unknown; // what a name that is no macro is worth
    unsigned depth, expansions;
} evaluator_t;

static double expression(evaluator_t *evaluator, const char **text, size_t level);

static double number(const char *word, const char **text) {
    const bool binary = word[0] == '0' && (word[1] | 0x20) == 'b';
    double value = (double)strtoull(word + (binary ? 2 : 0), NULL, binary ? 2 : 0);
    if (**text == '.') {
        double place = 1;
        while (isdigit((unsigned char)*++*text)) {
            place /= 10;
            value += place * (**text - '0');
        }
        *text += **text == 'f';
    }
    return value;
}

static double name_or_number(evaluator_t *evaluator, const char **text) {
    char word[WORD_SIZE];
    if (!take_word(text, word)) {
        return NAN;
    }
    if (isdigit((unsigned char)word[0])) {
        return number(word, text);
    }
    if (strcmp(word, "defined") == 0) {
        const bool bracketed = take_symbol(text, "(");
        take_word(text, word);
        return !bracketed || take_symbol(text, ")")
                   ? (double)(macro_text(evaluator->macros, word) != NULL)
                   : NAN;
    }
    const char *body = macro_text(evaluator->macros, word);
    if (body == NULL) {
        return evaluator->unknown;
    }
    return ++evaluator->expansions <= MAX_EXPANSIONS ? expression(evaluator, &body, 0) : NAN;
}

static double operand(evaluator_t *evaluator, const char **text) {
    if (evaluator->depth == MAX_DEPTH) {
        return NAN;
    }
    evaluator->depth++;
    double value;
    if (take_symbol(text, "(")) {
        value = expression(evaluator, text, 0);
        value = take_symbol(text, ")") ? value : NAN;
    } else if (take_symbol(text, "!")) {
        value = operand(evaluator, text) == 0;
    } else if (take_symbol(text, "-")) {
        value = -operand(evaluator, text);
    } else {
        value = name_or_number(evaluator, text);
    }
    evaluator->depth--;
    return value;
}

static double combine(const char *symbol, double a, double b) {
    const bool or_equal = symbol[1] == '=' && a == b;
    switch (isnan(a) || isnan(b) ? '?' : symbol[0]) {
    case '|':
        return a != 0 || b != 0;
    case '&':
        return a != 0 && b != 0;
    case '=':
        return a == b;
    case '!':
        return a != b;
    case '<':
        return a < b || or_equal;
    case '>':
        return a > b || or_equal;
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return b == 0 ? NAN : a == trunc(a) && b == trunc(b) ? trunc(a / b) : a / b;
    default:
        return NAN;
    }
}

static double expression(evaluator_t *evaluator, const char **text, size_t level) {
    static const char *const OPERATORS[][5] = {
        {"||"}, {"&&"}, {"==", "!="}, {"<=", ">=", "<", ">"}, {"+", "-"}, {"*", "/"}};
    if (level == sizeof OPERATORS / sizeof OPERATORS[0]) {
        return operand(evaluator, text);
    }
    double value = expression(evaluator, text, level + 1);
    for (const char *const *symbol = OPERATORS[level]; *symbol != NULL;) {
        if (take_symbol(text, *symbol)) {
            value = combine(*symbol, value, expression(evaluator, text, level + 1));
            symbol = OPERATORS[level];
        } else {
            symbol++;
        }
    }
    return value;
}

double evaluate(const macros_t *macros, const char **text) {
    return expression(&(evaluator_t){.macros = macros, .unknown = NAN}, text, 0);
}

// A bit for each open conditional, the innermost lowest.
typedef struct {
    uint64_t skipping, taken;
} conditionals_t;

static bool condition_holds(const macros_t *macros, const char *directive, const char *rest) {
    char name[WORD_SIZE];
    if (strcmp(directive, "ifdef") == 0 || strcmp(directive, "ifndef") == 0) {
        take_word(&rest, name);
        return (macro_text(macros, name) != NULL) == (directive[2] == 'd');
    }
    return strcmp(directive, "else") == 0 ||
           fabs(expression(&(evaluator_t){.macros = macros}, &rest, 0)) > 0;
}

static void obey(macros_t *macros, conditionals_t *open, const char *rest) {
    char directive[WORD_SIZE];
    char name[WORD_SIZE];
    take_word(&rest, directive);
    const bool opens = strncmp(directive, "if", 2) == 0;
    if (opens) {
        *open = (conditionals_t){open->skipping << 1, open->taken << 1};
    }
    if (opens || strncmp(directive, "el", 2) == 0) {
        const bool chosen = !(open->taken & 1) && condition_holds(macros, directive, rest);
        open->skipping = (open->skipping & ~UINT64_C(1)) | !chosen;
        open->taken |= chosen;
    } else if (strcmp(directive, "endif") == 0) {
        *open = (conditionals_t){open->skipping >> 1, open->taken >> 1};
    } else if (open->skipping == 0 && take_word(&rest, name) &&
               (strcmp(directive, "define") == 0 || strcmp(directive, "undef") == 0)) {
        macro_define(macros, name, directive[0] == 'd' ? rest + strspn(rest, BLANKS) : NULL);
    }
}

void preprocess(macros_t *macros, char *text) {
    conditionals_t open = {0};
    blank_comments(text);
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        const char ending = text[length];
        const char *rest = text;
        text[length] = '\0';
        const bool is_directive = take_symbol(&rest, "#");
        if (is_directive) {
            obey(macros, &open, rest);
        }
        if (is_directive || open.skipping != 0) {
            memset(text, ' ', length);
        }
        text[length] = ending;
        text += length + (ending != '\0');
    }
}

const char *find_initialiser(const char *text, const char *name) {
    for (const char *at = strstr(text, name); at != NULL; at = strstr(at + 1, name)) {
        const char *rest = at + strlen(name);
        if (!is_word_letter(*rest)) {
            rest += strcspn(rest, "=;{");
            if (take_symbol(&rest, "=") && take_symbol(&rest, "{")) {
                return rest;
            }
        }
    }
    return NULL;
}
