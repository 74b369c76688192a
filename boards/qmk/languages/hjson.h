// Parses Hjson, the relaxed form of JSON that QMK accepts in its .json files. Hjson allows
// comments, missing and trailing commas, and keys and strings that have single quotes or no quotes.
#ifndef BOARDS_QMK_LANGUAGES_HJSON_H
#define BOARDS_QMK_LANGUAGES_HJSON_H

#include <cJSON.h>

#include "base/problem.h"

// Parses a file. The caller frees the result with cJSON_Delete. On failure it returns null, and the
// message of a syntax error begins with the path, the line and the column.
cJSON *hjson_read(const char *path, problem_t *problem);

// Returns the value of a number, or of a string that contains a number, such as "4" or "0x3434".
// Returns NaN for anything else.
double hjson_number(const cJSON *item);

#endif
