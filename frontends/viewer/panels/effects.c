// The Effects panel. It shows the animations that the chip plays by itself: the brightness curve of
// each auto breath mode, or the frames of a 3731.
#include "sim/light/effects.h"
#include "base/phrase.h"
#include "frontends/viewer/widgets.h"
#include "model/ramp.h"
#include "sim/driver/knobs.h"
#include "sim/light/colour.h"

enum { PLOT_HEIGHT = 64, FRAMES_ACROSS = 3 };

static float height_of(rect_t plot, unsigned level) {
    return (float)plot.y + (float)plot.height * (1 - (float)level / (float)FULL_LEVEL);
}

static void draw_curve(viewer_t *viewer, rect_t plot, const curve_t *curve, ink_t ink) {
    canvas_t *canvas = &viewer->canvas;
    const int unit = viewer->unit;
    canvas_fill(canvas, plot, INK_SUNKEN);
    plot = rect_inset(plot, 6 * unit, 7 * unit);
    float last = 0;
    for (int x = 0; x < plot.width; x++) {
        const float y = height_of(plot, curve->levels[CURVE_POINTS * x / plot.width]);
        canvas_fill(canvas, (rect_t){plot.x + x, (int)y, 1, plot.y + plot.height - (int)y},
                    mix(INK_SUNKEN, ink, 36));
        if (x > 0) {
            canvas_line(canvas, (float)(plot.x + x - 1), last, (float)(plot.x + x), y,
                        1.4F * (float)unit, ink);
        }
        last = y;
    }
    if (curve->enabled && !curve->ended) {
        const int x = plot.x + (int)(curve->position * plot.width);
        const int y = (int)height_of(plot, curve->level);
        canvas_fill(canvas, (rect_t){x, plot.y - 7 * unit, unit, plot.height + 14 * unit}, INK_DIM);
        canvas_box(canvas, (rect_t){x - 4 * unit, y - 4 * unit, 9 * unit, 9 * unit}, 4 * unit, 0,
                   INK_TEXT);
    }
}

static void draw_curve_with_text(pen_t *pen, const curve_t *curve, ink_t own_ink) {
    viewer_t *viewer = pen->viewer;
    const ink_t ink = curve->enabled && curve->led_count > 0 ? own_ink : INK_FAINT;
    pen_print(pen, ink, "%s  ", curve->name);
    if (curve->enabled) {
        pen_print(pen, INK_DIM, "%s, %s", phrase_count(curve->led_count, "LED").text, curve->loops);
        pen_print(pen, INK_TEXT, curve->ended ? "  ended, duty %u" : "  duty %u", curve->level);
    } else {
        pen_print(pen, INK_DIM, "is switched off; it would drive %s",
                  phrase_count(curve->led_count, "LED").text);
    }
    if (curve->enabled && !curve->ended) {
        pen_print(pen, INK_DIM, ", %s", knob_name((knob_kind_t)curve->phase));
    }
    pen_line(pen);
    const int height = PLOT_HEIGHT * viewer->unit;
    draw_curve(viewer, (rect_t){pen->x, pen->y + 3 * viewer->unit, pen->area.width, height}, curve,
               ink);
    pen->y += height + 6 * viewer->unit;
}

// Draws a thumbnail of one of the chip's frames in the board's layout, ignoring blink and breath.
static void draw_frame(viewer_t *viewer, rect_t area, const picture_t *frame) {
    const board_t *board = viewer_sim(viewer)->board;
    canvas_fill(&viewer->canvas, area, INK_SUNKEN);
    area = rect_inset(area, 5 * viewer->unit, 5 * viewer->unit);
    const float across = (float)area.width / board->width;
    const float down = (float)area.height / board->height;
    const int scale = clamp((int)(across < down ? across : down), 1, 12 * viewer->unit);
    area = rect_inset(area, (area.width - (int)board->width * scale) / 2,
                      (area.height - (int)board->height * scale) / 2);
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        unsigned levels[3] = {0};
        for (size_t i = 0; i < 3; i++) {
            const led_ref_t led = pixel->channels[i % pixel->channel_count];
            levels[i] = led.chip == viewer->chip ? frame->duty[led.led] : 0;
            levels[i] = 28 + 227U * encode_light((float)levels[i] / (float)FULL_LEVEL) / 255;
        }
        const int side = scale > 2 ? scale - viewer->unit : scale;
        canvas_fill(&viewer->canvas,
                    (rect_t){area.x + (int)((pixel->centre_x - 0.5F) * (float)scale),
                             area.y + (int)((pixel->centre_y - 0.5F) * (float)scale), side, side},
                    rgb(levels[0], levels[1], levels[2]));
    }
}

