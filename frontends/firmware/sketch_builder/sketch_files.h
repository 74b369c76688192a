// Which files make up a sketch.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_SKETCH_FILES_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_SKETCH_FILES_H

#include "frontends/firmware/sketch_builder/files.h"

// Every path is absolute.
typedef struct {
    const char *folder;
    string_list_t tabs;    // the .ino files: the main one, and then the others by name
    string_list_t sources; // the C and C++ files beside them, and in src/
} sketch_files_t;

// `path` is an .ino file or its folder. It may also be one .cpp file, as PlatformIO's examples are.
bool sketch_files_find(sketch_files_t *sketch, const char *path, problem_t *problem);

// Gives the tabs as one C++ text, in which #line keeps each one's name and lines. Null on failure.
const char *sketch_files_join(const sketch_files_t *sketch, problem_t *problem);

#endif
