#include "boards/qmk/languages/expression.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "boards/qmk/languages/c_number.h"

enum { MAX_DEPTH = 256 };

typedef struct {
    const char *at;
    // The expression follows #if, so casts and floating-point numbers are not allowed.
    bool is_condition;
    // The parser is in an operand whose value is not used, as after `0 &&`. Division by zero is not
    // an error there.
    bool is_skipping;
    unsigned depth;
    problem_t *problem;
} expression_parser_t;

// The first match in this table is used, so a symbol such as << must come before the shorter <. An
// operator with a higher rank binds more tightly.
static const struct binary_operator {
    const char *symbol;
    operator_t operation;
    unsigned rank;
} BINARY_OPERATORS[] = {
    {"||", OPERATOR_OR, 1},
    {"&&", OPERATOR_AND, 2},
    {"|", OPERATOR_BIT_OR, 3},
    {"^", OPERATOR_BIT_XOR, 4},
    {"&", OPERATOR_BIT_AND, 5},
    {"==", OPERATOR_EQUAL, 6},
    {"!=", OPERATOR_UNEQUAL, 6},
    {"<<", OPERATOR_SHIFT_LEFT, 8},
    {">>", OPERATOR_SHIFT_RIGHT, 8},
    {"<=", OPERATOR_LESS_OR_EQUAL, 7},
    {">=", OPERATOR_GREATER_OR_EQUAL, 7},
    {"<", OPERATOR_LESS, 7},
    {">", OPERATOR_GREATER, 7},
    {"+", OPERATOR_ADD, 9},
    {"-", OPERATOR_SUBTRACT, 9},
    {"*", OPERATOR_MULTIPLY, 10},
    {"/", OPERATOR_DIVIDE, 10},
    {"%", OPERATOR_REMAINDER, 10},
};

// The casts that are recognised. Keyboards use these types for their LEDs' coordinates.
static const struct cast {
    const char *type;
    uint64_t mask; // the bits that an integer type keeps; 0 for a floating-point type
} CASTS[] = {{"int", UINT64_MAX},      {"uint8_t", UINT8_MAX}, {"uint16_t", UINT16_MAX},
             {"uint32_t", UINT32_MAX}, {"float", 0},           {"double", 0}};

typedef bool parse_t(expression_parser_t *parser, number_t *value);
static parse_t parse_operand, parse_conditional, parse_sequence;

static bool expected(expression_parser_t *parser, const char *what) {
    take_symbol(&parser->at, "");
    if (*parser->at == '\0') {
        return problem_set(parser->problem, "the expression ends where %s is expected", what);
    }
    const size_t length = strcspn(parser->at, " \t\r\n");
    return problem_set(parser->problem, "the expression has '%.*s' where %s is expected",
                       length < WORD_SIZE ? (int)length : WORD_SIZE, parser->at, what);
}

// Parses a nested part of the expression. All unbounded recursion goes through this function, which
// limits the depth so that no input can overflow the stack.
static bool parse_inner(expression_parser_t *parser, parse_t *parse, bool is_used,
                        number_t *value) {
    if (parser->depth == MAX_DEPTH) {
        return problem_set(parser->problem, "the expression is nested too deeply");
    }
    const bool was_skipping = parser->is_skipping;
    parser->is_skipping = was_skipping || !is_used;
    parser->depth++;
    const bool valid = parse(parser, value);
    parser->depth--;
    parser->is_skipping = was_skipping;
    return valid;
}

static bool combine(expression_parser_t *parser, operator_t operation, number_t left,
                    number_t right, number_t *result) {
    const char *mistake = number_combine(operation, left, right, result);
    return mistake == NULL || parser->is_skipping || problem_set(parser->problem, "%s", mistake);
}

static bool parse_name_or_constant(expression_parser_t *parser, number_t *value) {
    char name[WORD_SIZE];
    const char first = *parser->at;
    if (isdigit((unsigned char)first) || first == '.' || first == '\'') {
        const char *after = parser->at;
        if (!take_constant(&after, value) || (parser->is_condition && value->type == NUMBER_REAL)) {
            return expected(parser, "a whole number");
        }
        parser->at = after;
        return true;
    }
    if (!take_word(&parser->at, name)) {
        return expected(parser, "a value");
    }
    if (take_symbol(&parser->at, "(")) {
        return problem_set(parser->problem,
                           "the expression calls %s, and the keyboard's own files define no macro "
                           "with that name and that number of arguments",
                           name);
    }
    *value = signed_number(0);
    return (parser->is_condition && strcmp(name, "defined") != 0) ||
           problem_set(parser->problem, "'%s' is not followed by a macro's name", name);
}

// Reads the "TYPE)" that follows the opening bracket of a cast. Returns null if the text is not a
// cast.
static const struct cast *take_cast(expression_parser_t *parser) {
    for (size_t i = 0; !parser->is_condition && i < COUNT_OF(CASTS); i++) {
        const char *rest = parser->at;
        if (take_symbol(&rest, CASTS[i].type) && take_symbol(&rest, ")")) {
            parser->at = rest;
            return &CASTS[i];
        }
    }
    return NULL;
}

