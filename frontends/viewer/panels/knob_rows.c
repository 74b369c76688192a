// Draws the knobs of the Effects panel, with the register values that they produce. A knob is one
// setting of an effect, such as a breath's rise time, with arrows that step it up and down.
#include "frontends/viewer/widgets.h"
#include "sim/driver/family_driver.h"

enum { KNOBS_ACROSS = 4, KNOB_GAP = 8 };

static bool is_shown(const chip_t *chip, const knob_t *knob, unsigned breath) {
    return knob->breath == breath && knob_is_in_use(chip, knob);
}

// Draws one knob, under a label that has its name and the datasheet's name for the register field.
static void draw_knob(viewer_t *viewer, rect_t area, const chip_t *chip, const knob_t *knob) {
    pen_t pen = pen_in(viewer, area);
    pen_print(&pen, INK_DIM, "%s ", knob_name(knob->kind));
    pen_print(&pen, INK_FAINT, "%s", knob->field);
    pen_line(&pen);
    pen_knob(&pen, knob_words(chip, knob).text, INK_TEXT, area.width, DO_TURN_KNOB,
             knob - family_driver(chip)->knobs + 1);
}

static void draw_register_values(pen_t *pen, const chip_t *chip, const bool is_listed[PAGE_BYTES]) {
    const uint8_t page = chip_function_page(chip);
    pen_print(pen, INK_FAINT, "page %u:", page);
    for (unsigned reg = 0; reg < PAGE_BYTES; reg++) {
        if (is_listed[reg]) {
            pen_print(pen, INK_DIM, " %02Xh=%02Xh", reg, chip->registers[page][reg]);
        }
    }
    pen_line(pen);
}

void draw_knobs(pen_t *pen, unsigned breath) {
    viewer_t *viewer = pen->viewer;
    const chip_t *chip = &viewer_sim(viewer)->devices[viewer->chip].chip;
    const family_driver_t *family = family_driver(chip);
    const int gap = KNOB_GAP * viewer->unit;
    const int pitch_across = (pen->area.width + gap) / KNOBS_ACROSS;
    const int pitch_down = viewer->font.height + row_height(viewer) + gap * 3 / 4;
    bool is_listed[PAGE_BYTES] = {false};
    int count = 0;
    for (size_t i = 0; i < family->knob_count; i++) {
        if (is_shown(chip, &family->knobs[i], breath)) {
            draw_knob(viewer,
                      (rect_t){pen->x + count % KNOBS_ACROSS * pitch_across,
                               pen->y + count / KNOBS_ACROSS * pitch_down, pitch_across - gap,
                               pitch_down},
                      chip, &family->knobs[i]);
            is_listed[family->knobs[i].reg] = is_listed[knob_last_register(&family->knobs[i])] =
                true;
            count++;
        }
    }
    if (count > 0) {
        pen->y += (count + KNOBS_ACROSS - 1) / KNOBS_ACROSS * pitch_down;
        draw_register_values(pen, chip, is_listed);
    }
}
