// C's constant expressions, as far as keyboards use them.
#include "sim/board/qmk/expression.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 32, MAX_EXPANSIONS = 256 };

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

bool condition_is_true(const macros_t *macros, const char *text) {
    return fabs(expression(&(evaluator_t){.macros = macros}, &text, 0)) > 0;
}
