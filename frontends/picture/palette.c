#include "frontends/picture/palette.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// To keep the histogram small, similar colours share a cell. Each cell covers 4 levels of red, 4 of
// green and 4 of blue.
enum { CHANNELS = 3, CELL_COUNT = 1 << 18, NO_INDEX = UNCHANGED };

// Dithering ignores an error of this many levels or fewer, which is invisible. That keeps areas of
// one colour free of noise, and so keeps the file small.
enum { INVISIBLE_ERROR = 1 };

typedef struct {
    uint64_t sums[CHANNELS];
    uint32_t cell, count;
    float mean[CHANNELS], weight;
} colour_count_t;

// A box is a group of similar colours from the histogram. Each box becomes one palette entry.
typedef struct {
    size_t first, end; // the range of the reducer's `counts` that this box holds
    float spread, middle;
    int channel; // the colour channel in which the box's colours vary most
} box_t;

struct reducer {
    // For each histogram cell, the index of its entry in `counts` plus 1, or 0 if it has no entry.
    uint32_t count_of[CELL_COUNT];
    uint8_t nearest[CELL_COUNT];
    size_t colour_count, box_count;
    colour_count_t counts[CELL_COUNT];
    box_t boxes[UNCHANGED];
    int16_t levels[CHANNELS][PALETTE_SIZE];
    int errors[][CHANNELS]; // the dithering error for the next row, in quarters of a level
};

reducer_t *reducer_new(int width) {
    return calloc(1, sizeof(reducer_t) + (size_t)(width + 2) * sizeof(int[CHANNELS]));
}

static int level_of(ink_t ink, int channel) {
    return (int)(ink >> (16 - 8 * channel) & 0xFF);
}

static uint32_t cell_of(ink_t ink) {
    return (ink >> 6 & 0x3F000) | (ink >> 4 & 0xFC0) | (ink >> 2 & 0x3F);
}

// Builds a histogram of the canvas pixels that have changed. A colour's weight is the square root
// of its count, because otherwise the background would take most of the palette.
static void count_colours(reducer_t *reducer, const canvas_t *picture, const ink_t *before) {
    reducer->colour_count = 0;
    for (int i = 0; i < picture->width * picture->height; i++) {
        const ink_t ink = picture->pixels[i];
        if (before != NULL && before[i] == ink) {
            continue;
        }
        uint32_t *number = &reducer->count_of[cell_of(ink)];
        if (*number == 0) {
            reducer->counts[reducer->colour_count] = (colour_count_t){.cell = cell_of(ink)};
            *number = (uint32_t)++reducer->colour_count;
        }
        colour_count_t *count = &reducer->counts[*number - 1];
        count->count++;
        for (int channel = 0; channel < CHANNELS; channel++) {
            count->sums[channel] += (unsigned)level_of(ink, channel);
        }
    }
    for (size_t i = 0; i < reducer->colour_count; i++) {
        colour_count_t *count = &reducer->counts[i];
        reducer->count_of[count->cell] = 0;
        count->weight = sqrtf((float)count->count);
        for (int channel = 0; channel < CHANNELS; channel++) {
            count->mean[channel] = (float)count->sums[channel] / (float)count->count;
        }
    }
}

// Sets box `number` to a range of the histogram, and finds the channel in which its colours vary
// most. The mean colour of the box becomes palette entry `number`.
static void measure_box(reducer_t *reducer, size_t number, size_t first, size_t end) {
    box_t *box = &reducer->boxes[number];
    *box = (box_t){.first = first, .end = end};
    double weight = 0;
    double sums[CHANNELS] = {0};
    double squares[CHANNELS] = {0};
    for (const colour_count_t *count = reducer->counts + first; count < reducer->counts + end;
         count++) {
        weight += count->weight;
        for (int channel = 0; channel < CHANNELS; channel++) {
            sums[channel] += (double)count->weight * count->mean[channel];
            squares[channel] += (double)count->weight * count->mean[channel] * count->mean[channel];
        }
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
        const double mean = sums[channel] / weight;
        const float spread = (float)(squares[channel] - sums[channel] * mean);
        reducer->levels[channel][number] = (int16_t)lround(mean);
        if (spread > box->spread && end - first > 1) {
            *box = (box_t){first, end, spread, (float)mean, channel};
        }
    }
}

