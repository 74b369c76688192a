// Merges channels that each list their own changes, as Saleae's files do.
#ifndef TRACES_WAVEFORM_TOGGLES_H
#define TRACES_WAVEFORM_TOGGLES_H

#include "traces/waveform/wave.h"

typedef enum { LEVEL_LOW, LEVEL_HIGH, LEVEL_UNKNOWN } level_t;

typedef struct {
    uint64_t time_ns;
    level_t level;
} toggle_t;

#define NO_TOGGLE ((toggle_t){UINT64_MAX, LEVEL_UNKNOWN})

// Gives a channel's changes in order, the first with its first level, and then NO_TOGGLE.
typedef toggle_t next_toggle_t(wave_t *wave, unsigned channel);

// It starts zeroed.
typedef struct {
    bool has_started;
    uint64_t levels, known;
    toggle_t next[MAX_CHANNELS];
} toggles_t;

// As a wave_reader_t's `read`.
bool toggles_feed(toggles_t *toggles, wave_t *wave, next_toggle_t *next_toggle);

#endif
