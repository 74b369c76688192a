// Draws the board in the window, and what the window adds to its picture: the names of a bare
// chip's rows and columns, marks on faulty LEDs, and outlines round the LEDs of interest.
#include <string.h>

#include "frontends/viewer/widgets.h"
#include "sim/decode/register_words.h"
#include "sim/light/colour.h"

static rect_t place_of(const viewer_t *viewer, const pixel_t *pixel) {
    rect_t place = scene_place(viewer->scene, pixel);
    place.x += viewer->board_area.x;
    place.y += viewer->board_area.y;
    return place;
}

// Returns null also if something that was drawn over the board has the mouse.
const pixel_t *pixel_under_mouse(const viewer_t *viewer) {
    const rect_t area = viewer->board_area;
    for (size_t i = viewer->target_count; viewer->scene != NULL && i-- > 0;) {
        if (rect_contains(viewer->targets[i].rect, viewer->mouse_x, viewer->mouse_y)) {
            return viewer->targets[i].action == DO_PICK
                       ? scene_pixel_at(viewer->scene, viewer->mouse_x - area.x,
                                        viewer->mouse_y - area.y)
                       : NULL;
        }
    }
    return NULL;
}

bool draw_board(viewer_t *viewer, rect_t area) {
    const sim_t *sim = viewer_sim(viewer);
    clip_to(viewer, area);
    if (viewer->scene == NULL || area.width != viewer->board_area.width ||
        area.height != viewer->board_area.height) {
        scene_free(viewer->scene);
        viewer->scene = scene_new_with_font(
            sim->board, (unsigned)area.width, (unsigned)area.height,
            viewer->make_legend_font != NULL ? viewer->make_legend_font : font_from_strokes);
        viewer->picture = NULL;
    }
    viewer->board_area = area;
    if (viewer->scene == NULL) {
        return false;
    }
    add_click_target(viewer, area, DO_PICK, 0);
    if (sim->board->chip_count == 0) {
        draw_no_board(viewer, area);
        return true;
    }
    if (scene_set_keys(viewer->scene, &sim->keys_down)) {
        viewer->picture = NULL;
    }
    if (light_cache_update(&viewer->light_cache, sim, viewer_shutter_ns(viewer),
                           ghosts_show(viewer->exposure)) ||
        viewer->picture == NULL) {
        viewer->picture = scene_draw(viewer->scene, viewer->light_cache.lights, viewer->exposure);
    }
    canvas_copy(&viewer->canvas, area.x, area.y, viewer->picture);
    return true;
}

// ---- The names of rows and columns.

// Draws a label on a dark ground, because the LEDs' glow would make it hard to read. It has the
// prefix only if that fits in `room` canvas pixels. `anchor` says which share of the label lies to
// the left of `x`, in halves.
static void draw_label(viewer_t *viewer, int x, int y, int anchor, int room, const char *prefix,
                       unsigned number) {
    const font_t *font = &viewer->font;
    char label[16];
    snprintf(label, sizeof label, "%s%u",
             ((int)strlen(prefix) + 2) * font->width <= room ? prefix : "", number);
    const int width = (int)strlen(label) * font->width;
    const rect_t place = {x - width * anchor / 2, y - font->height / 2, width, font->height};
    canvas_shade(&viewer->canvas, place, 0, 200);
    draw_text(viewer, place.x, place.y, label, strlen(label), INK_DIM);
}

// Draws a chip's address beside its first row, unless it would cover other LEDs or be cut off. The
// chip that the panels and the lanes show stands out.
static void label_chip(viewer_t *viewer, size_t chip, int left, int y) {
    const rect_t area = viewer->board_area;
    char label[8];
    snprintf(label, sizeof label, "0x%02X", viewer_sim(viewer)->board->chips[chip].address);
    const int right = left + (int)strlen(label) * viewer->font.width;
    if (left >= area.x && right <= area.x + area.width &&
        scene_pixel_at(viewer->scene, right - area.x, y - area.y) == NULL) {
        draw_text(viewer, left, y - viewer->font.height / 2, label, strlen(label),
                  chip == viewer->chip ? INK_ACCENT : INK_FAINT);
    }
}

