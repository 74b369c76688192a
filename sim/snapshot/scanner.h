// Reads a snapshot file a line at a time, and takes the words and numbers off each line. After the
// first failure every call fails, so a caller may take a whole line and then ask once.
#ifndef SIM_SNAPSHOT_SCANNER_H
#define SIM_SNAPSHOT_SCANNER_H

#include <stdint.h>
#include <stdio.h>

#include "sim/problem.h"

enum { SNAPSHOT_LINE_SIZE = 8192 };

// It starts zeroed, but for the first two.
typedef struct {
    FILE *in;
    const char *name;
    uint32_t line_number;
    bool has_ended, has_failed;
    problem_t problem;
    const char *at; // in `line`
    char line[SNAPSHOT_LINE_SIZE];
} scanner_t;

// Returns false. The message gets the place in front, and the advice to update behind.
bool scanner_fail(scanner_t *scanner, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Goes on to the next line that is neither empty nor a comment. False at the end of the file.
bool scanner_next_line(scanner_t *scanner);

// These skip blanks first. `accept` takes the text if it is there, and never fails.
bool scanner_accept(scanner_t *scanner, const char *text);
bool scanner_expect(scanner_t *scanner, const char *text);
bool scanner_is_at_end(scanner_t *scanner);
bool scanner_is_at_digit(scanner_t *scanner);
bool scanner_expect_end(scanner_t *scanner);

// These give 0 if they fail.
uint64_t scanner_number(scanner_t *scanner, unsigned base, uint64_t least, uint64_t most);
uint8_t scanner_address(scanner_t *scanner);
uint8_t scanner_byte(scanner_t *scanner);          // "7F", or ".." for 0
uint64_t scanner_microseconds(scanner_t *scanner); // "12.5ms"

// Up to a blank or a comma; and the rest of the line.
void scanner_word(scanner_t *scanner, char *word, size_t size);
void scanner_rest(scanner_t *scanner, char *text, size_t size);

#endif
