#include "frontends/firmware/sketch/sketch_files.h"

#include <errno.h>
#include <string.h>

static string_list_t list_tabs(const char *folder) {
    const string_list_t paths = list_folder(folder);
    string_list_t tabs = {0};
    for (size_t i = 0; i < paths.count; i++) {
        if (ends_with(paths.items[i], ".ino") && is_plain_file(paths.items[i])) {
            list_add(&tabs, paths.items[i]);
        }
    }
    return tabs;
}

static string_list_t programs_among(const string_list_t *paths) {
    string_list_t programs = {0};
    for (size_t i = 0; i < paths->count; i++) {
        if (defines_setup_or_main(paths->items[i])) {
            list_add(&programs, paths->items[i]);
        }
    }
    return programs;
}

// Chooses the sketch's main .ino file, or returns null if that is ambiguous. `tabs` are all the
// .ino files, `programs` are those that define setup() or main(), and `given` is the file that the
// user named, if any.
static const char *choose_main_tab(const string_list_t *tabs, const string_list_t *programs,
                                   const char *given, const char *named_like_folder) {
    if (given != NULL && string_list_has(programs, given)) {
        return given;
    }
    if (string_list_has(tabs, named_like_folder)) {
        return named_like_folder;
    }
    if (programs->count == 1) {
        return programs->items[0];
    }
    return tabs->count == 1 ? tabs->items[0] : given;
}

// The Arduino IDE requires a sketch's folder to have the same name as its main file, but we do not.
// If the names differ, the folder's other files still belong to the sketch, unless one of them is a
// second program.
bool sketch_files_find(sketch_files_t *sketch, const char *path, problem_t *problem) {
    const bool is_whole_folder = is_folder(path);
    *sketch = (sketch_files_t){.folder = absolute_path(is_whole_folder ? path : folder_of(path))};
    if (sketch->folder == NULL || absolute_path(path) == NULL) {
        return problem_set(problem, "%s: cannot be read: %s", path, strerror(errno));
    }
    if (ends_with(path, ".cpp") && is_plain_file(path)) {
        list_add(&sketch->tabs, formatted("%s/%s", sketch->folder, name_of(path)));
        return true;
    }
    if (!is_whole_folder && !(ends_with(path, ".ino") && is_plain_file(path))) {
        return problem_set(
            problem, "%s: this is not a sketch; name an .ino file, or the folder that contains it",
            path);
    }
    const string_list_t tabs = list_tabs(sketch->folder);
    const string_list_t programs = programs_among(&tabs);
    const char *named_like_folder = formatted("%s/%s.ino", sketch->folder, name_of(sketch->folder));
    const char *given = is_whole_folder ? NULL : formatted("%s/%s", sketch->folder, name_of(path));
    const char *main_tab = choose_main_tab(&tabs, &programs, given, named_like_folder);
    if (main_tab == NULL) {
        return problem_set(problem, "%s: %s", path,
                           tabs.count == 0 ? "this folder has no .ino file, so it is not a sketch"
                                           : "this folder has several .ino files; name the "
                                             "sketch's main file instead of the folder");
    }
    list_add(&sketch->tabs, main_tab);
    string_list_t sources = {0};
    add_sources(&sources, sketch->folder, false);
    if (strcmp(main_tab, named_like_folder) != 0 &&
        programs.count + programs_among(&sources).count > 1) {
        return true;
    }
    for (size_t i = 0; i < tabs.count; i++) {
        if (strcmp(tabs.items[i], main_tab) != 0) {
            list_add(&sketch->tabs, tabs.items[i]);
        }
    }
    sketch->sources = sources;
    add_sources(&sketch->sources, formatted("%s/src", sketch->folder), true);
    return true;
}

static const char *escaped_for_c(const char *path) {
    char *escaped = allocate_permanent(2 * strlen(path) + 1);
    for (char *out = escaped; *path != '\0'; path++) {
        if (strchr("\"\\\n", *path) != NULL) {
            *out++ = '\\';
        }
        *out++ = *path == '\n' ? 'n' : *path;
    }
    return escaped;
}

const char *sketch_files_join(const sketch_files_t *sketch, problem_t *problem) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    const char *joined = "#include <Arduino.h>\n";
    for (size_t i = 0; i < sketch->tabs.count; i++) {
        const char *path = sketch->tabs.items[i];
        const char *text = read_text(path);
        if (text == NULL) {
            problem_set(problem, "%s: cannot be read: %s", path, strerror(errno));
            return NULL;
        }
        text += starts_with(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
        joined = formatted("%s#line 1 \"%s\"\n%s\n\n", joined, escaped_for_c(path), text);
    }
    return joined;
}
