// Merges the changes of several channels into one stream in time order. It is for formats that
// store a separate list of changes for each channel, as Saleae's do.
#ifndef TRACES_WAVEFORM_TOGGLES_H
#define TRACES_WAVEFORM_TOGGLES_H

#include "traces/waveform/wave.h"

typedef enum { LEVEL_LOW, LEVEL_HIGH, LEVEL_UNKNOWN } level_t;

typedef struct {
    uint64_t time_ns;
    level_t level;
} toggle_t;

#define NO_TOGGLE ((toggle_t){UINT64_MAX, LEVEL_UNKNOWN})

// A reader's function that returns a channel's next change. The first call returns the initial
// level, and NO_TOGGLE marks the end.
typedef toggle_t next_toggle_t(wave_t *wave, unsigned channel);

// The state of the merge. Start with the struct zeroed.
typedef struct {
    bool has_started;
    uint64_t levels, known;
    toggle_t next[MAX_CHANNELS];
} toggles_t;

// Feeds the next batch of merged changes to the wave. Returns false at the end, as the `read`
// function of a wave_reader_t must.
bool toggles_feed(toggles_t *toggles, wave_t *wave, next_toggle_t *next_toggle);

#endif
