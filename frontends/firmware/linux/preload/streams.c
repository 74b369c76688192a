#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/streams.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/open_file.h"

enum { TABLE_ENTRIES = 21 };

ssize_t _IO_file_read(FILE *stream, void *data, ssize_t length);
ssize_t _IO_file_write(FILE *stream, const void *data, ssize_t length);
off64_t _IO_file_seek(FILE *stream, off64_t at, int whence);

static ssize_t read_stream(FILE *stream, void *data, ssize_t length) {
    return open_file_is_node(stream->_fileno) ? read(stream->_fileno, data, (size_t)length)
                                              : REAL(_IO_file_read)(stream, data, length);
}

// Writes until all the data is sent or an error occurs. Like glibc's _IO_file_write, it returns the
// number of bytes written, even after an error.
static ssize_t write_all(int descriptor, const char *data, ssize_t length) {
    ssize_t done = 0;
    for (ssize_t count = 0; count >= 0 && (done += count) < length;) {
        count = write(descriptor, data + done, (size_t)(length - done));
    }
    return done;
}

static ssize_t write_stream(FILE *stream, const void *data, ssize_t length) {
    if (!open_file_is_node(stream->_fileno)) {
        return REAL(_IO_file_write)(stream, data, length);
    }
    const ssize_t done = write_all(stream->_fileno, data, length);
    stream->_flags |= done < length ? _IO_ERR_SEEN : 0;
    return done;
}

static off64_t seek_stream(FILE *stream, off64_t at, int whence) {
    return open_file_is_node(stream->_fileno) ? fail_with(ESPIPE)
                                              : REAL(_IO_file_seek)(stream, at, whence);
}

// Replaces `function` by `stand_in` in one of glibc's tables. It searches for the function's
// address, so it does not depend on the order of the table's entries.
static void replace(void **table, const void *function, void *stand_in) {
    const size_t page_size = (size_t)getpagesize();
    for (size_t i = 0; table != NULL && function != NULL && i < TABLE_ENTRIES; i++) {
        char *page = (char *)&table[i] - (uintptr_t)&table[i] % page_size;
        if (table[i] == function && mprotect(page, page_size, PROT_READ | PROT_WRITE) == 0) {
            table[i] = stand_in;
        }
    }
}

void streams_attach(void) {
    static const char *const TABLES[] = {"_IO_file_jumps", "_IO_wfile_jumps"};
    static atomic_bool attached;
    for (size_t i = 0; !attached && i < sizeof TABLES / sizeof TABLES[0]; i++) {
        void **table = find_real(TABLES[i]);
        replace(table, find_real("_IO_file_read"), __extension__(void *) read_stream);
        replace(table, find_real("_IO_file_write"), __extension__(void *) write_stream);
        replace(table, find_real("_IO_file_seek"), __extension__(void *) seek_stream);
    }
    attached = true;
}

// glibc refuses to open a readable stream on a write-only descriptor, and a simulated device's
// descriptor is always write-only. So the stream is opened on /dev/null, and then switched to the
// device's descriptor.
STAND_IN FILE *fdopen(int descriptor, const char *mode) {
    if (!open_file_is_node(descriptor)) {
        return REAL(fdopen)(descriptor, mode);
    }
    const int other = REAL(open)("/dev/null", open_file_of(descriptor).access_mode | O_CLOEXEC);
    FILE *stream = REAL(fdopen)(other, mode);
    if (stream != NULL) {
        stream->_fileno = descriptor;
    }
    close(other);
    return stream;
}

// Implements dprintf for a simulated device. From glibc 2.37, dprintf does not use a stream, so
// patching the stream tables does not catch it.
__attribute__((format(printf, 2, 0))) static int print_to_node(int descriptor, const char *format,
                                                               va_list arguments) {
    char *text;
    const int length = vasprintf(&text, format, arguments);
    if (length < 0) {
        return -1;
    }
    const bool whole = write_all(descriptor, text, length) == length;
    free(text);
    return whole ? length : -1;
}

STAND_IN int vdprintf(int descriptor, const char *restrict format, va_list arguments) {
    return open_file_is_node(descriptor) ? print_to_node(descriptor, format, arguments)
                                         : REAL(vdprintf)(descriptor, format, arguments);
}

STAND_IN int dprintf(int descriptor, const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int result = vdprintf(descriptor, format, arguments);
    va_end(arguments);
    return result;
}

// A program built with _FORTIFY_SOURCE calls the next two functions instead of vdprintf and
// dprintf.
int __vdprintf_chk(int descriptor, int level, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
STAND_IN int __vdprintf_chk(int descriptor, int level, const char *format, va_list arguments) {
    return open_file_is_node(descriptor)
               ? print_to_node(descriptor, format, arguments)
               : REAL(__vdprintf_chk)(descriptor, level, format, arguments);
}

int __dprintf_chk(int descriptor, int level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
STAND_IN int __dprintf_chk(int descriptor, int level, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int result = __vdprintf_chk(descriptor, level, format, arguments);
    va_end(arguments);
    return result;
}
