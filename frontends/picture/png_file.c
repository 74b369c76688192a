#include "frontends/picture/png_file.h"

#ifdef __EMSCRIPTEN__

bool png_file_write(FILE *out, const canvas_t *picture, problem_t *problem) {
    (void)out, (void)picture;
    return problem_set(problem, "is31sim: the page writes no files");
}

#else

#include <dlfcn.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#define PNG_LIBRARY "libpng16.16.dylib"
#else
#define PNG_LIBRARY "libpng16.so.16"
#endif

// Any command that compares may have to write a PNG, and few ever do. So libpng is loaded only
// here, which keeps it out of their start-up. It stays loaded.
bool png_file_write(FILE *out, const canvas_t *picture, problem_t *problem) {
    void *library = dlopen(PNG_LIBRARY, RTLD_NOW);
    void *address = library != NULL ? dlsym(library, "png_image_write_to_stdio") : NULL;
    if (address == NULL) {
        return problem_set(problem, "is31sim: writing a PNG needs " PNG_LIBRARY "; install libpng");
    }
    __typeof__(png_image_write_to_stdio) *write_image;
    memcpy((void *)&write_image, (const void *)&address, sizeof address);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .format = PNG_FORMAT_RGB,
                       .width = (unsigned)picture->width,
                       .height = (unsigned)picture->height};
    const size_t size = 3 * (size_t)image.width * image.height;
    uint8_t *bytes = malloc(size);
    for (size_t i = 0; bytes != NULL && i < size; i++) {
        bytes[i] = (uint8_t)(picture->pixels[i / 3] >> (16 - i % 3 * 8));
    }
    const bool written = bytes != NULL && write_image(&image, out, false, bytes, 0, NULL);
    free(bytes);
    return written || ferror(out) || problem_set(problem, "is31sim: out of memory for the picture");
}

#endif
