// The Arduino libraries that a sketch may use. A library is known by its root folder.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_LIBRARIES_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_LIBRARIES_H

#include "frontends/firmware/sketch_builder/files.h"
#include "frontends/session/board_choice.h"

// The earlier list wins where both have a header.
typedef struct {
    string_list_t named;     // by a --library of its own
    string_list_t collected; // in a folder that --library names
    string_list_t installed; // the one that has the sketch as an example, and the sketchbook's
} libraries_t;

bool libraries_find(libraries_t *libraries, const word_list_t *folders, const char *sketch_folder,
                    problem_t *problem);

// Null if no library has the header.
const char *library_with_header(const libraries_t *libraries, const char *header);

void library_add_include_folders(string_list_t *folders, const char *library);
void library_add_sources(string_list_t *sources, const char *library);

#endif
