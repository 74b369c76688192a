// Small additions to cJSON.
#ifndef SIM_REPORT_JSON_H
#define SIM_REPORT_JSON_H

#include <cJSON.h>
#include <stdint.h>
#include <stdio.h>

#include "sim/problem.h"

// A new object at the end of an array.
cJSON *json_append(cJSON *array);

// With all its digits, which a double would lose after 104 days of nanoseconds.
void json_add_integer(cJSON *object, const char *key, uint64_t value);

// To six significant figures.
void json_add_real(cJSON *object, const char *key, double value);

// Bytes that are not UTF-8 become question marks.
void json_add_text(cJSON *object, const char *key, const char *text);

void json_add_text_or_null(cJSON *object, const char *key, const char *text);

// Null where it is no figure.
void json_add_figure(cJSON *object, const char *key, double value, bool is_known);

void json_add_address(cJSON *object, uint8_t address);

bool json_print(FILE *out, const cJSON *root, problem_t *problem);

#endif
