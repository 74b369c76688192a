// A command's output. A file appears whole or not at all, on output_commit, and an interrupt leaves
// none. "-" is standard output. One output is open at a time.
#ifndef FRONTENDS_SESSION_OUTPUT_H
#define FRONTENDS_SESSION_OUTPUT_H

#include <stdio.h>

#include "frontends/session/atomic_file.h"
#include "frontends/session/options.h"

typedef struct {
    FILE *file;
    const char *path;
    atomic_file_t replacement; // unused for standard output, a pipe or a device
} output_t;

// The files that an input names, such as its board file and its sounds. Zeroed, there are none.
typedef struct {
    const char *(*path)(const void *context, size_t index); // null past the last
    const void *context;
} named_files_t;

// From now on, output_open and output_commit refuse a file that is one of the command's inputs, by
// any path or link: its operands, a program's arguments, the board's files and the named files.
// These must last until the outputs have ended.
void output_guard_inputs(const options_t *options, named_files_t more);

// Tries --record, --report, --snapshot and the -o of a comparison, so that a long run does not end
// in "cannot be written".
bool output_check_paths(const options_t *options, problem_t *problem);

bool output_open(output_t *output, const char *path, problem_t *problem);

// False for standard output, a pipe or a device, which are written to as they are.
bool output_is_replaced(const char *path);

// False once a write to the open output, or to standard output, has failed.
bool output_check(problem_t *problem);

// Either one ends it. Abandoning a zeroed or ended output does nothing.
bool output_commit(output_t *output, problem_t *problem);
void output_abandon(output_t *output);

#endif
