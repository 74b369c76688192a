#include "frontends/picture/text/panels.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/paths.h"
#include "frontends/picture/text/text_picture.h"

enum { MARGIN = 2, GAP = 4, LEAST_WIDTH = 12 }; // These widths are in characters.

static unsigned first_differing_frame(const appearance_t *a, const appearance_t *b) {
    for (unsigned place = 0; place < MAX_PICTURES * MAX_LEDS; place++) {
        if (!same_led(a, b, place / MAX_LEDS, place % MAX_LEDS)) {
            return a->only_digest == 0 ? place / MAX_LEDS : 0;
        }
    }
    return 0;
}

// Copies one frame of a chip's picture into `light`. Returns the brightness (`strength`) of the
// frame's brightest LED.
static double show_chip(light_t *light, const appearance_t *picture, unsigned frame) {
    double brightest = 0;
    for (unsigned led = 0; picture != NULL && led < MAX_LEDS; led++) {
        const led_appearance_t shown = led_appearance_at(picture, frame, led);
        light->duty[led] = shown.duty;
        light->current_ma[led] = shown.strength;
        brightest = fmax(brightest, shown.strength);
    }
    return brightest;
}

static void show_sides(panels_t *panels, const comparison_t *comparison, unsigned frame) {
    const comparison_result_t *result = comparison_result(comparison);
    const board_t *board = panels->board;
    double brightest = 0;
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t chip = 0; chip < board->chip_count; chip++) {
            const uint8_t address = board->chips[chip].address;
            light_t *light = &panels->lights[side][chip];
            brightest = fmax(brightest,
                             address == result->address
                                 ? show_chip(light, result->pictures[side], frame)
                                 : show_chip(light, comparison_last_match(comparison, address), 0));
        }
    }
    for (size_t side = 0; side < SIDES && brightest > 0; side++) {
        for (size_t place = 0; place < board->chip_count * MAX_LEDS; place++) {
            panels->lights[side][place / MAX_LEDS].current_ma[place % MAX_LEDS] *=
                FULL_MA / brightest;
        }
    }
}

panels_t *panels_new(const comparison_t *comparison, const board_t *board,
                     const char *const titles[SIDES]) {
    const comparison_result_t *result = comparison_result(comparison);
    const int chip = result->differs ? board_chip_at(board, result->address) : NO_CHIP;
    panels_t *panels = chip != NO_CHIP ? calloc(1, sizeof *panels) : NULL;
    if (panels == NULL) {
        return NULL;
    }
    panels->board = board;
    panels->titles[PANEL_DIFFERENCE] = "difference";
    for (size_t side = 0; side < SIDES; side++) {
        const bool have_same_file_name =
            strcmp(path_file_name(titles[0]), path_file_name(titles[1])) == 0;
        panels->titles[side] = have_same_file_name ? titles[side] : path_file_name(titles[side]);
        panels->is_known[side] = result->pictures[side]->only_digest == 0;
    }
    panels->is_known[PANEL_DIFFERENCE] = panels->is_known[0] && panels->is_known[1];
    const unsigned frame = first_differing_frame(result->pictures[0], result->pictures[1]);
    show_sides(panels, comparison, frame);
    light_t *marks = &panels->lights[PANEL_DIFFERENCE][chip];
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        if (!same_led(result->pictures[0], result->pictures[1], frame, led)) {
            marks->duty[led] = UINT8_MAX;
            marks->current_ma[led] = FULL_MA;
        }
    }
    return panels;
}

// ---- Printing the panels as text.

static double level_of(const light_t *lights, led_ref_t led) {
    return lights[led.chip].current_ma[led.led] / FULL_MA;
}

static double brightest_channel(const light_t *lights, const pixel_t *pixel) {
    double level = 0;
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        level = fmax(level, level_of(lights, pixel->channels[channel]));
    }
    return level;
}

