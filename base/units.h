// Parses numbers that have a unit: times, frequencies, electrical values and percentages.
#ifndef BASE_UNITS_H
#define BASE_UNITS_H

#include "base/text.h"
#include "base/time_units.h"

// Parses a duration of up to TIME_LIMIT_NS, such as "1.5s", "1,5s", "10 ms", "20us", "7ns" or
// "1e-3s".
bool parse_duration(text_t text, uint64_t *ns);

// Returns a hint to append to an error about a time or a frequency, if the number has an ambiguous
// comma as in "1,500ms". Otherwise returns "".
const char *comma_advice(text_t text);

// Parses a frequency such as "400k", "1M", "4 MHz" or "100000". A frequency of 0 is rejected.
bool parse_frequency(text_t text, uint64_t *hz);

// Parses a value as a schematic writes it, such as "3.3", "3.3V", "20k" or "4k7". The `unit` may be
// left out. Returns NAN if the string has none of these forms.
double parse_component_value(const char *string, const char *unit);

// Reads a percentage such as "2.5%" from the front of a string, as the fraction 0.025.
bool take_percentage(const char **string, double *share);

#endif
