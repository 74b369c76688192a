// The Pins panel. It shows the chip's pins during its next scan, like an oscilloscope that triggers
// on the first row.
#include <string.h>

#include "frontends/viewer/widgets.h"

enum { MAX_TRACES = MAX_PINS + 2, LABEL_COLUMNS = 5, MAX_WIDTH = 2048 };
// Flags for the levels that a pin is driven to. If no flag is set, the pin is floating.
enum { LEVEL_LOW = 1, LEVEL_HIGH = 2, LEVEL_HALF = 4 };

typedef struct {
    size_t pin_count, count;
    matrix_pin_t pins[MAX_PINS];
    char names[MAX_TRACES][8];
    // For each signal that is drawn and each column of the screen, the flags of all the levels that
    // the pin had during that column's time.
    uint8_t levels[MAX_TRACES][MAX_WIDTH];
} oscilloscope_t;

// Records one signal's level in screen column `x`, and moves on to the next signal. If `x` is
// negative, it records the signal's name instead.
static void probe(oscilloscope_t *scope, int x, const char *name, unsigned number, uint8_t level) {
    if (x < 0) {
        snprintf(scope->names[scope->count], sizeof scope->names[0], number > 0 ? "%s%u" : "%s",
                 name, number);
    } else {
        scope->levels[scope->count][x] |= level;
    }
    scope->count++;
}

// Records the level that the chip drives on each pin. A pin that is only pulled up or down by a
// resistor counts as floating.
static void sample(oscilloscope_t *scope, int x, const chip_t *chip, pins_t pins) {
    static const uint8_t LEVELS[] = {[DRIVE_SOURCE] = LEVEL_HIGH,
                                     [DRIVE_SINK] = LEVEL_LOW,
                                     [DRIVE_HALF_VCC] = LEVEL_HALF,
                                     [DRIVE_PULLED_UP] = 0,
                                     [DRIVE_PULLED_DOWN] = 0};
    scope->count = 0;
    for (const matrix_pin_t *name = scope->pins; name < scope->pins + scope->pin_count; name++) {
        probe(scope, x, name->group, name->number, LEVELS[chip_pin(chip, pins, name->pin)]);
    }
    probe(scope, x, "SDB", 0, chip->sdb ? LEVEL_HIGH : LEVEL_LOW);
    if (chip_has_intb(chip)) {
        probe(scope, x, "INTB", 0, pins.intb ? LEVEL_HIGH : LEVEL_LOW);
    }
}

// Runs a copy of the chip for `ticks` ticks, starting `first` ticks into the scan, and records its
// pins. To save time, the pins are sampled only when they change, and once per screen column.
static void capture(oscilloscope_t *scope, const viewer_t *viewer, int width, uint32_t first,
                    uint32_t ticks) {
    device_t device;
    const bool scanning = copy_at_next_scan(viewer_sim(viewer), viewer->chip, &device);
    pins_t pins = {.intb = chip_intb(&device.chip)};
    scope->pin_count = part_list_pins(chip_part(&device.chip), scope->pins);
    sample(scope, -1, &device.chip, pins);
    memset(scope->levels, 0, sizeof scope->levels);
    chip_advance(&device.chip, scanning ? first : 0);
    uint32_t done = 0;
    for (int x = 0; x < width; x++) {
        const uint32_t end = (uint32_t)x * ticks / (uint32_t)width + 1;
        bool sampled = false;
        for (; scanning && done < end; done++) {
            const pins_t before = pins;
            pins = chip_tick(&device.chip);
            if (!sampled || pins.rows != before.rows || pins.columns != before.columns) {
                sample(scope, x, &device.chip, pins);
                sampled = true;
            }
        }
        sample(scope, x, &device.chip, pins);
    }
}

