#include "frontends/common/report/showing.h"

#include <stdlib.h>

#include "base/system/terminal.h"
#include "frontends/common/command/output.h"
#include "frontends/common/command/terminal_style.h"
#include "frontends/picture/panel_sheet.h"
#include "frontends/picture/png_file.h"
#include "frontends/picture/text/colour_picture.h"

void difference_fit_terminal(difference_view_t *view, FILE *out) {
    view->paint = wants_colour(out) ? pixel_in_colour : NULL;
    view->columns = is_terminal(out) ? terminal_columns(out) : DEFAULT_COLUMNS;
}

bool difference_save_png(const difference_view_t *view, const char *path, problem_t *problem) {
    panels_t *panels =
        path != NULL ? panels_new(view->comparison, view->board, view->titles) : NULL;
    if (panels == NULL) {
        return true;
    }
    canvas_t sheet = {0};
    output_t output = {0};
    problem_set(problem, "is31sim: out of memory");
    const bool saved = panel_sheet_draw(&sheet, panels) && output_open(&output, path, problem) &&
                       png_file_write(output.file, &sheet, problem) &&
                       output_commit(&output, problem);
    output_abandon(&output);
    canvas_free(&sheet);
    free(panels);
    return saved;
}
