#include "sim/problem.h"

#include <stdarg.h>
#include <stdio.h>

bool problem_set(problem_t *problem, const char *format, ...) {
    problem_t fresh;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    for (unsigned char *at = (unsigned char *)fresh.message; *at; at++) {
        const bool is_c1 = at[0] == 0xC2 && at[1] >= 0x80 && at[1] <= 0x9F;
        if (is_c1) {
            at[1] = '?';
        }
        if (is_c1 || (*at < ' ' && *at != '\n') || *at == 0x7F) {
            *at = '?';
        }
    }
    *problem = fresh;
    return false;
}
