// The bytes of an input, from a file or a pipe, through one bounded buffer.
//
// gzip is inflated, and text comes as UTF-8 without a byte-order mark whatever it was saved as, so
// no reader has to know. A read error ends the bytes early and fails the trace.
#ifndef TRACES_SOURCE_H
#define TRACES_SOURCE_H

#include "traces/text.h"
#include "traces/trace.h"

// The fuzzers divide the sizes of buffers, so that short inputs reach their ends.
#ifndef BUFFER_DIVISOR
#define BUFFER_DIVISOR 1
#endif

// Also the longest line, and the prefix for guessing.
enum { SOURCE_BUFFER_SIZE = (1 << 20) / BUFFER_DIVISOR };

typedef struct source source_t;

// Takes over the descriptor. Null: out of memory.
source_t *source_open(trace_t *trace, int descriptor);
void source_close(source_t *source);

// The unread bytes in the buffer: at least `wanted` (up to SOURCE_BUFFER_SIZE) unless the input
// ends first. Valid until the next peek or line.
text_t source_peek(source_t *source, size_t wanted);

// For following a pipe: whether it is a plain file instead, whether its writer stays silent for so
// long, and whether a whole line is in hand.
bool source_is_file(const source_t *source);
bool source_pauses(const source_t *source, int milliseconds);
bool source_holds_line(const source_t *source);

void source_skip(source_t *source, size_t count);

// Takes the next line, without its LF, CRLF or CR. False at the end.
bool source_line(source_t *source, text_t *line);

// Of the line that source_line gave last, from 1.
uint32_t source_line_number(const source_t *source);

// For reading the input again from its start. A pipe can be rewound once, and only if source_keep
// was called before anything was taken: until then, it is copied to an unnamed temporary file.
void source_keep(source_t *source);
void source_rewind(source_t *source);

// For formats that need to seek: the caller's own descriptor for the whole content, which is copied
// to an unnamed temporary file first unless it is a plain file. -1 after failing the trace.
int source_seekable(source_t *source);

#endif
