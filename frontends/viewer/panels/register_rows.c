// Draws the entries of a register table for the Registers panel: a single register with its name
// and its fields, or a block of per-LED registers as a grid of bytes.
#include <math.h>
#include <string.h>

#include "frontends/viewer/panels/provenance.h"
#include "sim/decode/field_meaning.h"
#include "sim/decode/register_words.h"
#include "sim/names.h"

// The highlight of a write fades out over this much wall-clock time, whatever the playing speed is.
#define GLOW_NS (400 * NS_PER_MS)

enum { VALUE_COLUMN = 4, NAME_COLUMN = 8 };

static unsigned glow_of(const viewer_t *viewer, origin_t written) {
    const double age =
        (double)(viewer_sim(viewer)->now_ns - written.time_ns) / (GLOW_NS * viewer_speed(viewer));
    return has_happened(written) && age < 1 ? (unsigned)(44 * pow(1 - age, 3)) : 0;
}

static bool belongs_to_selected_pixel(const viewer_t *viewer, register_ref_t place) {
    for (size_t i = 0; viewer->selected != NULL && i < viewer->selected->channel_count; i++) {
        const led_ref_t led = viewer->selected->channels[i];
        for (register_role_t role = ROLE_ON_OFF; led.chip == place.chip && role < ROLE_COUNT;
             role++) {
            const register_bits_t at = chip_led_bits(viewer_chip(viewer), led.led, role);
            if (at.mask != 0 && at.page == place.page && at.reg == place.reg) {
                return true;
            }
        }
    }
    return false;
}

// Appends the LEDs of a per-LED register, and for a register of bits, those whose bit is 1.
static void describe_leds(const viewer_t *viewer, const register_spec_t *row, register_ref_t place,
                          uint8_t value, char *text, size_t size) {
    const chip_t *chip = viewer_chip(viewer);
    const access_t access = {.role = row->role, .page = place.page, .reg = place.reg};
    unsigned first;
    unsigned last;
    char name[LED_NAME_SIZE];
    if (led_block_of(chip, &access, &first, &last) == NULL) {
        return;
    }
    led_name(chip_part(chip), first, name);
    text_append(text, size, " of %s", name);
    if (last != first) {
        led_name(chip_part(chip), last, name);
        text_append(text, size, " to %s", name);
    }
    if (role_has_byte_per_led(row->role) || value == UINT8_MAX || value == 0) {
        text_append(text, size,
                    role_has_byte_per_led(row->role) ? ": %u"
                    : value                          ? ": all 1"
                                                     : ": all 0",
                    value);
        return;
    }
    text_append(text, size, ": 1 for");
    for (unsigned led = first; led <= last; led++) {
        if (part_has_led(chip_part(chip), led) &&
            (chip_led_bits(chip, led, row->role).mask & value) != 0) {
            led_name(chip_part(chip), led, name);
            text_append(text, size, " %s", name);
        }
    }
}

static void show_register_tip(viewer_t *viewer, const register_spec_t *row, register_ref_t place,
                              uint8_t value, const provenance_t *provenance) {
    static const char *const ACCESSES[] = {
        [WRITE_ONLY] = "write-only", [READ_ONLY] = "read-only", [READ_WRITE] = "read and write"};
    char heading[160] = "";
    APPEND(heading, "%s", row->name);
    describe_leds(viewer, row, place, value, heading, sizeof heading);
    show_tip(viewer, "%s\nRegister %02Xh on %s, %s.\n%s", heading, place.reg,
             place.reg >= FIRST_COMMON ? "every page"
                                       : phrase_page(viewer_chip(viewer), place.page).text,
             ACCESSES[row->access], describe_provenance(viewer, provenance).text);
    viewer->hovered = place;
}

