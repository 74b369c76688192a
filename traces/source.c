#include "traces/source.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "base/system/files.h"
#include "base/utf16.h"
#include "traces/format.h"

enum { READ_SIZE = SOURCE_BUFFER_SIZE / 16, SIGNATURE_SIZE = 4 };

static const unsigned char GZIP_MAGIC[] = {0x1F, 0x8B};

struct source {
    trace_t *trace;
    int descriptor;
    bool is_file; // The input is a regular file, so a read never has to wait.
    off_t origin; // The offset in a regular file at which reading began.
    FILE *copy;   // A temporary copy of the input, for source_rewind or source_seekable.
    bool is_copying, is_replaying;
    bool is_gzip, in_member;
    // zlib's state. Its input fields track the unread part of `packed`, even if the input is not
    // compressed.
    z_stream raw;
    unsigned char packed[READ_SIZE];
    // `is_wide` means that the input is UTF-16. Its bytes then wait in `wide` until they are
    // converted.
    bool is_wide, is_big_endian;
    size_t wide_count;
    char wide[READ_SIZE];
    bool ended;
    uint32_t line;
    size_t start, end;
    char buffer[SOURCE_BUFFER_SIZE + 2 * READ_SIZE];
};

// Reads whatever bytes are available, and blocks only if there are none. Returns 0 at the end of
// the input or after an error.
static size_t read_some(source_t *source, void *into, size_t room) {
    ssize_t count;
    do {
        count = read(source->descriptor, into, (unsigned)room);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
        trace_fail(source->trace, 0, 0, "cannot be read: %s", strerror(errno));
    }
    return count > 0 ? (size_t)count : 0;
}

// Decompresses some gzip data. A file may hold several gzip members in a row. Any other data after
// a member is ignored, as the gzip program ignores it.
static size_t inflate_some(source_t *source, char *into, size_t room) {
    z_stream *raw = &source->raw;
    raw->next_out = (unsigned char *)into;
    raw->avail_out = (unsigned)room;
    while (raw->avail_out == room) {
        if (raw->avail_in == 0) {
            raw->next_in = source->packed;
            raw->avail_in = (unsigned)read_some(source, source->packed, READ_SIZE);
        }
        if (!source->in_member && (raw->avail_in == 0 || raw->next_in[0] != GZIP_MAGIC[0])) {
            break;
        }
        const int result = inflate(raw, Z_NO_FLUSH);
        source->in_member = result != Z_STREAM_END;
        if (result == Z_STREAM_END) {
            inflateReset(raw);
        } else if (result != Z_OK) {
            trace_fail(source->trace, 0, 0, "the gzip data is %s; copy or save the file again",
                       result == Z_BUF_ERROR ? "truncated" : "damaged");
            return 0;
        }
    }
    return room - raw->avail_out;
}

static size_t read_bytes(source_t *source, char *into, size_t room) {
    size_t count = source->raw.avail_in < room ? source->raw.avail_in : room;
    if (source->is_gzip) {
        count = inflate_some(source, into, room);
    } else if (count > 0) {
        memcpy(into, source->raw.next_in, count);
        source->raw.next_in += count;
        source->raw.avail_in -= (unsigned)count;
    } else {
        count = read_some(source, into, room);
    }
    source->ended = count == 0;
    return count;
}

static void find_compression(source_t *source) {
    enum { GZIP_WINDOW_BITS = 16 + MAX_WBITS };
    z_stream *raw = &source->raw;
    raw->next_in = source->packed;
    for (size_t count = 1; count > 0 && raw->avail_in < sizeof GZIP_MAGIC;) {
        count = read_some(source, source->packed + raw->avail_in, READ_SIZE - raw->avail_in);
        raw->avail_in += (unsigned)count;
    }
    source->is_gzip = memcmp(source->packed, GZIP_MAGIC, sizeof GZIP_MAGIC) == 0;
    if (source->is_gzip && inflateInit2(raw, GZIP_WINDOW_BITS) != Z_OK) {
        source->ended = !trace_fail(source->trace, 0, 0, "out of memory");
    }
}

// Converts the waiting UTF-16 bytes to UTF-8, and appends them to the buffer. Two bytes become at
// most three, so the spare room at the end of the buffer is always enough.
static void convert_wide(source_t *source) {
    const utf16_result_t done = utf16_to_utf8(source->wide, source->wide_count,
                                              source->is_big_endian, source->buffer + source->end);
    if (done.is_damaged) {
        source->ended = !trace_fail(source->trace, 0, 0,
                                    "the file's UTF-16 text is damaged; save the file as UTF-8");
    }
    source->wide_count -= done.read;
    memmove(source->wide, source->wide + done.read, source->wide_count);
    source->end += done.written;
}

static bool is_exhausted(const source_t *source) {
    return source->ended && !source->is_replaying;
}

static void refuse_copy(source_t *source) {
    source->is_copying = false;
    trace_fail(source->trace, 0, 0,
               "the input cannot be copied to a temporary file: %s; pass the path of an "
               "uncompressed file instead",
               strerror(errno));
}

static void copy_from(source_t *source, size_t start) {
    const size_t count = source->end - start;
    if (source->is_copying && fwrite(source->buffer + start, 1, count, source->copy) != count) {
        refuse_copy(source);
    }
}

static void read_more(source_t *source) {
    if (source->start > 0) {
        memmove(source->buffer, source->buffer + source->start, source->end - source->start);
        source->end -= source->start;
        source->start = 0;
    }
    const size_t held = source->end;
    if (source->is_replaying) {
        source->end += fread(source->buffer + held, 1, READ_SIZE, source->copy);
        source->is_replaying = source->end > held;
    } else if (source->is_wide) {
        source->wide_count +=
            read_bytes(source, source->wide + source->wide_count, READ_SIZE - source->wide_count);
        convert_wide(source);
    } else {
        source->end += read_bytes(source, source->buffer + source->end, READ_SIZE);
    }
    copy_from(source, held);
}

