// An output file that appears whole or not at all: it is written under another name, and takes the
// old file's place on output_commit. An interrupt removes it. "-" is standard output. A
// symbolic link is written through, and a file that is replaced keeps its mode.
#ifndef FRONTENDS_SESSION_OUTPUT_H
#define FRONTENDS_SESSION_OUTPUT_H

#include <stdio.h>

#include "frontends/session/options.h"

typedef struct {
    FILE *file;
    const char *path;
    char *target;    // `path` with its links followed
    char *temporary; // both are null for standard output, a pipe or a device
} output_t;

// From now on, output_open and output_commit refuse a file that is one of the command's inputs, by
// any path or link: its operands, a program's arguments, the board's files and, unless `trace` is
// null, the files that the trace names. Both must last until the outputs have ended.
void output_guard_inputs(const options_t *options, const trace_t *trace);

bool output_open(output_t *output, const char *path, problem_t *problem);

// False for standard output, a pipe or a device, which are written to as they are.
bool output_is_replaced(const char *path);

// False once a write to the open output, or to standard output, has failed.
bool output_check(problem_t *problem);

// Either one ends it. Abandoning a zeroed or ended output does nothing.
bool output_commit(output_t *output, problem_t *problem);
void output_abandon(output_t *output);

#endif
