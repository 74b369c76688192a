// Draws the comparison of two runs as one image. It has three titled panels side by side: the
// picture of each run, and the difference between them.
#ifndef FRONTENDS_PICTURE_PANEL_SHEET_H
#define FRONTENDS_PICTURE_PANEL_SHEET_H

#include "frontends/picture/canvas.h"
#include "frontends/picture/text/panels.h"

// Pass a zeroed canvas as `sheet`, and free it afterwards. Returns false if memory runs out.
bool panel_sheet_draw(canvas_t *sheet, const panels_t *panels);

#endif