// Draws a register's byte at the pen. `target` is the place that stands for the register.
static provenance_t draw_byte(pen_t *pen, const register_spec_t *row, register_ref_t place,
                              uint8_t value, rect_t target) {
    viewer_t *viewer = pen->viewer;
    const int unit = viewer->unit;
    const rect_t cell = {pen->x - 3 * unit, pen->y, 2 * viewer->font.width + 6 * unit,
                         viewer->font.height};
    const provenance_t provenance = provenance_of(viewer, place, value);
    const unsigned glow = glow_of(viewer, provenance.written);
    if (glow > 0) {
        canvas_fill(&viewer->canvas, cell, mix(INK_PANEL, INK_WARNING, glow));
    }
    if (add_click_target(viewer, target, DO_CHOOSE_REGISTER,
                         register_amount(place.page, place.reg, 0))) {
        canvas_box(&viewer->canvas, cell, 2 * unit, unit, INK_DIM);
        show_register_tip(viewer, row, place, value, &provenance);
    }
    if (memcmp(&place, &viewer->chosen, sizeof place) == 0) {
        canvas_box(&viewer->canvas, cell, 2 * unit, unit, INK_ACCENT);
    } else if (belongs_to_selected_pixel(viewer, place)) {
        canvas_box(&viewer->canvas, cell, 2 * unit, unit, INK_TEXT);
    }
    const bool is_plain_zero = provenance.source == VALUE_WRITTEN && value == 0;
    pen_print(pen, is_plain_zero ? INK_DIM : provenance_ink(&provenance), "%02X", value);
    return provenance;
}

// ---- A block of registers.

static bool is_in_view(const pen_t *pen) {
    const rect_t clip = pen->viewer->canvas.clip;
    return pen->y + pen->viewer->font.height > clip.y && pen->y < clip.y + clip.height;
}

static void draw_block_heading(pen_t *pen, const register_spec_t *row, register_ref_t place,
                               const register_page_t *page) {
    unsigned cleared_count = 0;
    const loss_t *loss = NULL;
    for (unsigned reg = row->first; reg <= row->last; reg++) {
        place.reg = (uint8_t)reg;
        const provenance_t provenance = provenance_of(pen->viewer, place, page->values[reg]);
        cleared_count += provenance.source == VALUE_CLEARED;
        loss = provenance.source == VALUE_CLEARED ? provenance.loss : loss;
    }
    pen_print(pen, INK_TEXT, "%s  ", row->name);
    pen_wrap(
        pen, INK_ERROR,
        cleared_count > 0
            ? printable("%u cleared by %s", cleared_count, phrase_wipe(pen->viewer, loss).text).text
            : "");
}

static void draw_block(pen_t *pen, const register_spec_t *row, register_ref_t place,
                       const register_page_t *page) {
    const font_t *font = &pen->viewer->font;
    draw_block_heading(pen, row, place, page);
    for (unsigned first = row->first / PER_LINE * PER_LINE; first <= row->last; first += PER_LINE) {
        pen_print(pen, INK_FAINT, "%02Xh", first);
        for (unsigned reg = first; is_in_view(pen) && reg < first + PER_LINE; reg++) {
            place.reg = (uint8_t)reg;
            pen_to_column(pen, (int)(5 + 3 * (reg - first) + (reg - first) / 8));
            if (reg >= row->first && reg <= row->last && page->exists[reg]) {
                draw_byte(pen, row, place, page->values[reg],
                          (rect_t){pen->x - font->width / 2, pen->y, 3 * font->width,
                                   font->height + pen->viewer->unit});
            }
        }
        pen_line(pen);
    }
    pen_gap(pen);
}

// ---- A single register.

// Leaves a gap for some more text of a register, or starts a new line if that text would not fit.
static void make_room(pen_t *pen, size_t length) {
    const int width = pen->viewer->font.width;
    pen->x += 2 * width;
    if (pen->x + (int)length * width > pen->area.x + pen->area.width) {
        pen_line(pen);
        pen_to_column(pen, NAME_COLUMN);
    }
}

// Draws text from the pen, wrapping it if need be, and leaves the pen on its last line.
static void flow_text(pen_t *pen, ink_t ink, const char *text) {
    const font_t *font = &pen->viewer->font;
    if (pen->x + (int)strlen(text) * font->width <= pen->area.x + pen->area.width) {
        pen_print(pen, ink, "%s", text);
        return;
    }
    pen_wrap(pen, ink, text);
    pen->y -= font->height + pen->viewer->unit;
    pen->x = pen->area.x + pen->area.width;
}

