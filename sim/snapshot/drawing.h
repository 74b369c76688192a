// A picture as a snapshot file draws it: a byte for each LED, in planes of duty, scaling and
// effect.
#ifndef SIM_SNAPSHOT_DRAWING_H
#define SIM_SNAPSHOT_DRAWING_H

#include "sim/pictures/appearance.h"

typedef enum { PLANE_DUTY, PLANE_SCALING, PLANE_EFFECT, PLANE_COUNT } plane_t;

// A copy may end after the frames in use: see drawing_size.
typedef struct {
    unsigned frame_count, gain, scanned_rows;
    char effects[MAX_EFFECTS][EFFECT_WORDS];
    char playback[EFFECT_WORDS];
    uint8_t planes[MAX_PICTURES][PLANE_COUNT][MAX_LEDS];
} drawing_t;

static inline size_t drawing_size(const drawing_t *drawing) {
    return offsetof(drawing_t, planes) + drawing->frame_count * sizeof drawing->planes[0];
}

const char *plane_name(plane_t plane);

// What a chip's first drawing starts from: every LED dark, unscaled and with no effect.
void drawing_start(drawing_t *drawing);

// Frames that the picture does not use keep what they had, and so do the settings of a dark one.
void drawing_take(drawing_t *drawing, const appearance_t *picture);

// Sets the light of a picture that has been cleared, by MEASURE_SETTINGS.
void drawing_show(const drawing_t *drawing, appearance_t *picture);

#endif
