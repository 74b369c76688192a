// Writes a canvas as a PNG.
#ifndef FRONTENDS_PICTURE_PNG_FILE_H
#define FRONTENDS_PICTURE_PNG_FILE_H

#include <stdio.h>

#include "frontends/picture/canvas.h"
#include "sim/problem.h"

// A failed write shows in the stream.
bool png_file_write(FILE *out, const canvas_t *picture, problem_t *problem);

#endif
