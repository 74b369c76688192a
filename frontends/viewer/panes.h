// The side panels: where they go, their tabs and their scrolling. Each panel's content is in
// panels/.
#ifndef FRONTENDS_VIEWER_PANES_H
#define FRONTENDS_VIEWER_PANES_H

#include "frontends/viewer/widgets.h"

bool pane_fits(const viewer_t *viewer);

// Places the panes at the right of an area, and returns the width that is left.
int lay_out_panes(viewer_t *viewer, rect_t area);
void draw_panes(viewer_t *viewer);

// Sets the width of the panes so that their left edge is at the mouse.
void drag_pane_edge(viewer_t *viewer);

// Brings a panel into view. It goes in the given pane, unless that is hidden or another shows it.
void show_panel(viewer_t *viewer, panel_t panel, size_t pane);

#endif
