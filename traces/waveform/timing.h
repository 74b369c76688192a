// Finds the shortest of each interval that the I2C timing tables bound.
#ifndef TRACES_WAVEFORM_TIMING_H
#define TRACES_WAVEFORM_TIMING_H

#include "traces/waveform/decoder.h"

// It starts zeroed. A time of 0 is one that has not been seen.
typedef struct {
    uint64_t rise_ns, fall_ns, data_ns, start_ns, stop_ns, change_ns;
} stopwatch_t;

// Call it before the decoder takes the same change.
void stopwatch_feed(stopwatch_t *watch, const decoder_t *decoder, uint64_t time_ns, bool scl,
                    bool sda);

#endif
