#include "traces/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "traces/format.h"

enum { READ_SIZE = 1 << 16, SIGNATURE_SIZE = 4 };

struct source {
    trace_t *trace;
    int descriptor;
    gzFile file;  // reads what is not gzip as it is
    bool is_wide; // UTF-16, which goes through `converter` and `wide`
    iconv_t converter;
    size_t wide_count;
    char wide[READ_SIZE];
    bool ended;
    uint32_t line;
    size_t start, end;
    char buffer[SOURCE_BUFFER_SIZE + 2 * READ_SIZE];
};

static size_t read_bytes(source_t *source, char *into, size_t room) {
    const int count = gzread(source->file, into, (unsigned)room);
    int error = Z_OK;
    gzerror(source->file, &error);
    if (count <= 0 && error == Z_ERRNO) {
        trace_fail(source->trace, 0, 0, "cannot be read: %s", strerror(errno));
    } else if (count <= 0 && error != Z_OK) {
        trace_fail(source->trace, 0, 0, "the gzip data is %s; copy or save the file again",
                   error == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    source->ended = count <= 0;
    return count > 0 ? (size_t)count : 0;
}

// Two bytes of UTF-16 make at most three of UTF-8, so the buffer's slack always suffices.
static void convert_wide(source_t *source) {
    char *from = source->wide;
    char *to = source->buffer + source->end;
    size_t room = sizeof source->buffer - source->end;
    if (iconv(source->converter, &from, &source->wide_count, &to, &room) == (size_t)-1 &&
        errno != EINVAL) {
        source->ended = !trace_fail(source->trace, 0, 0, "damaged UTF-16; save the file as UTF-8");
    }
    memmove(source->wide, from, source->wide_count);
    source->end = (size_t)(to - source->buffer);
}

static void read_more(source_t *source) {
    if (source->start > 0) {
        memmove(source->buffer, source->buffer + source->start, source->end - source->start);
        source->end -= source->start;
        source->start = 0;
    }
    if (source->is_wide) {
        source->wide_count +=
            read_bytes(source, source->wide + source->wide_count, READ_SIZE - source->wide_count);
        convert_wide(source);
    } else {
        source->end += read_bytes(source, source->buffer + source->end, READ_SIZE);
    }
}

// By the byte-order mark, or else by the zero bytes of ASCII letters.
static const char *wide_encoding(const unsigned char *first) {
    if ((first[0] == 0xFF && first[1] == 0xFE) ||
        (first[0] && !first[1] && first[2] && !first[3])) {
        return "UTF-16LE";
    }
    if ((first[0] == 0xFE && first[1] == 0xFF) ||
        (!first[0] && first[1] && !first[2] && first[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

static void find_encoding(source_t *source) {
    source->end = read_bytes(source, source->buffer, SIGNATURE_SIZE);
    const char *encoding = wide_encoding((const unsigned char *)source->buffer);
    if (encoding != NULL) {
        source->converter = iconv_open("UTF-8", encoding);
        source->is_wide = (intptr_t)source->converter != -1;
    }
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
    gzFile file = source != NULL ? gzdopen(descriptor, "rb") : NULL;
    if (file == NULL) {
        free(source);
        close(descriptor);
        return NULL;
    }
    source->trace = trace;
    source->descriptor = descriptor;
    source->file = file;
    find_encoding(source);
    return source;
}

void source_close(source_t *source) {
    if (source != NULL) {
        if (source->is_wide) {
            iconv_close(source->converter);
        }
        gzclose(source->file);
        free(source);
    }
}

text_t source_peek(source_t *source, size_t wanted) {
    while (source->end - source->start < wanted && !source->ended) {
        read_more(source);
    }
    return (text_t){source->buffer + source->start, source->end - source->start};
}

void source_skip(source_t *source, size_t count) {
    source->start += count;
}

// Text pasted from a web page or a word processor has their blanks, dashes and code fences.
static void tidy(char *line, size_t length) {
    static const char *const SWAPS[][2] = {{"\xC2\xA0", "  "}, {"\xE2\x88\x92", "  -"}};
    if (text_starts((text_t){line, length}, "```")) {
        memset(line, ' ', length);
    }
    for (size_t i = 0; i < sizeof SWAPS / sizeof SWAPS[0]; i++) {
        char *end = line + length;
        for (char *at = line; (at = memchr(at, SWAPS[i][0][0], (size_t)(end - at))) != NULL; at++) {
            if (text_starts((text_t){at, (size_t)(end - at)}, SWAPS[i][0])) {
                memcpy(at, SWAPS[i][1], strlen(SWAPS[i][1]));
            }
        }
    }
}

bool source_line(source_t *source, text_t *line) {
    text_t rest = source_peek(source, 1);
    if (rest.length == 0) {
        return false;
    }
    source->line++;
    // A byte must follow the line's end, or an LF might yet come after a CR.
    for (*line = text_line(&rest); rest.length == 0 && !source->ended; *line = text_line(&rest)) {
        const size_t held = source->end - source->start;
        if (held >= SOURCE_BUFFER_SIZE) {
            return trace_fail(source->trace, source->line, 1,
                              "the line is longer than the limit of 1 MiB; split it");
        }
        rest = source_peek(source, held + 1);
    }
    tidy(source->buffer + source->start, line->length);
    source->start = source->end - rest.length;
    return trace_error(source->trace) == NULL;
}

uint32_t source_line_number(const source_t *source) {
    return source->line;
}

int source_seekable(source_t *source) {
    struct stat status;
    if (gzdirect(source->file) && fstat(source->descriptor, &status) == 0 &&
        S_ISREG(status.st_mode)) {
        return dup(source->descriptor);
    }
    FILE *copy = tmpfile();
    bool copied = copy != NULL;
    for (text_t part = source_peek(source, 1); copied && part.length > 0;
         part = source_peek(source, 1)) {
        copied = fwrite(part.at, 1, part.length, copy) == part.length;
        source_skip(source, part.length);
    }
    const int descriptor = copied && fflush(copy) == 0 ? dup(fileno(copy)) : -1;
    if (descriptor < 0) {
        trace_fail(source->trace, 0, 0, "cannot be copied to a temporary file: %s; give its path",
                   strerror(errno));
    }
    if (copy != NULL) {
        fclose(copy);
    }
    return descriptor;
}