// Returns the character for a pixel when colour is not available. A single LED is one of - + * #,
// from dim to bright. An RGB pixel is the initial of its hue, in upper case if it is bright. A dark
// pixel is a dot.
static int letter_of(const light_t *lights, const pixel_t *pixel) {
    const double level = brightest_channel(lights, pixel);
    if (level <= 0) {
        return '.';
    }
    if (pixel->channel_count == 1) {
        return "-+*#"[(int)fmin(4 * sqrt(level), 3)];
    }
    unsigned hue = 0;
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        hue |= (unsigned)(2 * level_of(lights, pixel->channels[channel]) >= level) << channel;
    }
    const char initial = ".rgybmcw"[hue];
    return level >= 0.25 ? toupper(initial) : initial;
}

// Chooses the pixel to draw at each column of one line of text. If several pixels fall on the same
// character, a pixel that differs between the runs is preferred.
static void choose_pixels(const panels_t *panels, const text_layout_t *layout, int line,
                          const pixel_t *starts[MAX_TEXT_WIDTH]) {
    const board_t *board = panels->board;
    text_fill_line(layout, line, starts);
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        const int column = text_column_of(layout, pixel, line);
        if (column >= 0 && brightest_channel(panels->lights[PANEL_DIFFERENCE], pixel) > 0) {
            starts[column] = pixel;
        }
    }
}

static void print_pixel(FILE *out, const panels_t *panels, size_t panel, const pixel_t *pixel,
                        paint_pixel_t *paint) {
    const light_t *lights = panels->lights[panel];
    if (!panels->is_known[panel]) {
        fputc('?', out);
    } else if (panel == PANEL_DIFFERENCE) {
        fputc(brightest_channel(lights, pixel) > 0 ? 'X' : '.', out);
    } else if (paint != NULL) {
        paint(out, panels->board, lights, pixel);
    } else {
        fputc(letter_of(lights, pixel), out);
    }
}

// Prints the titles above the panels. A path that is too long is cut at the front, because its end
// is what distinguishes two files.
static void print_titles(FILE *out, const panels_t *panels, int pitch) {
    fprintf(out, "%*s", MARGIN, "");
    for (size_t side = 0; side < SIDES; side++) {
        const char *title = panels->titles[side];
        const size_t room = (size_t)pitch - 2;
        const printable_t safe =
            printable("%s", strlen(title) > room ? title + strlen(title) - room : title);
        fprintf(out, "%-*s", pitch, safe.text);
    }
    fprintf(out, "%s\n", panels->titles[PANEL_DIFFERENCE]);
}

void panels_print(FILE *out, const panels_t *panels, paint_pixel_t *paint, unsigned columns) {
    const unsigned room =
        columns / PANEL_COUNT > GAP + LEAST_WIDTH ? columns / PANEL_COUNT - GAP : LEAST_WIDTH;
    const text_layout_t layout =
        text_lay_out(panels->board, 2 * panels->board->width <= (float)room ? 2 : 1, room);
    int width = layout.width;
    for (size_t side = 0; side < SIDES; side++) {
        const int title_width = (int)min_u64(strlen(panels->titles[side]), room);
        width = title_width > width ? title_width : width;
    }
    const int pitch = width + GAP;
    print_titles(out, panels, pitch);
    for (int line = 0; line < layout.lines; line++) {
        const pixel_t *starts[MAX_TEXT_WIDTH];
        choose_pixels(panels, &layout, line, starts);
        int printed = 0;
        for (size_t panel = 0; panel < PANEL_COUNT; panel++) {
            for (int column = 0; column < layout.width; column++) {
                if (starts[column] != NULL) {
                    const int place = MARGIN + (int)panel * pitch + column;
                    fprintf(out, "%*s", place - printed, "");
                    print_pixel(out, panels, panel, starts[column], paint);
                    printed = place + 1;
                }
            }
        }
        fputc('\n', out);
    }
}
