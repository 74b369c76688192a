// Stands in for the encoders in a build without libpng and giflib. Every attempt to write an image
// file fails. `render` checks PICTURES_LEFT_OUT before it begins a GIF, and tells the user why.
#include <left_out.h>

#include "frontends/picture/gif_file.h"
#include "frontends/picture/png_file.h"

bool png_file_write(FILE *out, const canvas_t *picture, problem_t *problem) {
    (void)out, (void)picture;
    return problem_set(problem, "is31sim: %s", PICTURES_LEFT_OUT);
}

gif_file_t *gif_file_begin(FILE *out, int width, int height) {
    (void)out, (void)width, (void)height;
    return NULL;
}

bool gif_file_add(gif_file_t *file, const gif_frame_t *frame) {
    (void)file, (void)frame;
    return false;
}

bool gif_file_end(gif_file_t *file) {
    (void)file;
    return false;
}
