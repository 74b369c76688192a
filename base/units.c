#include "base/units.h"

#include <math.h>
#include <strings.h>

#include "base/numbers.h"

typedef struct {
    const char *name;
    int exponent; // The unit is ten to this power of the result's unit.
} unit_t;

static text_t leading_number(text_t text) {
    text_t number = {text.at, 0};
    while (number.length < text.length &&
           (digit_of(text.at[number.length]) < 10 || text.at[number.length] == '.' ||
            text.at[number.length] == ',')) {
        number.length++;
    }
    return number;
}

// Returns true if a number's comma is ambiguous. "1,5" clearly has a decimal comma, but "1,500"
// could also mean fifteen hundred.
static bool has_ambiguous_comma(text_t number) {
    const text_t whole = text_split(&number, ',');
    return whole.length >= 1 && whole.length <= 3 && whole.at[0] != '0' &&
           text_split(&number, ',').length == 3;
}

const char *comma_advice(text_t text) {
    while (text.length > 0 && digit_of(text.at[0]) >= 10) {
        text = text_after(text, 1);
    }
    return has_ambiguous_comma(leading_number(text))
               ? "; the comma could be a thousands separator or a decimal comma, so write the "
                 "number in the style of 1500 or 1.5"
               : "";
}

// Removes an exponent such as "e3" or "e-05" from the front of the text, and returns its value, or
// 0 if there is none. Scripts that generate traces often print numbers that way.
static int take_exponent(text_t *text) {
    enum { LARGEST = 18 };
    if (!text_starts(*text, "e")) {
        return 0;
    }
    const bool is_negative = text_starts(*text, "e-");
    const text_t rest = text_after(*text, is_negative || text_starts(*text, "e+") ? 2 : 1);
    const text_t digits = leading_number(rest);
    uint64_t exponent;
    if (!parse_digits(digits, 10, &exponent) || exponent > LARGEST) {
        return 0;
    }
    *text = text_after(rest, digits.length);
    return is_negative ? -(int)exponent : (int)exponent;
}

// Parses a decimal number followed by one of the `units`, using exact integer arithmetic. Digits
// that are too fine for the result to hold are dropped.
static bool parse_with_unit(text_t text, const unit_t *units, uint64_t *value) {
    const text_t number = leading_number(text);
    text_t name = text_after(text, number.length);
    const int exponent = take_exponent(&name);
    while (units->name != NULL && !text_is(text_trim(name), units->name)) {
        units++;
    }
    decimal_t decimal = {.exponent = exponent + units->exponent};
    if (units->name == NULL || decimal.exponent < 0 || has_ambiguous_comma(number)) {
        return false;
    }
    const char *end = number.at + number.length;
    const char *at = decimal_add_whole(&decimal, number.at, end);
    if (at != end) {
        at = decimal_add_fraction(&decimal, at + 1, end);
    }
    return at == end && decimal_to_whole(decimal, ROUND_DOWN, value) && *value <= TIME_LIMIT_NS;
}

bool parse_duration(text_t text, uint64_t *ns) {
    static const unit_t UNITS[] = {{"s", 9},  {"ms", 6}, {"us", 3}, {"µs", 3},
                                   {"μs", 3}, {"ns", 0}, {NULL, 0}};
    *ns = 0;
    return text_is(text, "0") || parse_with_unit(text, UNITS, ns);
}

bool parse_frequency(text_t text, uint64_t *hz) {
    static const unit_t UNITS[] = {{"", 0},    {"Hz", 0}, {"k", 3},   {"kHz", 3}, {"M", 6},
                                   {"MHz", 6}, {"G", 9},  {"GHz", 9}, {NULL, 0}};
    *hz = 0;
    return parse_with_unit(text, UNITS, hz) && *hz > 0;
}

double parse_component_value(const char *string, const char *unit) {
    const double sign = *string == '-' ? -1 : 1;
    decimal_t decimal = {0};
    const char *at = decimal_add_whole(&decimal, string + (*string == '-' || *string == '+'), NULL);
    if (*at == '.') {
        at = decimal_add_fraction(&decimal, at + 1, NULL);
    }
    if (*at == 'k' || *at == 'K' || *at == 'M') { // The letter may stand in for the point.
        decimal.exponent += *at == 'M' ? 6 : 3;
        at = decimal_add_fraction(&decimal, at + 1, NULL);
    }
    const bool is_whole = *at == '\0' || strcasecmp(at, unit) == 0;
    return decimal.has_digits && is_whole ? sign * decimal_value(decimal) : NAN;
}

bool take_percentage(const char **string, double *share) {
    decimal_t decimal = {.exponent = -2};
    *string = decimal_add_whole(&decimal, *string, NULL);
    if (decimal.has_digits && take_prefix(string, ".")) {
        *string = decimal_add_fraction(&decimal, *string, NULL);
    }
    *share = decimal_value(decimal);
    return decimal.has_digits && take_prefix(string, "%");
}
