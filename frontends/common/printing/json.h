// Helpers on top of cJSON, which write numbers, text and addresses in the same way in all of
// is31sim's JSON output.
#ifndef FRONTENDS_COMMON_PRINTING_JSON_H
#define FRONTENDS_COMMON_PRINTING_JSON_H

#include <cJSON.h>
#include <stdint.h>
#include <stdio.h>

#include "base/problem.h"

// Appends an empty object to an array, and returns the object.
cJSON *json_append(cJSON *array);

// Adds an integer exactly. cJSON's own numbers are doubles, which would lose digits from a time in
// nanoseconds after 104 days.
void json_add_integer(cJSON *object, const char *key, uint64_t value);

// Adds a number, rounded to six significant figures.
void json_add_real(cJSON *object, const char *key, double value);

// Adds a string. Control characters and bytes that are not valid UTF-8 become question marks.
void json_add_text(cJSON *object, const char *key, const char *text);

void json_add_text_or_null(cJSON *object, const char *key, const char *text);

// Adds a number as json_add_real does, or null if `is_known` is false.
void json_add_figure(cJSON *object, const char *key, double value, bool is_known);

void json_add_address(cJSON *object, uint8_t address);

bool json_print(FILE *out, const cJSON *root, problem_t *problem);

#endif
