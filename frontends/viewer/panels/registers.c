// The Registers panel. It shows one page that the user chooses, then the page with the function
// registers, then the registers that are common to all pages. Recent writes are highlighted.
#include <math.h>

#include "frontends/viewer/widgets.h"
#include "sim/decode/register_page.h"

// The highlight of a write fades out over this much wall-clock time, whatever the playing speed is.
#define GLOW_NS (400 * NS_PER_MS)

static unsigned glow_of(const viewer_t *viewer, unsigned page, unsigned reg) {
    if (page >= MAX_PAGES || reg >= FIRST_COMMON) {
        return 0;
    }
    const origin_t origin = history_written(
        &diagnosis_facts(viewer->playhead->traffic.diagnosis, viewer->chip)->history,
        (register_bits_t){(uint8_t)page, (uint8_t)reg, UINT8_MAX});
    const double age =
        (double)(viewer_sim(viewer)->now_ns - origin.time_ns) / (GLOW_NS * viewer_speed(viewer));
    return origin.line != 0 && age < 1 ? (unsigned)(84 * pow(1 - age, 3)) : 0;
}

static bool belongs_to_selected_pixel(const viewer_t *viewer, unsigned page, unsigned reg) {
    for (size_t i = 0; viewer->selected != NULL && i < viewer->selected->channel_count; i++) {
        const led_ref_t led = viewer->selected->channels[i];
        const chip_t *chip = &viewer_sim(viewer)->devices[led.chip].chip;
        for (register_role_t role = 0; led.chip == viewer->chip && role < ROLE_COUNT; role++) {
            const register_bits_t at = role_sets_brightness(role)
                                           ? chip_led_bits(chip, led.led, role)
                                           : (register_bits_t){0};
            if (at.mask != 0 && at.page == page && at.reg == reg) {
                return true;
            }
        }
    }
    return false;
}

static void draw_cell(pen_t *pen, const register_page_t *page, unsigned number, unsigned reg) {
    viewer_t *viewer = pen->viewer;
    const int unit = viewer->unit;
    const rect_t cell = {pen->x - 3 * unit, pen->y, 2 * viewer->font.width + 6 * unit,
                         viewer->font.height};
    const unsigned glow = glow_of(viewer, number, reg);
    if (glow > 0) {
        canvas_fill(&viewer->canvas, cell, mix(INK_PANEL, INK_WARNING, glow));
    }
    if (belongs_to_selected_pixel(viewer, number, reg)) {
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
    register_page_t page;
    registers_read(sim, viewer->chip, number, &page);
    if (number != COMMON_REGISTERS) {
        pen_print(pen, INK_ACCENT, "Page %u (%s)", number, page.name);
    } else {
        pen_print(pen, INK_ACCENT, "%s", page.name);
    }
    if (number == sim->devices[viewer->chip].chip.target.page) {
        pen_print(pen, INK_DIM, "  selected by FDh");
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

// Returns true if another page has the same registers, as the frames of a 3731 do. The buttons for
// such pages are labelled with numbers instead of names.
static bool shares_its_layout(const register_map_t *map, unsigned page) {
    unsigned count = 0;
    for (unsigned other = 0; other < MAX_PAGES; other++) {
        count += map->pages[other].registers == map->pages[page].registers;
    }
    return count > 1;
}

void draw_registers(pen_t *pen) {
    const viewer_t *viewer = pen->viewer;
    const chip_t *chip = &viewer_sim(viewer)->devices[viewer->chip].chip;
    const family_t *family = chip_family(chip);
    const bool has_frames = family->page_in_use != NULL;
    const bool is_chosen = viewer->page < MAX_PAGES && viewer->page != family->function_page &&
                           family->map->pages[viewer->page].name != NULL;
    const unsigned shown =
        is_chosen ? viewer->page : chip_led_bits(chip, 0, has_frames ? ROLE_ON_OFF : ROLE_PWM).page;
    for (unsigned number = 0; number < MAX_PAGES; number++) {
        const char *name = family->map->pages[number].name;
        const char digit[] = {(char)('0' + number), '\0'};
        if (name != NULL && number != family->function_page) {
            pen_button(pen, shares_its_layout(family->map, number) ? digit : name,
                       number == shown && (is_chosen || !has_frames), DO_PAGE, number);
        }
    }
    if (has_frames) {
        pen_button(pen, "frame shown", !is_chosen, DO_PAGE, MAX_PAGES);
    }
    pen_end_row(pen);
    draw_page(pen, shown);
    draw_page(pen, family->function_page);
    draw_page(pen, COMMON_REGISTERS);
    pen_wrap(pen, INK_FAINT,
             "A faint value has never been written. An amber one has just been written.");
}
