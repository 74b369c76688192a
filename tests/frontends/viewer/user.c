#include "tests/frontends/viewer/user.h"

#include <math.h>

#include "base/text.h"
#include "base/wall_clock.h"

viewer_t viewer;

static struct {
    size_t count;
    struct {
        rect_t place;
        char text[96];
    } texts[4096];
    char all[1 << 15];
    size_t length;
} seen;

// The relative luminance of WCAG 2.
static double luminance(ink_t ink) {
    static const double WEIGHTS[] = {0.0722, 0.7152, 0.2126};
    double sum = 0;
    for (unsigned i = 0; i < 3; i++) {
        const double level = (ink >> 8 * i & 0xFF) / 255.0;
        sum += WEIGHTS[i] * (level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return sum;
}

// The ground is the median of three points behind the text, so that a thin line there does not
// count.
static double contrast_at(const canvas_t *canvas, rect_t place, ink_t ink) {
    const ink_t *row = canvas->pixels + (place.y + place.height / 2) * canvas->width + place.x;
    double grounds[] = {luminance(row[place.width / 4]), luminance(row[place.width / 2]),
                        luminance(row[place.width * 3 / 4])};
    const double ground =
        fmax(fmin(grounds[0], grounds[1]), fmin(fmax(grounds[0], grounds[1]), grounds[2]));
    return (luminance(ink) + 0.05) / (ground + 0.05);
}

static void on_text(const viewer_t *drawn, rect_t place, const char *text, size_t length,
                    ink_t ink) {
    const double contrast = contrast_at(&drawn->canvas, place, ink);
    if (contrast < 4.5) {
        ck_abort_msg("'%.*s' has a contrast of %.2f", (int)length, text, contrast);
    }
    const text_t word = text_trim((text_t){text, length});
    if (word.length > 0 && seen.count < COUNT_OF(seen.texts) &&
        seen.length + length + 2 < sizeof seen.all) {
        seen.texts[seen.count].place = place;
        snprintf(seen.texts[seen.count++].text, sizeof seen.texts[0].text, "%.*s", (int)word.length,
                 word.at);
        seen.length += sprintf(seen.all + seen.length, "%.*s ", (int)word.length, word.at);
    }
}

static void draw(void) {
    for (int pass = 0; pass == 0 || (pass == 1 && viewer.needs_drawing); pass++) {
        seen.count = seen.length = 0;
        seen.all[0] = '\0';
        ck_assert(viewer_draw(&viewer));
    }
}

void resize(int width, int height) {
    ck_assert(canvas_resize(&viewer.canvas, width, height));
}

static void open_with(const session_settings_t *input) {
    viewer_settings_t settings = {.session = *input, .at.given = true};
    settings.session.reading.live = true;
    settings.session.sim.noise_seed = DEFAULT_NOISE_SEED;
    problem_t problem;
    memset(&viewer, 0, sizeof viewer);
    ck_assert_msg(viewer_open(&viewer, &settings, &problem), "%s", problem.message);
    ck_assert(font_from_strokes(&viewer.font, 13));
    resize(1280, 720);
    viewer.on_text = on_text;
}

void open_only(const char *path) {
    open_with(&(session_settings_t){.path = path});
}

void open_file(const char *path) {
    open_only(path);
    settle();
}

void open_text(const char *text) {
    write_file("t.trace", text);
    open_file("t.trace");
}

void open_fresh_chip(const char *chip) {
    open_with(&(session_settings_t){.board.chips = {1, {chip}}});
    settle();
}

void settle(void) {
    for (viewer_pass_time(&viewer, 0); !viewer.progress.ended || viewer.pending_seek.given;
         viewer_pass_time(&viewer, 0)) {
        wall_sleep_until(wall_ns() + NS_PER_MS);
    }
    draw();
}

uint64_t now(void) {
    return viewer_sim(&viewer)->now_ns;
}

unsigned duty(unsigned led) {
    draw();
    return viewer.light_cache.lights[0].duty[led];
}

const char *screen(void) {
    return seen.all;
}

void press_key(int key) {
    viewer_press(&viewer, key);
    settle();
}

void press(const char *keys) {
    for (; *keys != '\0'; keys++) {
        viewer_press(&viewer, *keys == '\n' ? KEY_ENTER : *keys);
    }
    settle();
}

void point(int x, int y) {
    viewer_point(&viewer, x, y);
    draw();
}

// The last one is found, because it is the one on top.
static const rect_t *place_of(const char *text) {
    for (size_t i = seen.count; i-- > 0;) {
        if (strcmp(seen.texts[i].text, text) == 0) {
            return &seen.texts[i].place;
        }
    }
    return NULL;
}

void point_at_text(const char *text) {
    enum { MOST_TURNS = 12, NOTCHES_PER_TURN = 4 };
    for (int turn = 0; turn < MOST_TURNS && place_of(text) == NULL; turn++) {
        const rect_t pane = viewer.panes[0].area;
        viewer_point(&viewer, pane.x + pane.width - 2, pane.y + pane.height / 2);
        turn_wheel(turn == 0 ? MOST_TURNS * NOTCHES_PER_TURN : -NOTCHES_PER_TURN);
    }
    const rect_t *place = place_of(text);
    ck_assert_msg(place != NULL, "no '%s' in:\n%.3500s", text, screen());
    point(place->x + place->width / 2, place->y + place->height / 2);
}

void point_at_pixel(int x, int y) {
    const rect_t place =
        scene_place(viewer.scene, board_pixel_at(viewer_sim(&viewer)->board, x, y));
    point(viewer.board_area.x + place.x + place.width / 2,
          viewer.board_area.y + place.y + place.height / 2);
}

void point_at_lane(const char *name, uint64_t time_ns) {
    const axis_t *axis = &viewer.axis;
    ck_assert_msg(axis_shows(axis, time_ns), "that time is not on the axis");
    for (size_t i = 0; i < seen.count; i++) {
        const rect_t place = seen.texts[i].place;
        if (place.y >= axis->plot.y && place.x < axis->plot.x &&
            strcmp(seen.texts[i].text, name) == 0) {
            point((int)axis_x_of(axis, time_ns), place.y + place.height / 2);
            return;
        }
    }
    ck_abort_msg("the lane %s is not in view", name);
}

void click(void) {
    viewer_button(&viewer, true);
    viewer_button(&viewer, false);
    settle();
}

void click_text(const char *text) {
    point_at_text(text);
    click();
}

void drag_by(int across, int down) {
    viewer_button(&viewer, true);
    point(viewer.mouse_x + across, viewer.mouse_y + down);
    viewer_button(&viewer, false);
    settle();
}

void turn_wheel(int notches) {
    viewer_wheel(&viewer, notches);
    draw();
}
