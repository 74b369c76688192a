// What was built before. Each sketch has a folder for each core, and each file that is built there
// has a record of what it was made from.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_CACHE_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_CACHE_H

#include "frontends/firmware/sketch_builder/files.h"

// Makes the folder, and waits for its lock, which lasts until this program exits or starts the
// sketch. Null on failure.
const char *cache_open(const char *main_tab, const char *core, problem_t *problem);

// A name in that folder, which is another for each `path`.
const char *cache_path(const char *folder, const char *path);

typedef struct {
    string_list_t library_headers; // that had to be looked for in libraries, in order
    string_list_t inputs;          // every file that was read
    const char *fingerprint;       // of the command and the inputs; null if there is no record
} record_t;

record_t record_read(const char *product);

// Whether `command` would make the product again as it is.
bool record_is_current(const record_t *record, const char *product, const string_list_t *command);

// These stand before and after the making of a product. It stays without a record if an input
// changed between them.
bool record_begin(const char *product, problem_t *problem);
bool record_end(const record_t *record, const char *product, const string_list_t *command,
                problem_t *problem);

// The prerequisites in a rule for make, as a compiler's -MD writes it.
string_list_t read_prerequisites(const char *path);

#endif
