#include "boards/qmk/languages/c_number.h"

#include <ctype.h>
#include <string.h>

#include "base/numbers.h"
#include "boards/qmk/languages/c_source.h"

// ---- Constants.

static bool take_letter(const char **text, char lower) {
    const bool found = tolower((unsigned char)**text) == lower;
    *text += found;
    return found;
}

static bool take_integer(const char **text, number_t *number) {
    unsigned radix = 10;
    if (**text == '0') {
        const char *after_prefix = *text + 1;
        radix = take_letter(&after_prefix, 'x') ? 16 : take_letter(&after_prefix, 'b') ? 2 : 8;
        *text = radix == 8 ? *text : after_prefix;
    }
    if (!take_digits(text, radix, &number->bits)) {
        return false;
    }
    bool is_unsigned = take_letter(text, 'u');
    if (take_letter(text, 'l')) {
        take_letter(text, 'l');
    }
    is_unsigned = is_unsigned || take_letter(text, 'u');
    number->type = is_unsigned || number->bits > INT64_MAX ? NUMBER_UNSIGNED : NUMBER_SIGNED;
    return true;
}

static bool take_real(const char **text, number_t *number) {
    *number = (number_t){.type = NUMBER_REAL};
    const bool found = take_decimal(text, &number->real);
    if (!take_letter(text, 'f')) {
        take_letter(text, 'l');
    }
    return found;
}

static bool take_escape(const char **text, uint64_t *code) {
    static const char LETTERS[] = "abfnrtv\\'\"?";
    static const char MEANINGS[] = "\a\b\f\n\r\t\v\\'\"?";
    const char *letter = **text != '\0' ? strchr(LETTERS, **text) : NULL;
    if (letter != NULL) {
        *code = (uint64_t)MEANINGS[letter - LETTERS];
        ++*text;
        return true;
    }
    const unsigned radix = take_letter(text, 'x') ? 16 : 8;
    return take_digits(text, radix, code);
}

// Reads a character constant such as 'A'. Characters outside ASCII are rejected, because their sign
// depends on the compiler's options.
static bool take_character(const char **text, number_t *number) {
    const char *at = *text + 1;
    if (*at == '\0' || *at == '\'') {
        return false;
    }
    *number = signed_number((unsigned char)*at);
    if ((*at++ == '\\' && !take_escape(&at, &number->bits)) || *at != '\'') {
        return false;
    }
    *text = at + 1;
    return number->bits <= INT8_MAX;
}

bool take_constant(const char **text, number_t *number) {
    const char *at = *text;
    const char after_digits = at[strspn(at, "0123456789")];
    const bool is_real = after_digits == '.' || after_digits == 'e' || after_digits == 'E';
    *number = signed_number(0);
    bool found;
    if (*at == '\'') {
        found = take_character(&at, number);
    } else if (is_real) {
        found = take_real(&at, number);
    } else {
        found = take_integer(&at, number);
    }
    if (!found || is_identifier_character(*at)) {
        return false;
    }
    *text = at;
    return true;
}

// ---- Arithmetic.

static bool is_negative(number_t number) {
    return number.type == NUMBER_SIGNED && number.bits > INT64_MAX;
}

static uint64_t magnitude(number_t number) {
    return is_negative(number) ? 0 - number.bits : number.bits;
}

double number_value(number_t number) {
    if (number.type == NUMBER_REAL) {
        return number.real;
    }
    return is_negative(number) ? -(double)magnitude(number) : (double)number.bits;
}

number_t number_promoted(number_t number, number_t other) {
    number.real = number_value(number);
    number.type = other.type > number.type ? other.type : number.type;
    return number;
}

// Compares two numbers of the same type. As with strcmp, the result is negative, zero or positive
// if `left` is less than, equal to or greater than `right`.
static int compare(number_t left, number_t right) {
    if (left.type == NUMBER_REAL) {
        return (left.real > right.real) - (left.real < right.real);
    }
    if (is_negative(left) != is_negative(right)) {
        return is_negative(left) ? -1 : 1;
    }
    return (left.bits > right.bits) - (left.bits < right.bits);
}

