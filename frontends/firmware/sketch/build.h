// Compiles and links a sketch. As in the Arduino IDE, a library is added to the build when the
// compiler reports that one of its headers is missing. So an #include in a disabled #if branch does
// not pull in a library.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILD_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILD_H

#include "frontends/firmware/sketch/libraries.h"
#include "frontends/firmware/sketch/sketch_files.h"
#include "frontends/firmware/sketch/toolchain.h"

typedef struct {
    sketch_files_t sketch;
    libraries_t libraries;
    toolchain_t toolchain;

    // The caller sets the fields above, and build_sketch fills in those below.
    const char *folder; // This sketch's build folder in the cache.
    string_list_t used_libraries, objects;
    string_list_t inputs; // Every file that went into the program.
    const char *program;
} build_t;

// Builds the sketch, and sets `build->program` to the executable's path. The compiler's messages go
// to standard error.
bool build_sketch(build_t *build, problem_t *problem);

#endif
