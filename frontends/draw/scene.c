#include "frontends/draw/scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/draw/colour.h"

// Lengths are in the board's units, where a grid's pitch is 1.
#define MARGIN 1.0F
#define GLOW_REACH 0.85F
#define MAX_SCALE 240.0F

enum { CURVE_STEPS = 16384 };

// What a shape does to one point of the picture.
typedef struct {
    float body;  // how much of the point the unlit part covers
    float light; // how much of the LED's own colour it gets
    float core;  // how much white, as a bright die overloads the eye
} texel_t;

// Pixels of one shape and size share a sprite.
typedef struct {
    const pixel_t *model;
    int half_width, half_height;
    texel_t *texels;
} sprite_t;

struct scene {
    const board_t *board;
    int width, height;
    float scale, left, top;
    sprite_t sprites[MAX_PIXELS];
    const sprite_t *sprite_of[MAX_PIXELS];
    rgb_t *unlit, *linear;
    uint8_t *bytes;
    uint8_t curve[CURVE_STEPS];
};

void scene_natural_size(const board_t *board, unsigned *width, unsigned *height) {
    const float across = board->width + 2 * MARGIN;
    const float down = board->height + 2 * MARGIN;
    const float scale = fminf(fminf(1100 / across, 700 / down), 96);
    *width = (unsigned)fmaxf(across * scale, 64);
    *height = (unsigned)fmaxf(down * scale, 64);
}

// The signed distance from a rounded rectangle about the origin.
static float distance_to_box(float x, float y, float half_width, float half_height, float radius) {
    const float dx = fabsf(x) - half_width + radius;
    const float dy = fabsf(y) - half_height + radius;
    return hypotf(fmaxf(dx, 0), fmaxf(dy, 0)) + fminf(fmaxf(dx, dy), 0) - radius;
}

static float coverage(const scene_t *scene, float distance) {
    return fminf(fmaxf(0.5F - distance * scene->scale, 0), 1);
}

static float glow(float distance) {
    const float beyond = fmaxf(distance, 0);
    const float fade = fmaxf(1 - beyond / GLOW_REACH, 0);
    return (0.3F * expf(-beyond / 0.07F) + 0.075F * expf(-beyond / 0.4F)) * fade * fade;
}

static texel_t shade(const scene_t *scene, const pixel_t *pixel, float x, float y) {
    if (pixel->shape == SHAPE_KEY) {
        const float half_width = pixel->width / 2 - 0.07F;
        const float half_height = pixel->height / 2 - 0.07F;
        const float edge = distance_to_box(x, y, half_width, half_height, 0.12F);
        const float cap = coverage(scene, edge);
        const float face = coverage(
            scene, distance_to_box(x, y + 0.04F, half_width - 0.09F, half_height - 0.11F, 0.1F));
        const float through = expf(-(x * x + (y + 0.04F) * (y + 0.04F)) / 0.06F);
        return (texel_t){0.6F * cap + 0.6F * face,
                         (1 - cap) * glow(edge) + 0.16F * cap + face * (0.12F + 0.6F * through),
                         0.03F * face * through};
    }
    const float radius =
        fminf(pixel->width, pixel->height) * (pixel->shape == SHAPE_LED ? 0.27F : 0.1F);
    const float distance = hypotf(x, y);
    const float lens = coverage(scene, distance - radius);
    const float reach = distance / radius;
    return (texel_t){lens,
                     lens * (1 - 0.35F * reach * reach) + (1 - lens) * glow(distance - radius),
                     0.45F * expf(-3.5F * reach * reach)};
}

static const sprite_t *sprite_for(scene_t *scene, const pixel_t *pixel) {
    sprite_t *sprite = scene->sprites;
    for (; sprite->model != NULL; sprite++) {
        if (sprite->model->shape == pixel->shape && sprite->model->width == pixel->width &&
            sprite->model->height == pixel->height) {
            return sprite;
        }
    }
    const float share = pixel->shape == SHAPE_KEY ? 0.5F : 0.27F;
    sprite->model = pixel;
    sprite->half_width = (int)((pixel->width * share + GLOW_REACH) * scene->scale);
    sprite->half_height = (int)((pixel->height * share + GLOW_REACH) * scene->scale);
    texel_t *texel = sprite->texels =
        calloc((size_t)(2 * sprite->half_width + 1) * (size_t)(2 * sprite->half_height + 1),
               sizeof *texel);
    for (int y = -sprite->half_height; texel != NULL && y <= sprite->half_height; y++) {
        for (int x = -sprite->half_width; x <= sprite->half_width; x++) {
            *texel++ = shade(scene, pixel, (float)x / scene->scale, (float)y / scene->scale);
        }
    }
    return texel != NULL ? sprite : NULL;
}

static int clamp(int value, int low, int high) {
    return value < low ? low : value > high ? high : value;
}

