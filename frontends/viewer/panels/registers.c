// The Registers panel. It shows one page of the chosen chip. register_rows.c draws the registers.
#include <ctype.h>
#include <string.h>

#include "frontends/viewer/widgets.h"
#include "sim/decode/chip_events.h"

static bool has_detection_results(const chip_t *chip, unsigned page) {
    return block_of(chip, page, ROLE_OPEN) != NULL ||
           block_of(chip, page, ROLE_OPEN_OR_SHORT) != NULL;
}

static void draw_page(pen_t *pen, unsigned number) {
    const viewer_t *viewer = pen->viewer;
    const chip_t *chip = viewer_chip(viewer);
    const register_map_t *map = chip_family(chip)->map;
    const bool is_common = number == COMMON_REGISTERS;
    register_page_t page;
    registers_read(viewer_sim(viewer), viewer->chip, number, &page);
    if (is_common) {
        pen_print(pen, INK_ACCENT, "Common to all pages");
    } else {
        pen_print(pen, INK_ACCENT, "Page %u (%s)", number, page.name);
    }
    pen_print(pen, INK_DIM, "%s",
              !is_common && number == chip->target.page ? "  selected by FDh" : "");
    pen_line(pen);
    pen->y += 4 * viewer->unit;
    for (const register_spec_t *row = is_common ? map->common : map->pages[number].registers;
         row->name != NULL; row++) {
        draw_register_row(pen, row, is_common ? COMMON_PAGE : (uint8_t)number, &page);
    }
    if (has_detection_results(chip, number)) {
        char results[CHIP_EVENT_TEXT_SIZE] = "";
        describe_detection_results(chip, results, sizeof results);
        pen_print(pen, INK_DIM, "These say: ");
        pen_wrap(pen, INK_EVENT, results);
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

// A long name is shortened to its initials, as the datasheet does with ABM.
static phrase_t page_label(const register_map_t *map, unsigned page) {
    enum { LONGEST_LABEL = 15 };
    const char *name = map->pages[page].name;
    phrase_t label = {""};
    if (shares_its_layout(map, page)) {
        APPEND(label.text, "%u", page);
    } else if (strlen(name) <= LONGEST_LABEL) {
        APPEND(label.text, "%s", name);
    } else {
        for (const char *word = name; word != NULL; word = strchr(word, ' ')) {
            word += *word == ' ';
            APPEND(label.text, "%c", toupper(*word));
        }
    }
    return label;
}

// The user's choice may be a page that this chip lacks, because it was made for another chip.
static unsigned choice_for(const family_t *family, unsigned choice) {
    const bool exists = choice < MAX_PAGES
                            ? family->map->pages[choice].name != NULL
                            : choice != DISPLAYED_FRAME_SHOWN || family->page_in_use != NULL;
    return exists && choice != family->function_page ? choice : FUNCTION_PAGE_SHOWN;
}

static void draw_page_button(pen_t *pen, const char *label, unsigned page, unsigned choice) {
    if (pen->x + button_width(pen->viewer, label) > pen->area.x + pen->area.width) {
        pen_end_row(pen);
        pen->y -= 4 * pen->viewer->unit;
    }
    pen_button(pen, label, page == choice, DO_PAGE, page);
}

void draw_register_pages(pen_t *pen) {
    const family_t *family = chip_family(viewer_chip(pen->viewer));
    const unsigned choice = choice_for(family, pen->viewer->page);
    draw_page_button(pen, "function", FUNCTION_PAGE_SHOWN, choice);
    draw_page_button(pen, "common", COMMON_REGISTERS, choice);
    if (family->page_in_use != NULL) {
        draw_page_button(pen, "frame shown", DISPLAYED_FRAME_SHOWN, choice);
    }
    for (unsigned number = 0; number < MAX_PAGES; number++) {
        const char *name = family->map->pages[number].name;
        if (name != NULL && number != family->function_page) {
            draw_page_button(pen, page_label(family->map, number).text, number, choice);
        }
    }
    pen_end_row(pen);
}

void draw_registers(pen_t *pen) {
    const chip_t *chip = viewer_chip(pen->viewer);
    const unsigned choice = choice_for(chip_family(chip), pen->viewer->page);
    if (choice == FUNCTION_PAGE_SHOWN) {
        draw_page(pen, chip_function_page(chip));
        draw_page(pen, COMMON_REGISTERS);
    } else {
        draw_page(pen, choice == DISPLAYED_FRAME_SHOWN ? chip_led_bits(chip, 0, ROLE_ON_OFF).page
                                                       : choice);
    }
    pen_print(pen, INK_TEXT, "written  ");
    pen_print(pen, INK_FAINT, "not written  ");
    pen_print(pen, INK_EVENT, "set by the chip  ");
    pen_print(pen, INK_ERROR, "cleared");
    pen_line(pen);
    pen_gap(pen);
}

void draw_register_buttons(pen_t *pen) {
    viewer_t *viewer = pen->viewer;
    const register_ref_t chosen = viewer->chosen;
    if (!chosen.is_set) {
        pen->y += 4 * viewer->unit;
        pen_print(pen, INK_FAINT, "Click a register to write or read it.");
        return;
    }
    pen_button(pen, printable("write %02Xh", chosen.reg).text, false, DO_WRITE_REGISTER, 0);
    pen_button(pen, printable("read %02Xh", chosen.reg).text, false, DO_READ_REGISTER, 0);
    tip_of_last(viewer, "Read it over the bus, with any side effect that has");
    pen_stepper(pen, "its writes", DO_GO_TO_WRITE);
}
