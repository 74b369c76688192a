// Parses C's numeric constants, and applies C's operators to them. As in the C preprocessor, every
// integer is 64 bits wide, and is either signed or unsigned. Floating-point ("real") numbers are
// supported too, for expressions outside #if.
#ifndef BOARDS_QMK_LANGUAGES_C_NUMBER_H
#define BOARDS_QMK_LANGUAGES_C_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

// If two operands have different types, the result has the type that comes later in this list.
typedef enum { NUMBER_SIGNED, NUMBER_UNSIGNED, NUMBER_REAL } number_type_t;

typedef struct {
    number_type_t type;
    uint64_t bits; // the value of an integer, in two's complement
    double real;
} number_t;

typedef enum {
    OPERATOR_OR,
    OPERATOR_AND,
    OPERATOR_BIT_OR,
    OPERATOR_BIT_XOR,
    OPERATOR_BIT_AND,
    OPERATOR_EQUAL,
    OPERATOR_UNEQUAL,
    OPERATOR_LESS,
    OPERATOR_LESS_OR_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_OR_EQUAL,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER
} operator_t;

static inline number_t signed_number(int64_t value) {
    return (number_t){.type = NUMBER_SIGNED, .bits = (uint64_t)value};
}

// Reads a constant such as 0x1Fu, 0b101, 2.5f or 'A' from the front of the text, and advances past
// it. Returns false if the constant is malformed.
bool take_constant(const char **text, number_t *number);

double number_value(number_t number);

// Converts `number` to the type that C would use for an operation on `number` and `other`.
number_t number_promoted(number_t number, number_t other);

// Applies a binary operator. Returns null on success, or a clause that describes the error, such as
// "the expression divides by zero". The result's type is set even after an error.
const char *number_combine(operator_t operation, number_t left, number_t right, number_t *result);

#endif
