// Helpers for the fuzz targets. The code under test reads files, so each fuzzer input is written to
// the working folder first. A "bundle" is one fuzzer input that holds several files, with "\f\f"
// between them.
#ifndef TESTS_FUZZ_BUNDLE_H
#define TESTS_FUZZ_BUNDLE_H

#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Returns the name of the parser that this run should fuzz, from $IS31SIM_FUZZ. One target can
// serve several parsers.
const char *fuzzed_parser(void);

text_t bundle_next(text_t *bundle);
void put_file(const char *path, text_t content);

// Writes the files of a bundle under the given names. The list of names ends with a null.
void put_bundle(const char *const *names, text_t bundle);

// Aborts if the message has a control character, other than a line feed, that could upset a
// terminal.
void require_printable(const char *message);

#endif
