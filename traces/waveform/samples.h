// Feeds raw samples to a wave_t. Each sample is a little-endian integer of one or more bytes, with
// a bit for each channel.
#ifndef TRACES_WAVEFORM_SAMPLES_H
#define TRACES_WAVEFORM_SAMPLES_H

#include "traces/waveform/wave.h"

typedef struct {
    size_t unit;     // The size of one sample, in bytes.
    uint64_t count;  // The number of samples that have been fed so far.
    uint64_t levels; // The levels in the last sample that was fed.
} samples_t;

void samples_feed(samples_t *samples, wave_t *wave, const char *bytes, size_t count);

#endif
