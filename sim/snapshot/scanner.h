// The tokeniser for snapshot files. It reads one line at a time, and takes words and numbers from
// that line. After the first error, every later call fails too, so a caller can parse a whole line
// and check `has_failed` just once.
#ifndef SIM_SNAPSHOT_SCANNER_H
#define SIM_SNAPSHOT_SCANNER_H

#include <stdint.h>
#include <stdio.h>

#include "base/problem.h"

enum { SNAPSHOT_LINE_SIZE = 8192 };

// To start a scanner, zero this struct and set `in` and `name`.
typedef struct {
    FILE *in;
    const char *name;
    uint32_t line_number;
    bool has_ended, has_failed;
    problem_t problem;
    const char *at; // Points to the next unread character in `line`.
    char line[SNAPSHOT_LINE_SIZE];
} snapshot_scanner_t;

// Records an error, unless there already is one, and returns false. The file's name, line and
// column are put before the message, and advice on replacing the snapshot is put after it.
bool scanner_fail(snapshot_scanner_t *scanner, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Moves to the next line that is neither blank nor a comment. Returns false at the end of the file.
bool scanner_next_line(snapshot_scanner_t *scanner);

// These functions first skip any spaces and tabs. scanner_accept consumes `text` if it comes next,
// and otherwise just returns false. The two `expect` functions record an error if they do not find
// what they expect.
bool scanner_accept(snapshot_scanner_t *scanner, const char *text);
bool scanner_expect(snapshot_scanner_t *scanner, const char *text);
bool scanner_is_at_end(snapshot_scanner_t *scanner);
bool scanner_is_at_digit(snapshot_scanner_t *scanner);
bool scanner_expect_end(snapshot_scanner_t *scanner);

// These functions each read one value. After an error they return 0.
uint64_t scanner_number(snapshot_scanner_t *scanner, unsigned base, uint64_t least, uint64_t most);
uint8_t scanner_address(snapshot_scanner_t *scanner);
uint8_t scanner_byte(snapshot_scanner_t *scanner);          // Reads two hex digits, or ".." for 0.
uint64_t scanner_microseconds(snapshot_scanner_t *scanner); // Reads a time such as "12.5ms".

// scanner_word reads up to the next space, tab or comma. scanner_rest reads the rest of the line.
void scanner_word(snapshot_scanner_t *scanner, char *word, size_t size);
void scanner_rest(snapshot_scanner_t *scanner, char *text, size_t size);

#endif
