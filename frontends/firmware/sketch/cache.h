// The build cache, which avoids recompiling files that have not changed. It has one folder for each
// combination of sketch and core. Each product (an object file or the program) has a record beside
// it, which lists what it was made from.
#ifndef FRONTENDS_FIRMWARE_SKETCH_CACHE_H
#define FRONTENDS_FIRMWARE_SKETCH_CACHE_H

#include "frontends/firmware/sketch/files.h"

// Creates the sketch's cache folder, waits for its lock, and returns its path, or null on failure.
// The lock is held until this program exits or starts the sketch.
const char *cache_open(const char *main_tab, const char *core, problem_t *problem);

// Returns a path inside `folder` that is unique to `path`: its file name, followed by a hash of the
// whole path.
const char *cache_path(const char *folder, const char *path);

typedef struct {
    // The headers that had to be found in libraries, in the order in which they were needed.
    string_list_t library_headers;
    string_list_t inputs; // Every file that was read to make the object file or program.
    // A hash of the command and of the inputs' state, or null if there is no record.
    const char *fingerprint;
} build_record_t;

build_record_t record_read(const char *product);

// Returns whether `product`, an object file or the program, is up to date, which means that running
// `command` again would not change it.
bool record_is_current(const build_record_t *record, const char *product,
                       const string_list_t *command);

// Call these before and after building `product`. record_end saves the list of what it was built
// from. If an input changes between the two calls, nothing is saved, so the next build makes
// `product` again.
bool record_begin(const char *product, problem_t *problem);
bool record_end(const build_record_t *record, const char *product, const string_list_t *command,
                problem_t *problem);

// Returns the prerequisites listed in a dependency file, which is the make rule that a compiler
// writes for -MD.
string_list_t read_prerequisites(const char *path);

#endif
