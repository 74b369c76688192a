// Stands in for the decoders in a build without giflib and libpng. Every attempt to decode an image
// fails with an explanation.
#include <left_out.h>

#include "traces/bitmaps/decoders.h"

bool decode_gif(bitmap_reader_t *reader, text_t file) {
    (void)file;
    return bitmap_fail(reader, "%s", PICTURES_LEFT_OUT);
}

bool decode_png(bitmap_reader_t *reader, text_t file) {
    return decode_gif(reader, file);
}
