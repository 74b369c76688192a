// Text that is safe to print. File names and other words from an input may hold control characters,
// which could move a terminal's cursor or make one line of a report look like two.
#ifndef BASE_PRINTABLE_H
#define BASE_PRINTABLE_H

#include <stdarg.h>

enum { PRINTABLE_SIZE = 1024 };

// A string that is returned by value, so that a call can be used as an argument of printf.
typedef struct {
    char text[PRINTABLE_SIZE];
} printable_t;

// These format a text as printf and vprintf do, cut it to fit, and call make_printable on it.
printable_t printable(const char *format, ...) __attribute__((format(printf, 1, 2)));
printable_t printable_from_list(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

// Replaces each byte that is not valid UTF-8, and each control character other than a line feed,
// by a question mark. Unicode's marks that change the direction of text are replaced too.
void make_printable(char *text);

// Does what make_printable does, and also replaces line feeds. It is for names and titles, which
// must stay on one line.
void make_printable_line(char *text);

#endif
