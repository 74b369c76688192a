#include "traces/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/system/files.h"

// A member of up to WHOLE_SIZE bytes is decompressed in one call to libdeflate, which is ten times
// as fast as streaming it through libzip and zlib. That covers sigrok's chunks, which are 4 MiB. A
// larger member is streamed in pieces of PIECE_SIZE.
enum {
    WHOLE_SIZE = (8 << 20) / BUFFER_DIVISOR,
    PACKED_SIZE = WHOLE_SIZE / 2,
    PIECE_SIZE = WHOLE_SIZE / 32
};

bool archive_open(archive_t *archive, trace_t *trace) {
    archive->trace = trace;
    const int descriptor = source_seekable(trace_source(trace));
    int code = ZIP_ER_OPEN;
    archive->zip = descriptor >= 0 ? zip_fdopen(descriptor, 0, &code) : NULL;
    if (archive->zip == NULL) {
        if (descriptor >= 0) {
            close(descriptor);
        }
        zip_error_t error;
        zip_error_init_with_code(&error, code);
        trace_fail(trace, 0, 0,
                   "the ZIP archive is truncated or damaged (%s); copy or save the file again",
                   code == ZIP_ER_NOZIP ? "the directory at its end is missing"
                                        : zip_error_strerror(&error));
        zip_error_fini(&error);
        return false;
    }
    archive->inflater = libdeflate_alloc_decompressor();
    // Ask for huge pages, because the page faults for a thousand small pages take longer than
    // decompressing ten of sigrok's 4 MiB chunks.
    archive->buffer = allocate_large_buffer(WHOLE_SIZE);
    archive->packed = malloc(PACKED_SIZE);
    return (archive->inflater != NULL && archive->buffer != NULL && archive->packed != NULL) ||
           trace_fail(trace, 0, 0, "out of memory");
}

static void leave_member(archive_t *archive) {
    if (archive->stream != NULL) {
        zip_fclose(archive->stream);
    }
    archive->stream = NULL;
    archive->waiting = 0;
}

void archive_close(archive_t *archive) {
    leave_member(archive);
    if (archive->zip != NULL) {
        zip_discard(archive->zip);
    }
    libdeflate_free_decompressor(archive->inflater);
    free(archive->buffer);
    free(archive->packed);
}

static bool damaged(archive_t *archive, const char *cause) {
    return trace_fail(archive->trace, 0, 0,
                      "'%s' in this ZIP archive is damaged (%s); copy or save the file again",
                      archive->member, cause);
}

// Decompresses a whole member into the buffer. The caller has checked that its compressed and
// uncompressed sizes fit the buffers.
static bool inflate_whole(archive_t *archive, const zip_stat_t *status) {
    const size_t packed_size = (size_t)status->comp_size;
    const size_t size = (size_t)status->size;
    const bool inflated =
        zip_fread(archive->stream, archive->packed, packed_size) == (zip_int64_t)packed_size &&
        libdeflate_deflate_decompress(archive->inflater, archive->packed, packed_size,
                                      archive->buffer, size, NULL) == LIBDEFLATE_SUCCESS;
    leave_member(archive);
    if (!inflated || libdeflate_crc32(0, archive->buffer, size) != status->crc) {
        return damaged(archive, inflated ? "CRC error" : "it cannot be decompressed");
    }
    archive->waiting = archive->whole_size = size;
    return true;
}

bool archive_has(const archive_t *archive, const char *name) {
    return zip_name_locate(archive->zip, name, 0) >= 0;
}

uint64_t archive_size(const archive_t *archive, const char *name) {
    zip_stat_t status;
    return zip_stat(archive->zip, name, 0, &status) == 0 ? status.size : 0;
}

zip_file_t *archive_stream(archive_t *archive, const char *name) {
    zip_file_t *member = zip_fopen(archive->zip, name, 0);
    if (member == NULL && archive_has(archive, name)) {
        snprintf(archive->member, sizeof archive->member, "%s", name);
        damaged(archive, zip_strerror(archive->zip));
    }
    return member;
}

bool archive_enter(archive_t *archive, const char *name) {
    leave_member(archive);
    // Do not unpack the member again if it is still in the buffer. That happens when the search for
    // SCL and SDA needed only the first member of samples, and decoding then starts again from that
    // member.
    if (archive->whole_size > 0 && strcmp(name, archive->member) == 0) {
        archive->waiting = archive->whole_size;
        return true;
    }
    archive->whole_size = 0;
    zip_stat_t status;
    if (zip_stat(archive->zip, name, 0, &status) != 0) {
        return false;
    }
    snprintf(archive->member, sizeof archive->member, "%s", name);
    const bool whole = status.comp_method == ZIP_CM_DEFLATE && status.size <= WHOLE_SIZE &&
                       status.comp_size <= PACKED_SIZE;
    archive->stream = zip_fopen_index(archive->zip, status.index, whole ? ZIP_FL_COMPRESSED : 0);
    if (archive->stream == NULL) {
        return damaged(archive, zip_strerror(archive->zip));
    }
    return !whole || inflate_whole(archive, &status);
}

text_t archive_read(archive_t *archive, size_t unit) {
    text_t piece = {archive->buffer, archive->waiting};
    archive->waiting = 0;
    if (archive->stream != NULL) {
        const zip_int64_t count =
            zip_fread(archive->stream, archive->buffer, PIECE_SIZE - PIECE_SIZE % unit);
        if (count < 0) {
            damaged(archive, zip_file_strerror(archive->stream));
        }
        piece.length = count > 0 ? (size_t)count : 0;
    }
    return piece;
}
