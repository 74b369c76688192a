// The interface between listing.c and the three *forms*, or output formats: a trace, a C header and
// a Python file.
//
// A listing reaches its form as a series of records, which the C header and the Python file store
// as a table of bytes. Each record is a target byte, a count, and that many bytes. A target below
// 80h is the address of a chip, to which the bytes are written. The other targets are listed below.
#ifndef FRONTENDS_COMMON_LISTING_FORM_H
#define FRONTENDS_COMMON_LISTING_FORM_H

#include "frontends/common/listing/listing.h"

enum {
    TARGET_WAIT = 0x80, // Wait. The four bytes are microseconds, least significant first.
    TARGET_READ = 0x81, // Read. The two bytes are a chip's address, and how many bytes to read.
    TARGET_SDB = 0x82   // Set SDB. The two bytes are a chip's address (FFh for all), and the level.
};

enum { LISTING_NAME_SIZE = 48 };

typedef struct {
    uint8_t target;
    size_t count;
    const uint8_t *bytes;
    const char *comment; // Explains the record, with one line for each register or burst.
} listing_record_t;

// What a form needs to know about the file that it is writing. The members from `longest_record`
// onwards have their final values only when the form's `end` is called.
typedef struct {
    FILE *out;
    listing_settings_t settings;
    // The output file's name as an identifier, in lower and in upper case.
    char name[LISTING_NAME_SIZE], upper_name[LISTING_NAME_SIZE];
    size_t longest_record;
    bool has_reads, has_sdb, has_loop;
    unsigned loops;
} listing_file_t;

typedef struct {
    void (*begin)(const listing_file_t *output);
    void (*add)(const listing_file_t *output, const listing_record_t *record);
    void (*begin_loop)(const listing_file_t *output);
    void (*end)(const listing_file_t *output);
} form_t;

extern const form_t TRACE_FORM, C_HEADER_FORM, PYTHON_FORM;

uint32_t record_wait_us(const listing_record_t *record);

// Prints each line of `text` with `prefix` before it, such as "    // ".
void print_comment_lines(FILE *out, const char *prefix, const char *text);

// Prints `text`, replacing each $name with the file's identifier, and each $NAME with the same
// identifier in upper case.
void print_with_names(const listing_file_t *output, const char *text);

#endif
