// Draws the tooltip that appears when the mouse is over an LED. It shows the LED's name, duty,
// current and registers.
#include "frontends/viewer/widgets.h"
#include "sim/light/effects.h"

static void describe_bits(pen_t *pen, const chip_t *chip, unsigned led, register_role_t role) {
    const register_bits_t at = chip_led_bits(chip, led, role);
    if (at.mask == 0) {
        return;
    }
    pen_print(pen, INK_DIM, "  %s %u:%02Xh", chip_register(chip, at.page, at.reg)->name, at.page,
              at.reg);
    if (role_leds_per_register(role) > 1) {
        pen_print(pen, INK_DIM, ".%u = %d", led % 8, chip_bits(chip, at) != 0);
    } else {
        pen_print(pen, INK_DIM, " = %02Xh", chip_bits(chip, at));
    }
}

static void describe_led(pen_t *pen, led_ref_t led) {
    viewer_t *viewer = pen->viewer;
    const sim_t *sim = viewer_sim(viewer);
    const chip_t *chip = &sim->devices[led.chip].chip;
    light_cache_update_chip(&viewer->why_cache, sim, led.chip, 0, viewer->paused);
    const light_t *light = &viewer->why_cache.lights[led.chip];
    char name[LED_NAME_SIZE];
    board_led_name(sim->board, led, name);
    pen_print(pen, INK_TEXT, "%s ", name);
    pen_print(pen, INK_DIM, "%s", colour_name(sim->board->chips[led.chip].colour[led.led]));
    pen_line(pen);
    pen_print(pen, INK_ACCENT, "  duty %u, %.3g mA%s", light->duty[led.led],
              light->current_ma[led.led], part_mark(chip_part(chip), FIGURE_CURRENT));
    if (viewer->paused && light->duty[led.led] == 0 && light->ghost_ma[led.led] >= 0.5e-6) {
        pen_print(pen, INK_DIM, ", ghost %.0f nA", 1e6 * light->ghost_ma[led.led]);
    } else if (viewer->paused && light->duty[led.led] == 0 &&
               light->ghost_range != GHOSTS_IN_RANGE) {
        pen_print(pen, INK_DIM, ", ghost unknown");
    }
    pen_line(pen);
    for (register_role_t role = 0; role < ROLE_COUNT; role++) {
        if (role_sets_brightness(role)) {
            describe_bits(pen, chip, led.led, role);
        }
    }
    if (effect_of_led(chip, led.led) != NULL) {
        pen_print(pen, INK_INTERRUPT, "  %s", effect_of_led(chip, led.led));
    }
    pen_line(pen);
}

// Returns the tooltip's width in characters. Its longest line lists the LED's registers, and there
// are two or three of those, depending on the part.
static int text_columns(const viewer_t *viewer, led_ref_t led) {
    enum { COLUMNS_PER_REGISTER = 22 };
    const chip_t *chip = &viewer_sim(viewer)->devices[led.chip].chip;
    int columns = 1;
    for (register_role_t role = 0; role < ROLE_COUNT; role++) {
        if (role_sets_brightness(role) && chip_led_bits(chip, led.led, role).mask != 0) {
            columns += COLUMNS_PER_REGISTER;
        }
    }
    return columns;
}

void draw_tooltip(viewer_t *viewer, const pixel_t *pixel) {
    enum { LINES_PER_LED = 3 };
    const int pad = 10 * viewer->unit;
    const int lines = LINES_PER_LED * pixel->channel_count + 1;
    rect_t card = {0, 0, text_columns(viewer, pixel->channels[0]) * viewer->font.width + 2 * pad,
                   lines * (viewer->font.height + viewer->unit) + 2 * pad};
    const bool fits_below =
        viewer->mouse_y + 3 * pad + card.height < viewer->board_area.y + viewer->board_area.height;
    card.x = clamp(viewer->mouse_x + 2 * pad, 0, viewer->board_area.width - card.width);
    card.y = fits_below ? viewer->mouse_y + 3 * pad : viewer->mouse_y - 2 * pad - card.height;
    card.y = card.y > 0 ? card.y : 0;
    canvas_box(&viewer->canvas, card, 6 * viewer->unit, 0, INK_RAISED);
    pen_t pen = pen_in(viewer, rect_inset(card, pad, pad));
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        describe_led(&pen, pixel->channels[channel]);
    }
    pen_print(&pen, INK_FAINT, "pixel %d,%d; click for an explanation", pixel->x, pixel->y);
}
