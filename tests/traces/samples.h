// A short sample input in each text format. Every sample is read without a warning, and has a write
// to address 50h.
#ifndef TESTS_TRACES_SAMPLES_H
#define TESTS_TRACES_SAMPLES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    // The lines have times or sample numbers, so a reader can notice if they are out of order.
    bool shows_order;
    const char *text;
} sample_t;

extern const sample_t SAMPLES[];
extern const size_t SAMPLE_COUNT;

#endif