// Adds one pixel's sprite to the picture: its body in grey, and its light.
static void stamp(const scene_t *scene, rgb_t *picture, size_t index, float grey, rgb_t light) {
    const sprite_t *sprite = scene->sprite_of[index];
    const pixel_t *pixel = &scene->board->pixels[index];
    const int left = (int)(scene->left + pixel->centre_x * scene->scale) - sprite->half_width;
    const int top = (int)(scene->top + pixel->centre_y * scene->scale) - sprite->half_height;
    const int stride = 2 * sprite->half_width + 1;
    const int x_end = clamp(left + stride, 0, scene->width);
    const int y_end = clamp(top + 2 * sprite->half_height + 1, 0, scene->height);
    const float peak = fmaxf(light.r, fmaxf(light.g, light.b));
    const float white = peak * fminf(peak, 1);
    for (int y = clamp(top, 0, y_end); y < y_end; y++) {
        for (int x = clamp(left, 0, x_end); x < x_end; x++) {
            const texel_t texel = sprite->texels[(y - top) * stride + x - left];
            const float neutral = texel.body * grey + texel.core * white;
            rgb_t *point = &picture[y * scene->width + x];
            point->r += neutral + texel.light * light.r;
            point->g += neutral + texel.light * light.g;
            point->b += neutral + texel.light * light.b;
        }
    }
}

static void draw_unlit(scene_t *scene) {
    const board_t *board = scene->board;
    for (int y = 0; y < scene->height; y++) {
        for (int x = 0; x < scene->width; x++) {
            const float edge =
                distance_to_box(((float)x - scene->left) / scene->scale - board->width / 2,
                                ((float)y - scene->top) / scene->scale - board->height / 2,
                                board->width / 2 + 0.4F, board->height / 2 + 0.4F, 0.45F);
            const float grey = 0.0015F + 0.003F * coverage(scene, edge) +
                               0.01F * coverage(scene, fabsf(edge) - 0.012F);
            scene->unlit[y * scene->width + x] = (rgb_t){grey, 1.1F * grey, 1.35F * grey};
        }
    }
    for (size_t index = 0; index < board->pixel_count; index++) {
        stamp(scene, scene->unlit, index, 0.007F, (rgb_t){0});
    }
}

scene_t *scene_new(const board_t *board, unsigned width, unsigned height) {
    scene_t *scene = calloc(1, sizeof *scene);
    if (scene == NULL) {
        return NULL;
    }
    scene->board = board;
    scene->width = (int)width;
    scene->height = (int)height;
    scene->scale = fminf(fminf((float)width / (board->width + 2 * MARGIN),
                               (float)height / (board->height + 2 * MARGIN)),
                         MAX_SCALE);
    scene->left = ((float)width - board->width * scene->scale) / 2;
    scene->top = ((float)height - board->height * scene->scale) / 2;
    scene->unlit = calloc((size_t)width * height, sizeof(rgb_t));
    scene->linear = calloc((size_t)width * height, sizeof(rgb_t));
    scene->bytes = calloc((size_t)width * height, 3);
    bool complete = scene->unlit != NULL && scene->linear != NULL && scene->bytes != NULL;
    for (size_t index = 0; complete && index < board->pixel_count; index++) {
        complete = (scene->sprite_of[index] = sprite_for(scene, &board->pixels[index])) != NULL;
    }
    if (!complete) {
        scene_free(scene);
        return NULL;
    }
    for (int step = 0; step < CURVE_STEPS; step++) {
        scene->curve[step] = encode_light((float)step / (CURVE_STEPS - 1));
    }
    draw_unlit(scene);
    return scene;
}

void scene_free(scene_t *scene) {
    if (scene != NULL) {
        for (size_t index = 0; index < MAX_PIXELS; index++) {
            free(scene->sprites[index].texels);
        }
        free(scene->unlit);
        free(scene->linear);
        free(scene->bytes);
        free(scene);
    }
}

static uint8_t encode(const scene_t *scene, float linear) {
    return scene->curve[(int)((linear < 1 ? linear : 1) * (CURVE_STEPS - 1))];
}

const uint8_t *scene_draw(scene_t *scene, const light_t *lights, double stops) {
    const board_t *board = scene->board;
    const size_t points = (size_t)scene->width * (size_t)scene->height;
    memcpy(scene->linear, scene->unlit, points * sizeof(rgb_t));
    for (size_t index = 0; index < board->pixel_count; index++) {
        const rgb_t light = pixel_light(board, lights, &board->pixels[index], stops);
        if (light.r + light.g + light.b > 0) {
            stamp(scene, scene->linear, index, 0, light);
        }
    }
    uint8_t *byte = scene->bytes;
    for (const rgb_t *point = scene->linear; point < scene->linear + points; point++) {
        *byte++ = encode(scene, point->r);
        *byte++ = encode(scene, point->g);
        *byte++ = encode(scene, point->b);
    }
    return scene->bytes;
}
