#include "base/problem.h"

#include <string.h>

bool problem_set(problem_t *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const printable_t message = printable_from_list(format, arguments);
    va_end(arguments);
    memcpy(problem->message, message.text, strlen(message.text) + 1);
    return false;
}
