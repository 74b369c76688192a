// For tests that read many made-up inputs, in their own process.
#ifndef TESTS_TRACES_READING_H
#define TESTS_TRACES_READING_H

#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "traces/trace.h"

enum { READING_SIZE = 1 << 18 };

typedef struct {
    char transfers[READING_SIZE]; // as `decode --raw` has them
    char events[READING_SIZE];    // each with its time and line
    char messages[4096];          // the warnings, and the error
    const char *format;           // its name, or empty
    bool failed, is_waveform;
    input_evidence_t evidence;
} reading_t;

void read_input(reading_t *reading, const char *path, trace_options_t options);

typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
} member_t;

void write_archive(const char *path, const member_t *members, size_t count);

// A waveform of up to eight channels, a byte a sample.
enum { MAX_SAMPLES = 1 << 20 };

typedef struct {
    size_t count;
    uint8_t samples[MAX_SAMPLES];
} signal_t;

// All channels are high.
void signal_clear(signal_t *signal, size_t count);

// Draws transfers in the form of `decode --raw`, with so many samples to a third of a bit. Returns
// the sample after them.
size_t signal_draw(signal_t *signal, size_t start, unsigned scl, unsigned sda, size_t third,
                   const char *transfers);

// `names` has one for each channel, parted by blanks. Wider samples have the signal in their last
// byte.
void signal_save(const signal_t *signal, const char *path, const char *names, const char *rate,
                 size_t unit);

#endif
