// Helpers for tests that read many generated inputs. They call the readers directly, which is much
// faster than running is31sim for each input.
#ifndef TESTS_TRACES_READING_H
#define TESTS_TRACES_READING_H

#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "traces/trace.h"

enum { READING_SIZE = 1 << 18 };

typedef struct {
    char transfers[READING_SIZE]; // The transfers, in the form that `decode --raw` prints.
    char events[READING_SIZE];    // One line of text per event, with its time and line number.
    char messages[4096];          // All the warnings, followed by the error if there was one.
    const char *format;           // The name of the detected format, or "" if there was none.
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

// A test_wave_t is a waveform of up to eight channels, with one byte per sample.
enum { MAX_SAMPLES = 1 << 20 };

typedef struct {
    size_t count;
    uint8_t samples[MAX_SAMPLES];
} test_wave_t;

// Resets the signal to `count` samples in which every channel is high.
void signal_clear(test_wave_t *signal, size_t count);

// Draws transfers on two channels. `transfers` is in the form that `decode --raw` prints, and
// `third` is the number of samples in a third of a bit. Returns the index of the first sample after
// the transfers.
size_t signal_draw(test_wave_t *signal, size_t start, unsigned scl, unsigned sda, size_t third,
                   const char *transfers);

// Saves the signal as a sigrok session with `unit` bytes per sample. The signal goes in the last
// byte of each sample. `names` lists the channels' names, separated by blanks.
void signal_save(const test_wave_t *signal, const char *path, const char *names, const char *rate,
                 size_t unit);

#endif
