// What the fuzz targets share. Readers take files, so an input is written to a scratch folder,
// which is the working one. A bundle is several files in one input, with "\f\f" between them.
#ifndef TESTS_FUZZ_BUNDLE_H
#define TESTS_FUZZ_BUNDLE_H

#include "traces/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Which of a target's parsers this run is for: $IS31SIM_FUZZ.
const char *fuzzed_parser(void);

text_t bundle_next(text_t *bundle);
void put_file(const char *path, text_t content);

// A null name ends the list.
void put_bundle(const char *const *names, text_t bundle);

// Aborts unless the message is one that a terminal can show.
void require_printable(const char *message);

#endif
