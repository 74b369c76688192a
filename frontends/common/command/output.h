// Writes a command's output file safely. The file appears only when output_commit succeeds, so an
// error or Ctrl-C leaves no partial file. An output may not overwrite one of the command's inputs.
// The path "-" means standard output. Only one output can be open at a time.
#ifndef FRONTENDS_COMMON_COMMAND_OUTPUT_H
#define FRONTENDS_COMMON_COMMAND_OUTPUT_H

#include <stdio.h>

#include "base/atomic_file.h"
#include "frontends/common/command/options.h"

typedef struct {
    FILE *file;
    const char *path;
    // The temporary file. It is not used for standard output, a pipe or a device.
    atomic_file_t replacement;
} output_t;

// The other files that an input refers to, such as its board file and its sound files. A zeroed
// struct means that there are none.
typedef struct {
    // Returns the path of one file, or null if `index` is past the last.
    const char *(*path)(const void *context, size_t index);
    const void *context;
} named_files_t;

// Makes later calls of output_open and output_commit fail if the output is one of the command's
// inputs, even under another path or through a link. The inputs are the operands, the arguments of
// a program that is run, the files of `board`, which is the value of --board or null, and the files
// in `more`. All the arguments must stay valid until every output has been closed.
void output_guard_inputs(const command_line_t *line, const char *board, named_files_t more);

// These two check an output before a long run, so that the run does not fail only at its end.
bool output_can_be_written(const char *path, problem_t *problem);
bool outputs_are_same_file(const char *a, const char *b);

bool output_open(output_t *output, const char *path, problem_t *problem);

// Returns true if the output is a regular file, which is written by replacing it. Returns false for
// standard output, a pipe or a device, which are written directly.
bool output_is_replaced(const char *path);

// Returns false, and sets `problem`, if a write to the open output or to standard output has
// failed.
bool output_check(problem_t *problem);

// Flushes standard output. Returns `status`, or reports an error and returns STATUS_BAD_INPUT if
// the output could not be written.
int finish_output(int status);

// Both functions close the output. output_commit puts the file in place, and output_abandon
// discards it. It is safe to abandon an output that is zeroed or already closed.
bool output_commit(output_t *output, problem_t *problem);
void output_abandon(output_t *output);

#endif