// Labels the row if the pixel is the first of it, and the column if the pixel is in the first row.
// Where the LEDs are too close for every label, only some are drawn.
static void label_pixel(viewer_t *viewer, const pixel_t *pixel) {
    const board_t *board = viewer_sim(viewer)->board;
    const part_t *part = part_get(board->chips[pixel->channels[0].chip].part);
    const matrix_spec_t *matrix = part_matrix(part);
    const unsigned row = part_row_of(part, pixel->channels[0].led) + 1;
    const unsigned column = part_column_of(part, pixel->channels[0].led);
    const rect_t place = place_of(viewer, pixel);
    const int pitch = clamp(place.width, 1, INT_MAX);
    const font_t *font = &viewer->font;
    // The labels of the first row and column keep clear of the board's rim, if there is room.
    const int rim = pitch / 2;
    const int left = pixel->x == 0 && place.x - viewer->board_area.x > rim + 5 * font->width
                         ? place.x - rim - 4 * viewer->unit
                         : place.x - viewer->unit;
    const int room_at_left = pixel->x == 0 ? left - viewer->board_area.x : pitch;
    if (column == 1 && (row - 1) % (unsigned)((font->height - 3) / pitch + 1) == 0) {
        draw_label(viewer, left, place.y + pitch / 2, 2, room_at_left, matrix->row_prefix, row);
    }
    const bool is_leftmost_matrix = pixel->x + 1 == (int)column;
    if (row == 1 && board->chip_count > 1 &&
        (is_leftmost_matrix ? column == 1
                            : board_pixel_at(board, pixel->x + 1, pixel->y) == NULL)) {
        label_chip(viewer, pixel->channels[0].chip,
                   is_leftmost_matrix ? left - 9 * font->width
                                      : place.x + pitch + rim + font->width,
                   place.y + pitch / 2);
    }
    // Between two matrices, there may be too little room for the names of the columns.
    if (row != 1 || (pixel->y > 0 && pitch < font->height)) {
        return;
    }
    const int top = pixel->y == 0
                        ? clamp(place.y - rim, viewer->board_area.y + font->height, place.y)
                        : place.y;
    const int y = top - font->height / 2;
    const int prefix_width = (int)strlen(matrix->column_prefix) * font->width;
    if ((column - 1) % (unsigned)((3 * font->width - 3) / pitch + 1) == 0) {
        draw_label(viewer, place.x + pitch / 2, y, 1, pitch - font->width, matrix->column_prefix,
                   column);
    }
    if (column == 1 && prefix_width + 3 * font->width > pitch && prefix_width < room_at_left) {
        const rect_t corner = {left - prefix_width, y - font->height / 2, prefix_width,
                               font->height};
        canvas_shade(&viewer->canvas, corner, 0, 200);
        draw_text(viewer, corner.x, corner.y, matrix->column_prefix, strlen(matrix->column_prefix),
                  INK_DIM);
    }
}

// ---- Marks and outlines.

// An open LED gets an amber cross, and a shorted one a red bar.
static void mark_faults(viewer_t *viewer, const pixel_t *pixel) {
    const sim_t *sim = viewer_sim(viewer);
    for (const led_ref_t *led = pixel->channels; led < pixel->channels + pixel->channel_count;
         led++) {
        const fault_t fault = sim->devices[led->chip].faults[led->led];
        if (fault == FAULT_NONE) {
            continue;
        }
        const rect_t place = place_of(viewer, pixel);
        const float x = (float)place.x + (float)place.width / 2;
        const float y = (float)place.y + (float)place.height / 2;
        const float reach = 0.3F * (float)clamp(place.width, 10, clamp(place.height, 10, INT_MAX));
        const float thickness = 2.2F * (float)viewer->unit;
        if (fault == FAULT_OPEN) {
            canvas_line(&viewer->canvas, x - reach, y - reach, x + reach, y + reach, thickness,
                        INK_WARNING);
            canvas_line(&viewer->canvas, x - reach, y + reach, x + reach, y - reach, thickness,
                        INK_WARNING);
        } else {
            canvas_line(&viewer->canvas, x - reach, y, x + reach, y, 1.6F * thickness, INK_ERROR);
        }
    }
}

