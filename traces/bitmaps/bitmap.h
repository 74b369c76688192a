// Reads a GIF or PNG file, and passes each of its pictures to a callback in turn.
#ifndef TRACES_BITMAPS_BITMAP_H
#define TRACES_BITMAPS_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_BITMAP_SIDE = 8192, MAX_BITMAP_FILE_MIB = 256, BITMAP_ERROR_SIZE = 256 };

// The limit on the total number of pixels that one reader decodes, over all its files. The limit
// keeps the decoding time bounded.
#define MAX_BITMAP_PIXELS UINT64_C(1000000000)

// One complete picture, as an image viewer would show it.
typedef struct {
    unsigned width, height;
    const uint8_t *rgba;  // Four bytes per pixel (sRGB and opacity), in rows from the top.
    uint64_t duration_ns; // How long to show the picture, or 0 if the file does not say.
} bitmap_t;

// To set up a reader, fill in its first four members and zero the others. One reader can read
// several files.
typedef struct {
    // Receives each picture. Returns null to go on, or an error message to stop the reading.
    const char *(*on_picture)(void *context, const bitmap_t *picture);
    void (*on_warning)(void *context, const char *message);
    void *context;
    // Set this if the caller chooses the durations itself, to suppress the warning about a GIF's
    // very short delays.
    bool ignores_durations;

    unsigned loops; // How many times the last file read asks to be played. 0 means for ever.
    uint64_t pixels_decoded;
    // After a failure, this holds the cause and what the user can do.
    char error[BITMAP_ERROR_SIZE];
} bitmap_reader_t;

// Returns true if the path is a regular file that starts with the signature of a GIF or a PNG.
bool is_bitmap_file(const char *path);

// Reads an image file, or standard input if the path is "-". On failure, returns false and sets the
// reader's `error`.
bool bitmap_read(bitmap_reader_t *reader, const char *path);

#endif