// Detects UTF-16 from a byte-order mark, or from the zero bytes in two ASCII characters. `high` is
// the position of a character's high byte: 0 for big-endian, and 1 for little-endian.
static bool begins_as_utf16(const unsigned char *first, size_t high) {
    const size_t low = 1 - high;
    return (first[high] == 0xFE && first[low] == 0xFF) ||
           (!first[high] && first[low] && !first[high + 2] && first[low + 2]);
}

static void find_encoding(source_t *source) {
    while (source->end < SIGNATURE_SIZE && !source->ended) {
        source->end +=
            read_bytes(source, source->buffer + source->end, SIGNATURE_SIZE - source->end);
    }
    const unsigned char *first = (const unsigned char *)source->buffer;
    source->is_big_endian = begins_as_utf16(first, 0);
    source->is_wide = source->is_big_endian || begins_as_utf16(first, 1);
    if (source->is_wide) {
        memcpy(source->wide, source->buffer, source->end);
        source->wide_count = source->end;
        source->end = 0;
    }
    while (text_starts(source_peek(source, 3), "\xEF\xBB\xBF")) {
        source_skip(source, 3);
    }
}

source_t *source_open(trace_t *trace, int descriptor) {
    source_t *source = calloc(1, sizeof *source);
    if (source == NULL) {
        close(descriptor);
        return NULL;
    }
    source->trace = trace;
    source->descriptor = descriptor;
    source->is_file = descriptor_status(descriptor).kind == PLAIN_FILE;
    source->origin = lseek(descriptor, 0, SEEK_CUR);
    find_compression(source);
    find_encoding(source);
    return source;
}

static void end_inflating(source_t *source) {
    if (source->is_gzip) {
        inflateEnd(&source->raw);
    }
}

void source_close(source_t *source) {
    if (source != NULL) {
        end_inflating(source);
        if (source->copy != NULL) {
            fclose(source->copy);
        }
        close(source->descriptor);
        free(source);
    }
}

text_t source_peek(source_t *source, size_t wanted) {
    wanted = wanted < SOURCE_BUFFER_SIZE ? wanted : SOURCE_BUFFER_SIZE;
    while (source->end - source->start < wanted && !is_exhausted(source)) {
        read_more(source);
    }
    return (text_t){source->buffer + source->start, source->end - source->start};
}

bool source_is_file(const source_t *source) {
    return source->is_file;
}

bool source_pauses(const source_t *source, int milliseconds) {
    return !source->ended && !source->is_replaying && source->raw.avail_in == 0 &&
           input_stays_silent(source->descriptor, milliseconds);
}

bool source_holds_line(const source_t *source) {
    return memchr(source->buffer + source->start, '\n', source->end - source->start) != NULL;
}

void source_skip(source_t *source, size_t count) {
    source->start += count;
}

bool source_line(source_t *source, text_t *line) {
    text_t rest = source_peek(source, 1);
    if (rest.length == 0) {
        return false;
    }
    source->line++;
    // If the line reaches the end of the buffered bytes and does not end in LF, read more. Even a
    // final CR is not enough, because an LF may follow it.
    for (*line = text_line(&rest); rest.length == 0 && rest.at[-1] != '\n' && !is_exhausted(source);
         *line = text_line(&rest)) {
        const size_t held = source->end - source->start;
        if (held >= SOURCE_BUFFER_SIZE) {
            return trace_fail(
                source->trace, source->line, 1,
                "this line is longer than the limit of 1 MiB; split it into shorter lines");
        }
        rest = source_peek(source, held + 1);
    }
    *line = text_tidy(source->buffer + source->start, line->length);
    source->start = source->end - rest.length;
    return trace_error(source->trace) == NULL;
}

uint32_t source_line_number(const source_t *source) {
    return source->line;
}

static void start_copy(source_t *source) {
    source->is_copying = (source->copy = temporary_file()) != NULL;
    if (source->copy == NULL) {
        refuse_copy(source);
    }
    copy_from(source, source->start);
}

// Stops copying the input, and rewinds the temporary copy. Returns false if the copy is incomplete.
static bool end_copy(source_t *source) {
    if (source->is_copying && fseek(source->copy, 0, SEEK_SET) != 0) {
        refuse_copy(source);
    }
    const bool is_whole = source->is_copying;
    source->is_copying = false;
    return is_whole;
}

void source_keep(source_t *source) {
    if (!source->is_file) {
        start_copy(source);
    }
}

void source_rewind(source_t *source) {
    source->start = source->end = source->line = 0;
    if (!source->is_file) {
        source->is_replaying = end_copy(source);
        source->ended = source->ended || !source->is_replaying;
        return;
    }
    end_inflating(source);
    source->raw = (z_stream){0};
    source->ended = source->is_wide = source->in_member = false;
    lseek(source->descriptor, source->origin, SEEK_SET);
    find_compression(source);
    find_encoding(source);
}

int source_seekable(source_t *source) {
    if (source->is_file && !source->is_gzip) {
        return dup(source->descriptor);
    }
    if (source->copy == NULL) {
        start_copy(source);
        while (source->is_copying && source_peek(source, 1).length > 0) {
            source->start = source->end;
        }
        end_copy(source);
    }
    return trace_error(source->trace) == NULL ? dup(fileno(source->copy)) : -1;
}
