// Feeds a wave from raw samples: a few bytes each, little endian, with a bit for each channel.
#ifndef TRACES_WAVEFORM_SAMPLES_H
#define TRACES_WAVEFORM_SAMPLES_H

#include "traces/waveform/wave.h"

typedef struct {
    size_t unit;     // bytes a sample
    uint64_t count;  // of the samples so far
    uint64_t levels; // of the last one
} samples_t;

void samples_feed(samples_t *samples, wave_t *wave, const char *bytes, size_t count);

#endif