// A field is drawn as its name and code on a plate, which can be clicked, and then its meaning.
static void draw_field(pen_t *pen, const register_spec_t *row, register_ref_t place, unsigned index,
                       uint8_t value) {
    viewer_t *viewer = pen->viewer;
    const field_t *field = &row->fields[index];
    const unsigned code = field_code(field, value);
    const bool is_bit = field->high_bit == field->low_bit;
    char meaning[96] = "";
    char label[32];
    field_meaning(&viewer_sim(viewer)->board->chips[place.chip], viewer_chip(viewer), field, value,
                  meaning, sizeof meaning);
    snprintf(label, sizeof label, "%s=%u", field->name, code);
    make_room(pen, strlen(label) + 1 + strlen(meaning));
    const rect_t plate = {pen->x - 3 * viewer->unit, pen->y,
                          (int)strlen(label) * viewer->font.width + 6 * viewer->unit,
                          viewer->font.height};
    ink_t ink = code != 0 ? INK_EVENT : INK_DIM;
    if (row->access != READ_ONLY) {
        const bool is_lit = add_click_target(viewer, plate, DO_EDIT_FIELD,
                                             register_amount(place.page, place.reg, index));
        canvas_box(&viewer->canvas, plate, 3 * viewer->unit, 0, is_lit ? INK_LINE : INK_RAISED);
        ink = is_lit ? INK_TEXT : code != 0 ? INK_ACCENT : INK_DIM;
        if (is_lit && is_bit) {
            show_tip(viewer, "%s is bit %u\nClick to set it to %u.", field->name, field->low_bit,
                     !code);
        } else if (is_lit) {
            show_tip(viewer, "%s is bits %u to %u\nClick to change it.", field->name,
                     field->high_bit, field->low_bit);
        }
    }
    pen_print(pen, ink, "%s ", label);
    flow_text(pen, ink == INK_EVENT ? INK_EVENT : INK_FAINT, meaning);
}

static void draw_remark(pen_t *pen, ink_t ink, const char *text) {
    if (text[0] != '\0') {
        make_room(pen, strlen(text));
        flow_text(pen, ink, text);
    }
}

static void draw_register(pen_t *pen, const register_spec_t *row, register_ref_t place,
                          uint8_t value) {
    viewer_t *viewer = pen->viewer;
    const rect_t target = {pen->x, pen->y,
                           (NAME_COLUMN + (int)strlen(row->name)) * viewer->font.width,
                           viewer->font.height};
    pen_print(pen, INK_FAINT, "%02Xh", place.reg);
    pen_to_column(pen, VALUE_COLUMN);
    pen->x += viewer->font.width / 2;
    const provenance_t provenance = draw_byte(pen, row, place, value, target);
    pen_to_column(pen, NAME_COLUMN);
    pen_print(pen, INK_TEXT, "%s", row->name);
    if (provenance.source == VALUE_CLEARED) {
        draw_remark(pen, INK_ERROR, printable("cleared; was %02Xh", provenance.lost_value).text);
    } else if (provenance.source == VALUE_FROM_CHIP && row->role != ROLE_LOCK) {
        draw_remark(pen, INK_EVENT, "set by the chip");
    }
    unsigned field_count = 0;
    for (unsigned i = 0; i < MAX_FIELDS && row->fields[i].name != NULL; i++) {
        if (field_exists(viewer_chip(viewer), &row->fields[i]) && row->role != ROLE_RESET) {
            draw_field(pen, row, place, i, value);
            field_count++;
        }
    }
    if (field_count == 0) {
        char meaning[160] = "";
        if (row->role == ROLE_RESET && row->fields[0].name != NULL) {
            field_meaning(&viewer_sim(viewer)->board->chips[place.chip], viewer_chip(viewer),
                          row->fields, value, meaning, sizeof meaning);
        } else {
            register_meaning(viewer_chip(viewer), row, value, meaning, sizeof meaning);
        }
        draw_remark(pen, INK_FAINT, meaning);
    }
    pen_line(pen);
    pen->y += 4 * viewer->unit;
}

void draw_register_row(pen_t *pen, const register_spec_t *row, uint8_t page_number,
                       const register_page_t *page) {
    const register_ref_t place = {true, (uint8_t)pen->viewer->chip, page_number, row->first};
    if (row->first != row->last || role_is_for_leds(row->role)) {
        draw_block(pen, row, place, page);
    } else if (page->exists[row->first]) {
        draw_register(pen, row, place, page->values[row->first]);
    }
}
