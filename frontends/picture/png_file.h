// Saves a canvas as a PNG file, using libpng.
#ifndef FRONTENDS_PICTURE_PNG_FILE_H
#define FRONTENDS_PICTURE_PNG_FILE_H

#include <stdio.h>

#include "base/problem.h"
#include "frontends/picture/canvas.h"

// Returns false if libpng cannot be loaded or memory runs out. A write error does not make it
// return false, so the caller must check ferror(out).
bool png_file_write(FILE *out, const canvas_t *picture, problem_t *problem);

#endif