static void split_box(reducer_t *reducer, size_t number) {
    const box_t box = reducer->boxes[number];
    size_t cut = box.first;
    for (size_t i = box.first; i < box.end; i++) {
        const colour_count_t count = reducer->counts[i];
        if (count.mean[box.channel] < box.middle) {
            reducer->counts[i] = reducer->counts[cut];
            reducer->counts[cut++] = count;
        }
    }
    cut = cut == box.first || cut == box.end ? box.first + 1 : cut;
    measure_box(reducer, number, box.first, cut);
    measure_box(reducer, reducer->box_count++, cut, box.end);
}

static void choose_palette(reducer_t *reducer) {
    reducer->box_count = 1;
    measure_box(reducer, 0, 0, reducer->colour_count);
    while (reducer->box_count < UNCHANGED) {
        size_t widest = 0;
        for (size_t number = 1; number < reducer->box_count; number++) {
            widest =
                reducer->boxes[number].spread > reducer->boxes[widest].spread ? number : widest;
        }
        if (reducer->boxes[widest].spread <= 0) {
            break;
        }
        split_box(reducer, widest);
    }
    memset(reducer->nearest, NO_INDEX, sizeof reducer->nearest);
}

// Returns the index of the nearest palette colour. The result is cached for all the colours in the
// same histogram cell. The search minimises `distance << 8 | index`, so the low byte of the minimum
// is the index.
static uint8_t nearest_to(reducer_t *reducer, const int levels[CHANNELS]) {
    uint8_t *known =
        &reducer
             ->nearest[cell_of(rgb((unsigned)levels[0], (unsigned)levels[1], (unsigned)levels[2]))];
    if (*known == NO_INDEX) {
        int best = INT32_MAX;
        for (int index = 0; index < (int)reducer->box_count; index++) {
            const int16_t red = (int16_t)(levels[0] - reducer->levels[0][index]);
            const int16_t green = (int16_t)(levels[1] - reducer->levels[1][index]);
            const int16_t blue = (int16_t)(levels[2] - reducer->levels[2][index]);
            const int distance = (red * red + green * green + blue * blue) << 8 | index;
            best = distance < best ? distance : best;
        }
        *known = (uint8_t)best;
    }
    return *known;
}

// Maps one row to palette indices, with error diffusion. Half of each pixel's error goes to the
// pixel on its right, a quarter to the one below, and a quarter to the one below and to the left.
static void dither_row(reducer_t *reducer, const ink_t *row, const ink_t *before, int width,
                       uint8_t *indices) {
    int carried[CHANNELS] = {0};
    for (int x = 0; x < width; x++) {
        int *above = reducer->errors[x + 1];
        if (before != NULL && before[x] == row[x]) {
            indices[x] = UNCHANGED;
            memset(carried, 0, sizeof carried);
            memset(above, 0, sizeof carried);
            continue;
        }
        int wanted[CHANNELS];
        for (int channel = 0; channel < CHANNELS; channel++) {
            wanted[channel] =
                clamp(level_of(row[x], channel) + (carried[channel] + above[channel]) / 4, 0, 255);
        }
        indices[x] = nearest_to(reducer, wanted);
        for (int channel = 0; channel < CHANNELS; channel++) {
            const int error = wanted[channel] - reducer->levels[channel][indices[x]];
            above[channel] = abs(error) > INVISIBLE_ERROR ? error : 0;
            carried[channel] = 2 * above[channel];
            reducer->errors[x][channel] += above[channel];
        }
    }
    memset(reducer->errors[0], 0, sizeof carried);
}

void reduce(reducer_t *reducer, const canvas_t *picture, const ink_t *before,
            uint8_t palette[PALETTE_SIZE][3], uint8_t *indices) {
    count_colours(reducer, picture, before);
    choose_palette(reducer);
    for (int i = 0; i < PALETTE_SIZE * CHANNELS; i++) {
        palette[i / CHANNELS][i % CHANNELS] = (uint8_t)reducer->levels[i % CHANNELS][i / CHANNELS];
    }
    memset(reducer->errors, 0, (size_t)(picture->width + 2) * sizeof reducer->errors[0]);
    for (int first = 0; first < picture->width * picture->height; first += picture->width) {
        dither_row(reducer, picture->pixels + first, before != NULL ? before + first : NULL,
                   picture->width, indices + first);
    }
}