static void draw_frames(pen_t *pen, const effects_t *effects) {
    viewer_t *viewer = pen->viewer;
    const int unit = viewer->unit;
    const int width = (pen->area.width + 8 * unit) / FRAMES_ACROSS;
    const int height = width * 5 / 8;
    const int pitch = height + viewer->font.height + 14 * unit;
    for (unsigned frame = 0; frame < effects->frame_count; frame++) {
        const rect_t area = {pen->x + (int)frame % FRAMES_ACROSS * width,
                             pen->y + (int)frame / FRAMES_ACROSS * pitch, width - 8 * unit, height};
        const bool shown = frame == effects->frame_shown;
        const bool is_written =
            sim_was_page_written(viewer_sim(viewer), viewer->chip, (uint8_t)frame);
        draw_frame(viewer, area, &effects->frames[frame]);
        if (!is_written) {
            canvas_shade(&viewer->canvas, area, INK_SUNKEN, 232);
            pen_t note = pen_in(viewer, rect_inset(area, (area.width - 11 * viewer->font.width) / 2,
                                                   (height - viewer->font.height) / 2));
            pen_print(&note, INK_DIM, "not written");
        }
        pen_t label = pen_in(viewer, (rect_t){area.x, area.y + height + 5 * unit, 0, 0});
        pen_print(&label, shown ? INK_ACCENT : INK_FAINT, "frame %u", frame);
        if (shown) {
            const int done = (int)(effects->frame_progress * area.width);
            canvas_box(&viewer->canvas, area, 0, unit, INK_ACCENT);
            canvas_fill(&viewer->canvas, (rect_t){area.x, area.y + height, done, 3 * unit},
                        INK_ACCENT);
        }
    }
    pen->y += ((int)effects->frame_count + FRAMES_ACROSS - 1) / FRAMES_ACROSS * pitch;
}

void draw_effects(pen_t *pen) {
    static const ink_t INKS[MAX_CURVES] = {INK_ACCENT, INK_GOOD, INK_EVENT};
    effects_t effects;
    effects_of_chip(&viewer_sim(pen->viewer)->devices[pen->viewer->chip].chip, &effects);
    pen_button(pen, pen->viewer->has_copied ? "copied" : "copy the writes", pen->viewer->has_copied,
               DO_COPY_WRITES, 0);
    tip_of_last(pen->viewer, "Copy the writes that bring a fresh chip to this state");
    pen_end_row(pen);
    for (unsigned curve = 0; curve < effects.curve_count && curve < MAX_CURVES; curve++) {
        draw_curve_with_text(pen, &effects.curves[curve], INKS[curve]);
        draw_knobs(pen, curve);
        pen_gap(pen);
        pen_gap(pen);
    }
    if (effects.mode[0] != '\0') {
        pen_print(pen, INK_ACCENT, "%s  ", effects.mode);
        pen_print(pen, INK_TEXT, "%s", effects.state);
        pen_line(pen);
    }
    if (effects.details[0] != '\0') {
        pen_wrap(pen, INK_DIM, effects.details);
        pen_gap(pen);
    }
    if (effects.curve_count == 0) {
        draw_knobs(pen, 0);
        pen_gap(pen);
    }
    draw_frames(pen, &effects);
}
