#include "frontends/picture/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

rect_t rect_overlap(rect_t a, rect_t b) {
    const int left = a.x > b.x ? a.x : b.x;
    const int top = a.y > b.y ? a.y : b.y;
    const int right = a.x + a.width < b.x + b.width ? a.x + a.width : b.x + b.width;
    const int bottom = a.y + a.height < b.y + b.height ? a.y + a.height : b.y + b.height;
    return right > left && bottom > top ? (rect_t){left, top, right - left, bottom - top}
                                        : (rect_t){0};
}

rect_t rect_inset(rect_t rect, int across, int down) {
    return (rect_t){rect.x + across, rect.y + down, rect.width - 2 * across,
                    rect.height - 2 * down};
}

static float at_least(float value, float least) {
    return value > least ? value : least;
}

static float clamp_to_unit_range(float value) {
    return value < 1 ? at_least(value, 0) : 1;
}

float distance_to_box(float x, float y, float half_width, float half_height, float radius) {
    const float dx = fabsf(x) - half_width + radius;
    const float dy = fabsf(y) - half_height + radius;
    return (dx > 0 && dy > 0 ? sqrtf(dx * dx + dy * dy) : at_least(dx, dy)) - radius;
}

float distance_to_line(float x, float y, float x0, float y0, float x1, float y1) {
    const float dx = x1 - x0;
    const float dy = y1 - y0;
    const float along =
        clamp_to_unit_range(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy + 1e-6F));
    return distance_to_box(x - x0 - along * dx, y - y0 - along * dy, 0, 0, 0);
}

float coverage(float distance, float scale) {
    return clamp_to_unit_range(0.5F - distance * scale);
}

bool canvas_resize(canvas_t *canvas, int width, int height) {
    canvas_free(canvas);
    ink_t *pixels = calloc((size_t)width * (size_t)height + 1, sizeof *pixels);
    if (pixels != NULL) {
        *canvas = (canvas_t){width, height, {0, 0, width, height}, pixels};
    }
    return pixels != NULL;
}

void canvas_free(canvas_t *canvas) {
    free(canvas->pixels);
    *canvas = (canvas_t){0};
}

static ink_t *point_at(const canvas_t *canvas, int x, int y) {
    return &canvas->pixels[y * canvas->width + x];
}

void canvas_fill(canvas_t *canvas, rect_t rect, ink_t ink) {
    const rect_t seen = rect_overlap(rect, canvas->clip);
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        ink_t *row = point_at(canvas, seen.x, y);
        for (int x = 0; x < seen.width; x++) {
            row[x] = ink;
        }
    }
}

void canvas_shade(canvas_t *canvas, rect_t rect, ink_t ink, unsigned opacity) {
    const rect_t seen = rect_overlap(rect, canvas->clip);
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        ink_t *row = point_at(canvas, seen.x, y);
        for (int x = 0; x < seen.width; x++) {
            row[x] = mix(row[x], ink, opacity);
        }
    }
}

void canvas_copy(canvas_t *canvas, int x, int y, const canvas_t *picture) {
    const rect_t seen = rect_overlap((rect_t){x, y, picture->width, picture->height}, canvas->clip);
    for (int row = seen.y; row < seen.y + seen.height; row++) {
        memcpy(point_at(canvas, seen.x, row), point_at(picture, seen.x - x, row - y),
               (size_t)seen.width * sizeof(ink_t));
    }
}

void canvas_stencil(canvas_t *canvas, rect_t rect, const uint8_t *mask, ink_t ink) {
    const rect_t seen = rect_overlap(rect, canvas->clip);
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        ink_t *row = point_at(canvas, seen.x, y);
        const uint8_t *opacity = &mask[(y - rect.y) * rect.width + seen.x - rect.x];
        for (int x = 0; x < seen.width; x++) {
            row[x] = mix(row[x], ink, opacity[x]);
        }
    }
}

static void cover(canvas_t *canvas, int x, int y, float distance, ink_t ink) {
    ink_t *point = point_at(canvas, x, y);
    *point = mix(*point, ink, (unsigned)(255 * coverage(distance, 1)));
}

void canvas_box(canvas_t *canvas, rect_t rect, int radius, int thickness, ink_t ink) {
    const rect_t seen = rect_overlap(rect, canvas->clip);
    const float half_width = (float)rect.width / 2;
    const float half_height = (float)rect.height / 2;
    const float half_thickness = (float)thickness / 2;
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        for (int x = seen.x; x < seen.x + seen.width; x++) {
            const float edge = distance_to_box((float)(x - rect.x) + 0.5F - half_width,
                                               (float)(y - rect.y) + 0.5F - half_height, half_width,
                                               half_height, (float)radius);
            cover(canvas, x, y,
                  thickness > 0 ? fabsf(edge + half_thickness) - half_thickness : edge, ink);
        }
    }
}

void canvas_line(canvas_t *canvas, float x0, float y0, float x1, float y1, float thickness,
                 ink_t ink) {
    const rect_t bounds = {(int)fminf(x0, x1), (int)fminf(y0, y1), (int)fabsf(x1 - x0),
                           (int)fabsf(y1 - y0)};
    const int reach = (int)thickness + 2;
    const rect_t seen = rect_overlap(rect_inset(bounds, -reach, -reach), canvas->clip);
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        for (int x = seen.x; x < seen.x + seen.width; x++) {
            cover(canvas, x, y,
                  distance_to_line((float)x + 0.5F, (float)y + 0.5F, x0, y0, x1, y1) -
                      thickness / 2,
                  ink);
        }
    }
}

void canvas_arrowhead(canvas_t *canvas, rect_t rect, bool points_right, ink_t ink) {
    const rect_t seen = rect_overlap(rect, canvas->clip);
    const float half_height = (float)rect.height / 2;
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        for (int x = seen.x; x < seen.x + seen.width; x++) {
            const float along = ((float)(x - rect.x) + 0.5F) / (float)rect.width;
            const float reach = half_height * (points_right ? 1 - along : along);
            cover(canvas, x, y, fabsf((float)(y - rect.y) + 0.5F - half_height) - reach, ink);
        }
    }
}
