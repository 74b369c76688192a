// Reads the bytes of an input, from a file or a pipe, through one buffer of fixed size.
//
// gzip data is decompressed, UTF-16 is converted to UTF-8, and a byte-order mark is removed, so no
// reader has to deal with those. After a read error, the input appears to end, and the error is
// recorded in the trace.
#ifndef TRACES_SOURCE_H
#define TRACES_SOURCE_H

#include "base/text.h"
#include "traces/trace.h"

// The fuzz targets set this to make the buffers smaller, so that short inputs exercise the code at
// the ends of buffers.
#ifndef BUFFER_DIVISOR
#define BUFFER_DIVISOR 1
#endif

// The size of the buffer. It also limits the length of a line, and how far ahead a reader can peek.
enum { SOURCE_BUFFER_SIZE = (1 << 20) / BUFFER_DIVISOR };

typedef struct source source_t;

// Opens a source, which takes ownership of the descriptor. Returns null if memory runs out.
source_t *source_open(trace_t *trace, int descriptor);
void source_close(source_t *source);

// Returns the unread bytes in the buffer without consuming them. There are at least `wanted` of
// them (up to SOURCE_BUFFER_SIZE) unless the input ends first. They stay valid until the next call
// of source_peek or source_line.
text_t source_peek(source_t *source, size_t wanted);

// These three help to follow a live pipe. They tell whether the input is a regular file instead,
// whether the pipe's writer sends nothing for the given time, and whether the buffer holds a
// complete line.
bool source_is_file(const source_t *source);
bool source_pauses(const source_t *source, int milliseconds);
bool source_holds_line(const source_t *source);

void source_skip(source_t *source, size_t count);

// Takes the next line, without its LF, CRLF or CR. Returns false at the end of the input.
bool source_line(source_t *source, text_t *line);

// Returns the number of the line that source_line returned last. The first line is 1.
uint32_t source_line_number(const source_t *source);

// source_rewind goes back to the start of the input. A pipe can be rewound only once, and only if
// source_keep was called before any bytes were consumed. Between the two calls, the pipe's bytes
// are copied to an unnamed temporary file.
void source_keep(source_t *source);
void source_rewind(source_t *source);

// Returns a new descriptor for the whole input, for formats that need to seek. The caller closes
// it. A pipe or a gzipped file is first copied to an unnamed temporary file. On failure, records an
// error in the trace and returns -1.
int source_seekable(source_t *source);

#endif
