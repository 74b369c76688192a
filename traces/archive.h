// Reads the members (files) of a ZIP archive, a piece at a time. sigrok, DSView and Saleae Logic 2
// all save their captures as ZIP archives.
#ifndef TRACES_ARCHIVE_H
#define TRACES_ARCHIVE_H

#include <libdeflate.h>
#include <zip.h>

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    zip_t *zip;
    struct libdeflate_decompressor *inflater;
    // The current member, if it has to be streamed instead of being decompressed all at once.
    zip_file_t *stream;
    size_t waiting;    // The number of bytes in `buffer` that archive_read has not yet returned.
    size_t whole_size; // The size of `member` if all of it is in `buffer`, and otherwise 0.
    char *buffer, *packed;
    char member[64];
} archive_t;

// If the archive is damaged, the functions in this file report an error through the trace.
bool archive_open(archive_t *archive, trace_t *trace);
void archive_close(archive_t *archive);

bool archive_has(const archive_t *archive, const char *name);

// Returns the uncompressed size of a member, or 0 if there is no such member.
uint64_t archive_size(const archive_t *archive, const char *name);

// Opens a member as a separate stream, so that several members can be read side by side. Returns
// null if there is no such member.
zip_file_t *archive_stream(archive_t *archive, const char *name);

// Selects the member that archive_read will read. Returns false if there is no such member.
bool archive_enter(archive_t *archive, const char *name);

// Returns the next piece of the selected member, or an empty piece at its end. The length of every
// piece but the last is a multiple of `unit`.
text_t archive_read(archive_t *archive, size_t unit);

#endif
