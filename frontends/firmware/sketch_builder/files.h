// The files and folders that the builder reads, and those of its cache.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_FILES_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_FILES_H

#include "frontends/firmware/sketch_builder/string_list.h"
#include "sim/problem.h"

bool is_file(const char *path);
bool is_folder(const char *path);

// The parts of a path after and before its last slash.
const char *name_of(const char *path);
const char *folder_of(const char *path);

// These give null on failure, and set errno. A NUL in a file is read as a blank.
const char *absolute_path(const char *path);
char *read_whole_file(const char *path);

// A file that holds this text already is not touched, so that it does not look new.
bool write_whole_file(const char *path, const char *text, problem_t *problem);

// The paths of a folder's entries, in order and without the hidden ones.
string_list_t list_folder(const char *folder);

// Adds a folder's C and C++ files, and if `is_deep` also those of the folders in it.
void add_sources(string_list_t *sources, const char *folder, bool is_deep);

// Whether a line of the file begins a definition of setup or main.
bool starts_a_program(const char *path);

#endif