static void outline(viewer_t *viewer, const pixel_t *pixel, ink_t ink, int thickness) {
    const rect_t place = place_of(viewer, pixel);
    canvas_box(&viewer->canvas, place, place.height / 5, thickness * viewer->unit, ink);
}

// Lights up the LEDs that belong to the register under the mouse.
static void mark_hovered_register(viewer_t *viewer) {
    const register_ref_t hovered = viewer->hovered;
    const board_t *board = viewer_sim(viewer)->board;
    const chip_t *chip = &viewer_sim(viewer)->devices[hovered.chip].chip;
    const access_t access = {.role = chip_register(chip, hovered.page, hovered.reg)->role,
                             .page = hovered.page,
                             .reg = hovered.reg};
    unsigned first;
    unsigned last;
    if (led_block_of(chip, &access, &first, &last) == NULL) {
        return;
    }
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        for (size_t channel = 0; channel < pixel->channel_count; channel++) {
            const led_ref_t led = pixel->channels[channel];
            if (led.chip == hovered.chip && first <= led.led && led.led <= last) {
                canvas_shade(&viewer->canvas, place_of(viewer, pixel), INK_TEXT, 70);
                outline(viewer, pixel, INK_TEXT, 2);
                break;
            }
        }
    }
}

// Draws the F12 button and the hint about typing. While the user's key presses go to the simulated
// keyboard, it also draws a border round the board.
static void draw_typing(viewer_t *viewer, rect_t area) {
    const int margin = MARGIN * viewer->unit;
    const bool typing = viewer_is_typing(viewer);
    if (typing) {
        canvas_box(&viewer->canvas, rect_inset(area, viewer->unit, viewer->unit), 0,
                   2 * viewer->unit, INK_ACCENT);
    }
    const int top = area.y + area.height - margin - row_height(viewer);
    pen_t pen = pen_in(viewer, (rect_t){area.x + margin, top, 0, 0});
    if (viewer_can_type(viewer)) {
        pen_button(&pen, typing ? "F12: stop typing" : "F12: start typing", typing, DO_TYPING, 0);
    }
    pen.y += (row_height(viewer) - viewer->font.height) / 2;
    pen_print(&pen, typing ? INK_TEXT : INK_DIM, " %s",
              typing_hint(&viewer->typing, &viewer_sim(viewer)->board->matrix));
}

void draw_board_marks(viewer_t *viewer) {
    const board_t *board = viewer_sim(viewer)->board;
    clip_to(viewer, viewer->board_area);
    for (size_t i = 0; i < board->pixel_count; i++) {
        if (!board->has_layout) {
            label_pixel(viewer, &board->pixels[i]);
        }
        mark_faults(viewer, &board->pixels[i]);
        if (viewer->drag == DRAG_BRUSH && viewer->editing.is_painted[i]) {
            outline(viewer, &board->pixels[i], INK_WARNING, 2);
        }
    }
    const pixel_t *hovered = pixel_under_mouse(viewer);
    if (hovered != NULL && !viewer->shows_help && !viewer_is_typing(viewer)) {
        outline(viewer, hovered, INK_DIM, 1);
    }
    if (viewer->selected != NULL) {
        outline(viewer, viewer->selected, INK_TEXT, 1);
    }
    if (viewer->hovered.is_set) {
        mark_hovered_register(viewer);
    }
    if (viewer->typing.send != NULL && !viewer->progress.ended) {
        draw_typing(viewer, viewer->board_area);
    }
}
