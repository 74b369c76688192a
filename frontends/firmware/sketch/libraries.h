// Finds the Arduino libraries that a sketch can use. A library is identified by the path of its
// root folder.
#ifndef FRONTENDS_FIRMWARE_SKETCH_LIBRARIES_H
#define FRONTENDS_FIRMWARE_SKETCH_LIBRARIES_H

#include "frontends/common/command/options.h"
#include "frontends/firmware/sketch/files.h"

// The available libraries. If several provide the same header, one in an earlier list wins.
typedef struct {
    string_list_t named;     // Libraries that a --library option names directly.
    string_list_t collected; // Libraries inside a folder that a --library option names.
    // The library that contains the sketch as an example, and those in the user's sketchbook.
    string_list_t installed;
} libraries_t;

bool libraries_find(libraries_t *libraries, const word_list_t *folders, const char *sketch_folder,
                    problem_t *problem);

// Returns the library that provides `header`, or null if there is none.
const char *library_with_header(const libraries_t *libraries, const char *header);

void library_add_include_folders(string_list_t *folders, const char *library);
void library_add_sources(string_list_t *sources, const char *library);

#endif
