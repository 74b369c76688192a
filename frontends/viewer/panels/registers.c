// One page of the chip, and its function registers, with recent writes lit.
#include "sim/diagnosis/register_page.h"

#include <math.h>

#include "frontends/viewer/widgets.h"

// A write's light fades over this long, as the user sees time.
#define GLOW_NS (400 * NS_PER_MS)

static unsigned glow_of(const viewer_t *viewer, unsigned page, unsigned reg) {
    if (page >= WRITTEN_PAGES) {
        return 0;
    }
    const origin_t origin = viewer->head->traffic.history.chips[viewer->chip].registers[page][reg];
    const double age =
        (double)(viewer_sim(viewer)->now_ns - origin.time_ns) / (GLOW_NS * viewer_speed(viewer));
    return origin.line != 0 && age < 1 ? (unsigned)(84 * pow(1 - age, 3)) : 0;
}

static bool is_of_selection(const viewer_t *viewer, unsigned page, unsigned reg) {
    for (size_t i = 0; viewer->selected != NULL && i < viewer->selected->channel_count; i++) {
        const led_ref_t led = viewer->selected->channels[i];
        const led_registers_t at =
            chip_led_registers(&viewer_sim(viewer)->devices[led.chip].chip, led.led);
        if (led.chip == viewer->chip && ((page == at.on_page && reg == at.on_reg) ||
                                         (page == at.pwm_page && reg == at.pwm_reg))) {
            return true;
        }
    }
    return false;
}

static void draw_cell(pen_t *pen, const page_t *page, unsigned number, unsigned reg) {
    viewer_t *viewer = pen->viewer;
    const int unit = viewer->unit;
    const rect_t cell = {pen->x - 3 * unit, pen->y, 2 * viewer->font.width + 6 * unit,
                         viewer->font.height};
    const unsigned glow = glow_of(viewer, number, reg);
    if (glow > 0) {
        canvas_fill(&viewer->canvas, cell, mix(INK_PANEL, INK_WARNING, glow));
    }
    if (is_of_selection(viewer, number, reg)) {
        canvas_box(&viewer->canvas, cell, 2 * unit, unit, INK_ACCENT);
    }
    pen_print(pen,
              !page->written[reg]                   ? INK_FAINT
              : page->values[reg] == 0 && glow < 30 ? INK_DIM
                                                    : INK_TEXT,
              "%02X", page->values[reg]);
}

static void draw_page(pen_t *pen, unsigned number) {
    const viewer_t *viewer = pen->viewer;
    const sim_t *sim = viewer_sim(viewer);
    page_t page;
    registers_read(sim, viewer->chip, number, &page);
    if (number <= chip_function_page(&sim->devices[viewer->chip].chip)) {
        pen_print(pen, INK_ACCENT, "Page %u, ", number);
    }
    pen_print(pen, INK_ACCENT, "%s", page.name);
    if (number == sim->devices[viewer->chip].chip.target.page) {
        pen_print(pen, INK_DIM, "  (selected)");
    }
    pen_line(pen);
    for (unsigned first = 0; first < ADDRESSES; first += PER_LINE) {
        bool any = false;
        for (unsigned reg = first; reg < first + PER_LINE; reg++) {
            pen->x =
                pen->area.x + (int)(5 + 3 * (reg - first) + (reg - first) / 8) * viewer->font.width;
            if (page.exists[reg]) {
                draw_cell(pen, &page, number, reg);
                any = true;
            }
        }
        pen->x = pen->area.x;
        if (any) {
            pen_print(pen, INK_FAINT, "%02Xh", first);
            pen_line(pen);
        }
    }
    pen_gap(pen);
}

void draw_registers(pen_t *pen) {
    static const char *const PAGED_NAMES[] = {"on/off", "PWM", "breath mode"};
    const viewer_t *viewer = pen->viewer;
    const chip_t *chip = &viewer_sim(viewer)->devices[viewer->chip].chip;
    const bool paged = chip->engine == ENGINE_PAGED;
    const unsigned count = paged ? PAGE_FUNCTION : FRAME_COUNT;
    const unsigned chosen = viewer->page < count ? viewer->page
                            : paged              ? PAGE_PWM
                                                 : charlie_frame_shown(&chip->charlie);
    for (unsigned number = 0; number < count; number++) {
        const char digit[] = {(char)('0' + number), '\0'};
        pen_button(pen, paged ? PAGED_NAMES[number] : digit,
                   number == viewer->page || (paged && number == chosen), DO_PAGE, number);
    }
    if (!paged) {
        pen_button(pen, "frame shown", viewer->page >= count, DO_PAGE, FRAME_COUNT);
    }
    pen_end_row(pen);
    draw_page(pen, chosen);
    draw_page(pen, chip_function_page(chip));
    draw_page(pen, chip_function_page(chip) + 1U);
    pen_wrap(pen, INK_FAINT, "Faint: never written. Amber: just written.");
}