// Draws one pin's trace. Where the pin floats, only a faint centre line is seen.
static void draw_trace(viewer_t *viewer, rect_t lane, const uint8_t *levels) {
    const int unit = viewer->unit;
    const int middle = lane.y + lane.height / 2;
    canvas_fill(&viewer->canvas, (rect_t){lane.x, middle, lane.width, unit}, INK_RAISED);
    for (int x = 0; x < lane.width; x++) {
        if (levels[x] & LEVEL_HIGH) {
            canvas_fill(&viewer->canvas, (rect_t){lane.x + x, lane.y, 1, middle - lane.y + unit},
                        mix(INK_SUNKEN, INK_GOOD, 80));
            canvas_fill(&viewer->canvas, (rect_t){lane.x + x, lane.y, 1, unit}, INK_GOOD);
        }
        if (levels[x] & LEVEL_LOW) {
            canvas_fill(&viewer->canvas,
                        (rect_t){lane.x + x, middle, 1, lane.y + lane.height - middle},
                        mix(INK_SUNKEN, INK_ACCENT, 80));
            canvas_fill(&viewer->canvas, (rect_t){lane.x + x, lane.y + lane.height - unit, 1, unit},
                        INK_ACCENT);
        }
        if (levels[x] & LEVEL_HALF) {
            canvas_fill(&viewer->canvas, (rect_t){lane.x + x, middle, 1, unit}, INK_WARNING);
        }
    }
}

// When the panel is zoomed in, it shows only part of the scan. That is the part at the playhead
// while paused or in slow motion, and otherwise the first part.
void draw_pins(pen_t *pen) {
    static oscilloscope_t scope;
    viewer_t *viewer = pen->viewer;
    const int unit = viewer->unit;
    const chip_t *chip = &viewer_sim(viewer)->devices[viewer->chip].chip;
    const bool follows = viewer->paused || viewer_shutter_ns(viewer) != 0;
    const uint32_t ticks = (scan_length(&chip->scan) - 1) / (1U << viewer->pins_zoom) + 1;
    const uint32_t position = scan_position(&chip->scan);
    const uint32_t first = follows ? position - position % ticks : 0;
    pen_stepper(pen, phrase_duration((uint64_t)ticks * chip_rate(chip)->t_scan_ns / PWM_TICKS).text,
                DO_ZOOM_PINS);
    pen->y += 4 * unit;
    pen_print(pen, INK_FAINT, "of the scan%s; ", part_mark(chip_part(chip), FIGURE_SCAN_TIME));
    pen_print(pen, INK_GOOD, "high ");
    pen_print(pen, INK_ACCENT, "low ");
    pen_print(pen, INK_FAINT, "floating");
    pen->y -= 8 * unit;
    pen_end_row(pen);

    const int left = pen->x + LABEL_COLUMNS * viewer->font.width;
    const int width = clamp(pen->area.x + pen->area.width - left, 1, MAX_WIDTH);
    capture(&scope, viewer, width, first, ticks);
    const int room = pen->area.y + pen->area.height - pen->y - pen->pane->scroll;
    const int pitch = clamp(room / (int)scope.count, viewer->font.height * 3 / 4 + unit, 28 * unit);
    const rect_t screen = {left, pen->y, width, pitch * (int)scope.count};
    canvas_fill(&viewer->canvas, screen, INK_SUNKEN);
    for (size_t trace = 0; trace < scope.count; trace++, pen->y += pitch) {
        pen_t label =
            pen_in(viewer, (rect_t){pen->x, pen->y + (pitch - viewer->font.height) / 2, 0, 0});
        pen_print(&label, INK_DIM, "%s", scope.names[trace]);
        draw_trace(viewer, (rect_t){left, pen->y + unit, width, pitch - 2 * unit},
                   scope.levels[trace]);
    }
    if (follows && chip_awake(chip)) {
        canvas_fill(&viewer->canvas,
                    (rect_t){left + (int)((position - first) * (uint32_t)width / ticks), screen.y,
                             unit, screen.height},
                    INK_TEXT);
    }
}
