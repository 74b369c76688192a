#include "frontends/firmware/sketch/libraries.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "base/text.h"

static bool has_headers(const char *folder) {
    const string_list_t paths = list_folder(folder);
    for (size_t i = 0; i < paths.count; i++) {
        if (ends_with(paths.items[i], ".h") || ends_with(paths.items[i], ".hpp")) {
            return true;
        }
    }
    return false;
}

// Returns whether a library keeps its code in src/. In the older layout, the code is in the
// library's root folder and in utility/.
static bool has_src_layout(const char *library) {
    return is_folder(formatted("%s/src", library)) &&
           (is_plain_file(formatted("%s/library.properties", library)) || !has_headers(library));
}

// Besides src/, this adds include/ if it exists, because PlatformIO libraries may keep their
// headers there.
void library_add_include_folders(string_list_t *folders, const char *library) {
    const bool has_src = has_src_layout(library);
    const char *second = formatted("%s/%s", library, has_src ? "include" : "utility");
    list_add(folders, has_src ? formatted("%s/src", library) : library);
    if (is_folder(second)) {
        list_add(folders, second);
    }
}

// A main.cpp that defines setup() or main() is left out. PlatformIO libraries sometimes keep a demo
// there, which would clash with the sketch.
void library_add_sources(string_list_t *sources, const char *library) {
    string_list_t all = {0};
    if (has_src_layout(library)) {
        add_sources(&all, formatted("%s/src", library), true);
    } else {
        add_sources(&all, library, false);
        add_sources(&all, formatted("%s/utility", library), false);
    }
    for (size_t i = 0; i < all.count; i++) {
        if (strcmp(name_of(all.items[i]), "main.cpp") != 0 ||
            !defines_setup_or_main(all.items[i])) {
            list_add(sources, all.items[i]);
        }
    }
}

static bool is_library(const char *folder) {
    return is_plain_file(formatted("%s/library.properties", folder)) || has_headers(folder) ||
           has_headers(formatted("%s/src", folder)) || has_headers(formatted("%s/include", folder));
}

static void add_libraries_in(string_list_t *libraries, const char *folder) {
    const string_list_t paths = list_folder(folder);
    for (size_t i = 0; i < paths.count; i++) {
        if (is_library(paths.items[i])) {
            list_add(libraries, paths.items[i]);
        }
    }
}

static void add_library_of_example(string_list_t *libraries, const char *sketch_folder) {
    for (const char *folder = sketch_folder; strlen(folder) > 1; folder = folder_of(folder)) {
        if (text_is(text_of(name_of(folder)), "examples") && is_library(folder_of(folder))) {
            list_add(libraries, folder_of(folder));
            return;
        }
    }
}

// Adds the libraries in the user's Arduino sketchbook. ARDUINO_DIRECTORIES_USER is the variable
// that arduino-cli uses for the sketchbook's location.
static void add_sketchbook(string_list_t *libraries) {
    static const char *const USUAL[] = {"Arduino", "Documents/Arduino", "sketchbook"};
    const char *chosen = getenv("ARDUINO_DIRECTORIES_USER");
    const char *home = getenv("HOME");
    if (chosen != NULL && chosen[0] != '\0') {
        const char *folder = absolute_path(formatted("%s/libraries", chosen));
        if (folder != NULL) {
            add_libraries_in(libraries, folder);
        }
        return;
    }
    for (size_t i = 0; home != NULL && i < COUNT_OF(USUAL); i++) {
        add_libraries_in(libraries, formatted("%s/%s/libraries", home, USUAL[i]));
    }
}

bool libraries_find(libraries_t *libraries, const word_list_t *folders, const char *sketch_folder,
                    problem_t *problem) {
    *libraries = (libraries_t){0};
    for (size_t i = 0; i < folders->count; i++) {
        const char *folder = absolute_path(folders->items[i]);
        if (folder == NULL || !is_folder(folder)) {
            return problem_set(problem, "is31sim: --library %s: %s", folders->items[i],
                               folder == NULL ? strerror(errno) : "this is not a folder");
        }
        if (is_library(folder)) {
            list_add(&libraries->named, folder);
        }
        if (!is_plain_file(formatted("%s/library.properties", folder)) && !has_src_layout(folder)) {
            add_libraries_in(&libraries->collected, folder);
        }
    }
    add_library_of_example(&libraries->installed, sketch_folder);
    add_sketchbook(&libraries->installed);
    return true;
}

// Returns the library in the list that provides `header`, or null. As in the Arduino IDE, a library
// whose folder has the header's name is preferred.
static const char *best_with_header(const string_list_t *libraries, const char *header) {
    const char *stem = formatted("%.*s", (int)strcspn(header, "."), header);
    const char *first = NULL;
    for (size_t i = 0; i < libraries->count; i++) {
        const char *library = libraries->items[i];
        string_list_t folders = {0};
        library_add_include_folders(&folders, library);
        for (size_t place = 0; place < folders.count; place++) {
            if (!is_plain_file(formatted("%s/%s", folders.items[place], header))) {
                continue;
            }
            if (text_is(text_of(name_of(library)), stem)) {
                return library;
            }
            first = first != NULL ? first : library;
        }
    }
    return first;
}

const char *library_with_header(const libraries_t *libraries, const char *header) {
    const char *found = best_with_header(&libraries->named, header);
    found = found != NULL ? found : best_with_header(&libraries->collected, header);
    return found != NULL ? found : best_with_header(&libraries->installed, header);
}
