// A short input in each text format. Each reads with no warning, and writes to address 50h.
#ifndef TESTS_TRACES_SAMPLES_H
#define TESTS_TRACES_SAMPLES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool shows_order; // by times or sample numbers, so lines that are out of order can be noticed
    const char *text;
} sample_t;

extern const sample_t SAMPLES[];
extern const size_t SAMPLE_COUNT;

#endif
