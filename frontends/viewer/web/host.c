// Connects the viewer to the web page. It passes keys and mouse events to the viewer, and returns
// the viewer's pixels and status to the page's script.
#include <cJSON.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/arrays.h"
#include "base/wall_clock.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/session/input.h"
#include "frontends/viewer/viewer.h"
#include "frontends/viewer/web/commands.h"
#include "frontends/viewer/web/exports.h"
#include "frontends/viewer/web/typeface.h"

enum { FONT_SIZE = 13, MAX_UNIT = 4 };

// While a long input is being read, each frame spends this much time on reading it.
#define READING_NS (10 * NS_PER_MS)

static struct {
    viewer_t viewer;
    int font_size;
    int period_ms;
    uint32_t *rgba;
    char *status;
} page;

static int view(const command_line_t *line, const void *values) {
    const input_options_t *options = values;
    problem_t problem;
    viewer_settings_t settings = {
        .session =
            input_settings(options, line->operands.count > 0 ? line->operands.items[0] : NULL)};
    // so that the Findings panel can report on the bus timing
    settings.session.reading.measure_timing = true;
    // Emscripten's own mask would make a saved file unreadable, even for the page's script.
    umask(S_IWGRP | S_IWOTH);
    page.viewer.in_browser = true;
    page.viewer.make_legend_font = load_browser_typeface;
    return viewer_open(&page.viewer, &settings, &problem) ? STATUS_DONE : refuse(&problem);
}

// The page passes the same options to `view`, `check` and `why`, so this command accepts only the
// options that all three have.
const command_t page_view_command = {
    .name = "view", .options = &INPUT_OPTIONS, .max_operands = 1, .run = view};

bool page_resize(int width, int height, double density) {
    viewer_t *viewer = &page.viewer;
    const double scale = fmin(fmax(density, 1), MAX_UNIT);
    const int font_size = (int)lround(FONT_SIZE * scale);
    if (font_size != page.font_size && !load_browser_typeface(&viewer->font, font_size)) {
        return false;
    }
    page.font_size = font_size;
    viewer->unit = (int)lround(scale);
    viewer->needs_drawing = true;
    free(page.rgba);
    page.rgba = malloc((size_t)width * (size_t)height * sizeof *page.rgba);
    return page.rgba != NULL && canvas_resize(&viewer->canvas, width, height);
}

void page_press(const char *key) {
    static const struct {
        const char *name;
        int key;
    } NAMED[] = {{"ArrowLeft", KEY_LEFT}, {"ArrowRight", KEY_RIGHT}, {"ArrowUp", KEY_UP},
                 {"ArrowDown", KEY_DOWN}, {"Home", KEY_HOME},        {"End", KEY_END},
                 {"Escape", KEY_ESCAPE},  {"Enter", KEY_ENTER},      {"Backspace", KEY_BACKSPACE}};
    if (strlen(key) == 1) {
        viewer_press(&page.viewer, key[0]);
    }
    for (size_t i = 0; i < COUNT_OF(NAMED); i++) {
        if (strcmp(key, NAMED[i].name) == 0) {
            viewer_press(&page.viewer, NAMED[i].key);
        }
    }
}

void page_point(int x, int y) {
    viewer_point(&page.viewer, x, y);
}

void page_button(bool down) {
    viewer_button(&page.viewer, down);
}

void page_wheel(int notches) {
    viewer_wheel(&page.viewer, notches);
}

void page_pass_time(double elapsed_ms) {
    const uint64_t deadline_ns = wall_ns() + READING_NS;
    while (elapsed_ms > 0 && store_read_part(page.viewer.store) && wall_ns() < deadline_ns) {
    }
    page.period_ms = viewer_pass_time(&page.viewer, (uint64_t)(elapsed_ms * NS_PER_MS));
}

bool page_needs_drawing(void) {
    return page.viewer.needs_drawing;
}

// The viewer may need drawing twice. A panel discovers only while it is drawn that it was scrolled
// too far, and then asks to be drawn again.
const uint32_t *page_draw(void) {
    viewer_t *viewer = &page.viewer;
    if (!viewer_draw(viewer) || (viewer->needs_drawing && !viewer_draw(viewer))) {
        return NULL;
    }
    const ink_t *restrict from = viewer->canvas.pixels;
    uint32_t *restrict to = page.rgba;
    const size_t count = (size_t)viewer->canvas.width * (size_t)viewer->canvas.height;
    for (size_t i = 0; i < count; i++) { // 0xRRGGBB to RGBA bytes; WebAssembly is little-endian
        to[i] = 0xFF000000 | (from[i] & 0xFF) << 16 | (from[i] & 0xFF00) | from[i] >> 16;
    }
    return to;
}

static void name_chosen_led(const viewer_t *viewer, char name[LED_NAME_SIZE]) {
    const pixel_t *pixel = viewer->selected;
    name[0] = '\0';
    if (pixel != NULL) {
        const size_t channel = viewer->channel < pixel->channel_count ? viewer->channel : 0;
        board_led_name(viewer_sim(viewer)->board, pixel->channels[channel], name);
    }
}

const char *page_status(void) {
    viewer_t *viewer = &page.viewer;
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    char time[32];
    char led[LED_NAME_SIZE];
    snprintf(time, sizeof time, "%" PRIu64 ".%09" PRIu64 "s", now_ns / NS_PER_S, now_ns % NS_PER_S);
    name_chosen_led(viewer, led);
    cJSON *status = cJSON_CreateObject();
    cJSON_AddStringToObject(status, "time", time);
    cJSON_AddStringToObject(status, "led", led);
    cJSON_AddBoolToObject(status, "paused", viewer->paused);
    cJSON_AddBoolToObject(status, "reading", !viewer->progress.ended || viewer->pending_seek.given);
    cJSON_AddNumberToObject(status, "periodMs", page.period_ms);
    cJSON_AddStringToObject(status, "error",
                            viewer_error(viewer) != NULL ? viewer_error(viewer)->message : "");
    cJSON_AddStringToObject(status, "clipboard", viewer->clipboard.text);
    cJSON_AddBoolToObject(status, "edited", viewer->editing.edits.edit_count > 0);
    cJSON_AddBoolToObject(status, "unsaved", viewer->editing.is_unsaved);
    cJSON_AddStringToObject(status, "savedPath",
                            viewer->editing.has_new_file ? viewer->editing.saved_path : "");
    viewer->clipboard.text[0] = '\0';
    viewer->editing.has_new_file = false;
    cJSON_free(page.status);
    page.status = cJSON_PrintUnformatted(status);
    cJSON_Delete(status);
    return page.status;
}