// Shifts as GCC's preprocessor does, because QMK is built with GCC. A negative count shifts in the
// opposite direction, and a count of 64 or more shifts every bit out. Standard C leaves both cases
// undefined.
static uint64_t shift(number_t number, number_t count, bool leftwards) {
    const uint64_t distance = magnitude(count);
    if (leftwards != is_negative(count)) {
        return distance < 64 ? number.bits << distance : 0;
    }
    const uint64_t sign = is_negative(number) ? UINT64_MAX : 0;
    return sign ^ (distance < 64 ? (number.bits ^ sign) >> distance : 0);
}

// Calculates a quotient or a remainder as C does: the quotient is rounded towards zero, and the
// remainder has the sign of the dividend.
static const char *divide(operator_t operation, number_t left, number_t right, uint64_t *bits) {
    if (right.bits == 0) {
        return "the expression divides by zero";
    }
    const bool is_quotient = operation == OPERATOR_DIVIDE;
    const uint64_t size =
        is_quotient ? magnitude(left) / magnitude(right) : magnitude(left) % magnitude(right);
    *bits = is_negative(left) != (is_quotient && is_negative(right)) ? 0 - size : size;
    return NULL;
}

static const char *combine_integers(operator_t operation, number_t left, number_t right,
                                    uint64_t *bits) {
    switch (operation) {
    case OPERATOR_BIT_OR:
        *bits = left.bits | right.bits;
        return NULL;
    case OPERATOR_BIT_XOR:
        *bits = left.bits ^ right.bits;
        return NULL;
    case OPERATOR_BIT_AND:
        *bits = left.bits & right.bits;
        return NULL;
    case OPERATOR_ADD:
        *bits = left.bits + right.bits;
        return NULL;
    case OPERATOR_SUBTRACT:
        *bits = left.bits - right.bits;
        return NULL;
    case OPERATOR_MULTIPLY:
        *bits = left.bits * right.bits;
        return NULL;
    default:
        return divide(operation, left, right, bits);
    }
}

static const char *combine_reals(operator_t operation, double left, double right, double *real) {
    switch (operation) {
    case OPERATOR_ADD:
        *real = left + right;
        return NULL;
    case OPERATOR_SUBTRACT:
        *real = left - right;
        return NULL;
    case OPERATOR_MULTIPLY:
        *real = left * right;
        return NULL;
    case OPERATOR_DIVIDE:
        *real = right != 0 ? left / right : 0;
        return right != 0 ? NULL : "the expression divides by zero";
    default:
        return "the expression applies an integer operator to a floating-point number";
    }
}

static bool is_logical(operator_t operation) {
    return operation == OPERATOR_OR || operation == OPERATOR_AND;
}

static bool is_comparison(operator_t operation) {
    return operation >= OPERATOR_EQUAL && operation <= OPERATOR_GREATER_OR_EQUAL;
}

// Evaluates a logical operator or a comparison, and stores the outcome in `holds`. Returns false if
// the operator is of any other kind.
static bool combine_to_boolean(operator_t operation, number_t left, number_t right, bool *holds) {
    const int order = compare(left, right);
    const bool outcomes[] = {
        [OPERATOR_OR] = left.real != 0 || right.real != 0,
        [OPERATOR_AND] = left.real != 0 && right.real != 0,
        [OPERATOR_EQUAL] = order == 0,
        [OPERATOR_UNEQUAL] = order != 0,
        [OPERATOR_LESS] =
            order<0, [OPERATOR_LESS_OR_EQUAL] = order <= 0, [OPERATOR_GREATER] = order> 0,
        [OPERATOR_GREATER_OR_EQUAL] = order >= 0};
    const bool is_boolean = is_logical(operation) || is_comparison(operation);
    *holds = is_boolean && outcomes[operation];
    return is_boolean;
}

const char *number_combine(operator_t operation, number_t left, number_t right, number_t *result) {
    const number_t first = number_promoted(left, right);
    const number_t second = number_promoted(right, left);
    bool holds;
    if (combine_to_boolean(operation, first, second, &holds)) {
        *result = signed_number(holds);
        return NULL;
    }
    *result = first;
    if (first.type == NUMBER_REAL) {
        return combine_reals(operation, first.real, second.real, &result->real);
    }
    if (operation == OPERATOR_SHIFT_LEFT || operation == OPERATOR_SHIFT_RIGHT) {
        result->type = left.type; // the type of a shift's count does not affect the result's type
        result->bits = shift(left, right, operation == OPERATOR_SHIFT_LEFT);
        return NULL;
    }
    return combine_integers(operation, first, second, &result->bits);
}
