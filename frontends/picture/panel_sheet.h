// Two runs' pictures and their difference, drawn beside each other under their titles.
#ifndef FRONTENDS_PICTURE_PANEL_SHEET_H
#define FRONTENDS_PICTURE_PANEL_SHEET_H

#include "frontends/picture/canvas.h"
#include "sim/report/panels.h"

// The sheet starts zeroed, and the caller frees it. False: out of memory.
bool panel_sheet_draw(canvas_t *sheet, const panels_t *panels);

#endif