static bool parse_after_bracket(expression_parser_t *parser, number_t *value) {
    const struct cast *cast = take_cast(parser);
    if (cast == NULL) {
        return parse_inner(parser, parse_sequence, true, value) &&
               (take_symbol(&parser->at, ")") || expected(parser, "an operator or ')'"));
    }
    if (!parse_inner(parser, parse_operand, true, value)) {
        return false;
    }
    const double real = number_value(*value);
    if (!(fabs(real) <= UINT32_MAX)) {
        return problem_set(parser->problem, "the expression casts a number that is too large");
    }
    *value = (number_t){cast->mask == 0 ? NUMBER_REAL : NUMBER_SIGNED,
                        (uint64_t)(int64_t)real & cast->mask, real};
    return true;
}

// Parses one operand, with any unary operators. Each unary operator is evaluated as a binary
// operator with a constant on its left: for example, ~x is -1 ^ x.
static bool parse_operand(expression_parser_t *parser, number_t *value) {
    static const struct {
        const char *symbol;
        operator_t operation;
        int left;
    } UNARY_OPERATORS[] = {{"!", OPERATOR_EQUAL, 0},
                           {"~", OPERATOR_BIT_XOR, -1},
                           {"-", OPERATOR_SUBTRACT, 0},
                           {"+", OPERATOR_ADD, 0}};
    for (size_t i = 0; i < COUNT_OF(UNARY_OPERATORS); i++) {
        if (take_symbol(&parser->at, UNARY_OPERATORS[i].symbol)) {
            return parse_inner(parser, parse_operand, true, value) &&
                   combine(parser, UNARY_OPERATORS[i].operation,
                           signed_number(UNARY_OPERATORS[i].left), *value, value);
        }
    }
    return take_symbol(&parser->at, "(") ? parse_after_bracket(parser, value)
                                         : parse_name_or_constant(parser, value);
}

// Reads the next binary operator if its rank is at least `least_rank`. Otherwise it reads nothing,
// and returns null.
static const struct binary_operator *take_operator(expression_parser_t *parser,
                                                   unsigned least_rank) {
    for (size_t i = 0; i < COUNT_OF(BINARY_OPERATORS); i++) {
        const char *rest = parser->at;
        if (take_symbol(&rest, BINARY_OPERATORS[i].symbol)) {
            const bool binds = BINARY_OPERATORS[i].rank >= least_rank;
            parser->at = binds ? rest : parser->at;
            return binds ? &BINARY_OPERATORS[i] : NULL;
        }
    }
    return NULL;
}

static bool parse_binary(expression_parser_t *parser, unsigned least_rank, number_t *value) {
    const bool was_skipping = parser->is_skipping;
    bool valid = parse_operand(parser, value);
    const struct binary_operator *next;
    while (valid && (next = take_operator(parser, least_rank)) != NULL) {
        const bool left_holds = number_value(*value) != 0;
        number_t right = signed_number(0);
        parser->is_skipping =
            was_skipping || next->operation == (left_holds ? OPERATOR_OR : OPERATOR_AND);
        valid = parse_binary(parser, next->rank + 1, &right);
        parser->is_skipping = was_skipping;
        valid = valid && combine(parser, next->operation, *value, right, value);
    }
    return valid;
}

// Parses the conditional operator, a ? b : c.
static bool parse_conditional(expression_parser_t *parser, number_t *value) {
    if (!parse_binary(parser, 0, value)) {
        return false;
    }
    if (!take_symbol(&parser->at, "?")) {
        return true;
    }
    const bool holds = number_value(*value) != 0;
    number_t first = signed_number(0);
    number_t second = signed_number(0);
    const bool valid = parse_inner(parser, parse_sequence, holds, &first) &&
                       (take_symbol(&parser->at, ":") || expected(parser, "':'")) &&
                       parse_inner(parser, parse_conditional, !holds, &second);
    *value = holds ? number_promoted(first, second) : number_promoted(second, first);
    return valid;
}

// Parses the comma operator: a, b.
static bool parse_sequence(expression_parser_t *parser, number_t *value) {
    bool valid = parse_conditional(parser, value);
    while (valid && take_symbol(&parser->at, ",")) {
        valid = parse_conditional(parser, value);
    }
    return valid;
}

// Evaluates a whole expression, and frees `text`. A null `text` means that the expression's macros
// could not be expanded.
static bool parse_whole(char *text, bool is_condition, double *result, problem_t *problem) {
    if (text == NULL) {
        return problem_set(problem, "the expression's macros expand to too much text");
    }
    expression_parser_t parser = {.at = text, .is_condition = is_condition, .problem = problem};
    number_t value = signed_number(0);
    const bool valid = parse_sequence(&parser, &value) && take_symbol(&parser.at, "") &&
                       (*parser.at == '\0' || expected(&parser, "an operator"));
    *result = number_value(value);
    free(text);
    return valid;
}

double evaluate(macros_t *macros, const char **text) {
    const size_t length = item_length(*text);
    char *item = copy_of_bytes(*text, length);
    *text += length;
    double value = NAN;
    problem_t ignored;
    const bool valid =
        item != NULL && parse_whole(macros_expanded(macros, item), false, &value, &ignored);
    free(item);
    return valid ? value : NAN;
}

bool evaluate_condition(macros_t *macros, const char *text, bool *holds, problem_t *problem) {
    double value = 0;
    const bool valid = parse_whole(macros_expanded_condition(macros, text), true, &value, problem);
    *holds = valid && value != 0;
    return valid;
}
