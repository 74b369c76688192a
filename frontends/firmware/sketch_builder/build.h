// Compiles and links a sketch. As in the Arduino IDE, a library joins the build when the compiler
// misses one of its headers, so only the includes that are in force count.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_BUILD_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_BUILD_H

#include "frontends/firmware/sketch_builder/libraries.h"
#include "frontends/firmware/sketch_builder/sketch_files.h"
#include "frontends/firmware/sketch_builder/toolchain.h"

typedef struct {
    sketch_files_t sketch;
    libraries_t libraries;
    toolchain_t toolchain;

    // build_sketch fills in the rest.
    const char *folder; // in the cache
    string_list_t used_libraries, objects;
    string_list_t inputs; // every file that went into the program
    const char *program;
} build_t;

// The compiler's messages go to standard error.
bool build_sketch(build_t *build, problem_t *problem);

#endif
