// Finds the files that make up an Arduino sketch. Its .ino files are called tabs, as in the Arduino
// IDE.
#ifndef FRONTENDS_FIRMWARE_SKETCH_SKETCH_FILES_H
#define FRONTENDS_FIRMWARE_SKETCH_SKETCH_FILES_H

#include "frontends/firmware/sketch/files.h"

// The files of one sketch. All the paths are absolute.
typedef struct {
    const char *folder;
    string_list_t tabs;    // The .ino files: the main one first, then the others sorted by name.
    string_list_t sources; // The C and C++ files in the sketch's folder, and under its src/.
} sketch_files_t;

// Finds the files of the sketch at `path`, which is an .ino file or its folder. It may also be a
// single .cpp file, which is how PlatformIO examples are written.
bool sketch_files_find(sketch_files_t *sketch, const char *path, problem_t *problem);

// Returns the .ino files joined into one C++ source text, or null on failure. #line directives
// preserve each file's name and line numbers.
const char *sketch_files_join(const sketch_files_t *sketch, problem_t *problem);

#endif
