// The GIF and PNG decoders, and the helpers in bitmap.c that both of them use.
#ifndef TRACES_BITMAPS_DECODERS_H
#define TRACES_BITMAPS_DECODERS_H

#include "base/text.h"
#include "traces/bitmaps/bitmap.h"

bool decode_gif(bitmap_reader_t *reader, text_t file);
bool decode_png(bitmap_reader_t *reader, text_t file);

// Sets the reader's error message, and returns false.
bool bitmap_fail(bitmap_reader_t *reader, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Checks a picture's size against the limits before it is decoded, and adds its pixels to the
// reader's total. Returns false if a limit is exceeded.
bool bitmap_check_size(bitmap_reader_t *reader, unsigned width, unsigned height);

bool bitmap_deliver(bitmap_reader_t *reader, const bitmap_t *picture);

#endif
