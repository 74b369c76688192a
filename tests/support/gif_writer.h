// Writes GIF files with exactly the GIF frames that a test specifies, using giflib's encoder.
#ifndef TESTS_SUPPORT_GIF_WRITER_H
#define TESTS_SUPPORT_GIF_WRITER_H

#include <gif_lib.h>
#include <stdint.h>

enum { NO_LOOP_EXTENSION = -1 };

typedef struct {
    int left, top, width, height;
    int delay; // How long the GIF frame is shown, in hundredths of a second.
    int disposal;
    bool has_transparency; // If true, palette index 0 is transparent.
    bool is_interlaced;
    const uint8_t *indices;
} test_gif_frame_t;

// Writes a GIF. `palette` must have 256 colours. `repeats` is the count for the GIF's loop
// extension, where 0 means endless, or NO_LOOP_EXTENSION to leave the extension out.
void write_gif_file(const char *path, int width, int height, const GifColorType *palette,
                    int repeats, const test_gif_frame_t *frames, size_t frame_count);

// Returns a palette of 256 greys, in which index i has the red, green and blue value i.
const GifColorType *grey_palette(void);

#endif
