// What pointing at an LED shows: its name, its registers and its current.
#include "frontends/viewer/widgets.h"

static void describe_led(pen_t *pen, led_ref_t led) {
    viewer_t *viewer = pen->viewer;
    const sim_t *sim = viewer_sim(viewer);
    const chip_t *chip = &sim->devices[led.chip].chip;
    const led_registers_t at = chip_led_registers(chip, led.led);
    light_cache_update_chip(&viewer->why_cache, sim, led.chip, 0, viewer->paused);
    const light_t *light = &viewer->why_cache.lights[led.chip];
    char name[LED_NAME_SIZE];
    board_led_name(sim->board, led, name);
    pen_print(pen, INK_TEXT, "%s ", name);
    pen_print(pen, INK_DIM, "%s", colour_name(sim->board->chips[led.chip].colour[led.led]));
    pen_line(pen);
    pen_print(pen, INK_ACCENT, "  duty %u, %.3g mA", light->duty[led.led],
              light->current_ma[led.led]);
    if (viewer->paused && light->duty[led.led] == 0 && light->ghost_ma[led.led] >= 0.5e-6) {
        pen_print(pen, INK_DIM, ", ghost %.0f nA", 1e6 * light->ghost_ma[led.led]);
    }
    pen_line(pen);
    pen_print(pen, INK_DIM, "  on/off %u:%02Xh.%u = %d  PWM %u:%02Xh = %02Xh", at.on_page,
              at.on_reg, led.led % 8U, at.on, at.pwm_page, at.pwm_reg, at.duty);
    const int machine = chip->engine == ENGINE_PAGED ? paged_machine_of(&chip->paged, led.led) : -1;
    if (machine >= 0) {
        pen_print(pen, INK_INTERRUPT, "  ABM-%d", machine + 1);
    }
    pen_line(pen);
}

void draw_tooltip(viewer_t *viewer, const pixel_t *pixel) {
    enum { TEXT_COLUMNS = 45, LINES_AN_LED = 3 };
    const int pad = 10 * viewer->unit;
    const int lines = LINES_AN_LED * pixel->channel_count + 1;
    rect_t card = {0, 0, TEXT_COLUMNS * viewer->font.width + 2 * pad,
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
    pen_print(&pen, INK_FAINT, "pixel %d,%d; click for why", pixel->x, pixel->y);
}
