// The members of a ZIP archive, a piece at a time.
#ifndef TRACES_WAVEFORM_ARCHIVE_H
#define TRACES_WAVEFORM_ARCHIVE_H

#include <libdeflate.h>
#include <zip.h>

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    zip_t *zip;
    struct libdeflate_decompressor *inflater;
    zip_file_t *stream; // a member too large to inflate at once
    size_t waiting;     // bytes in `buffer` that archive_read has yet to give
    size_t whole_size;  // of `member`, if all of it is in `buffer`
    char *buffer, *packed;
    char member[64];
} archive_t;

// All of these fail the trace if the archive is damaged.
bool archive_open(archive_t *archive, trace_t *trace);
void archive_close(archive_t *archive);

bool archive_has(const archive_t *archive, const char *name);

// When inflated; 0 if there is no such member.
uint64_t archive_size(const archive_t *archive, const char *name);

// For reading several members side by side. Null if there is no such member.
zip_file_t *archive_stream(archive_t *archive, const char *name);

// False if there is no such member.
bool archive_enter(archive_t *archive, const char *name);

// The member's next piece, empty at its end. Every piece but the last is a multiple of `unit`.
text_t archive_read(archive_t *archive, size_t unit);

#endif
