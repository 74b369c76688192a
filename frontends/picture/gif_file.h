// Writes an endlessly looping GIF file one frame at a time, using giflib.
#ifndef FRONTENDS_PICTURE_GIF_FILE_H
#define FRONTENDS_PICTURE_GIF_FILE_H

#include <stdio.h>

#include "frontends/picture/palette.h"

typedef struct GifFileType gif_file_t;

typedef struct {
    const uint8_t *palette; // PALETTE_SIZE colours, each as a red, a green and a blue byte
    // A palette index for every canvas pixel. In any frame but the first, the index UNCHANGED keeps
    // the colour of the previous frame.
    uint8_t *indices;
    bool is_first;
    uint16_t hundredths; // how long the frame is shown, in hundredths of a second
} gif_frame_t;

// These return null or false if memory runs out or a write fails. gif_file_end frees `file` even
// when it fails.
gif_file_t *gif_file_begin(FILE *out, int width, int height);
bool gif_file_add(gif_file_t *file, const gif_frame_t *frame);
bool gif_file_end(gif_file_t *file);

#endif
