#include "frontends/firmware/sketch/build.h"

#include <errno.h>
#include <string.h>

#include "base/arrays.h"
#include "frontends/firmware/sketch/cache.h"
#include "frontends/firmware/sketch/host_names.h"
#include "frontends/firmware/sketch/prototypes.h"

// One source file and its object file. `is_tabs` marks the sketch's joined .ino files, which are
// preprocessed in a separate step so that we can insert prototypes.
typedef struct {
    const char *source, *object;
    bool is_tabs;
} translation_unit_t;

static const char *path_beside_object(const translation_unit_t *unit, const char *extension) {
    return formatted("%s.%s", unit->object, extension);
}

static const char *log_path(const build_t *build) {
    return formatted("%s/log", build->folder);
}

static const char *last_output(const build_t *build) {
    const char *output = read_text(log_path(build));
    return output != NULL ? output : "";
}

// Prints the compiler's or linker's output. Returns true if the tool succeeded, and otherwise sets
// `problem`.
static bool report_tool_result(const build_t *build, tool_result_t result, problem_t *problem) {
    if (result == TOOL_NOT_STARTED) {
        return false;
    }
    fputs(last_output(build), stderr);
    const char *header = missing_header_in(last_output(build));
    if (header != NULL) {
        return problem_set(problem,
                           "is31sim: the header %s was not found in the shim's %s core or in any "
                           "library; if it belongs to a "
                           "library, pass that library's folder with --library",
                           header, build->toolchain.core);
    }
    const bool is_uno = strcmp(build->toolchain.core, "uno") == 0;
    return result == TOOL_SUCCEEDED ||
           problem_set(
               problem, "is31sim: %s does not build on the shim's %s core%s",
               name_of(build->sketch.tabs.items[0]), build->toolchain.core,
               is_uno
                   ? "; see the errors above. If the sketch is for an ESP32 or RP2040, add --core "
                     "esp32 or --core rp2040"
                   : "; see the errors above. The shim provides only part of the real core's API");
}

// Runs the compiler. A function that lacks a return statement works on an AVR, but crashes in
// optimised host code. So if the compiler warns of one, we compile the file again with the first
// set of LENIENT flags that it accepts.
static tool_result_t run_compiler(const build_t *build, const string_list_t *command,
                                  problem_t *problem) {
    static const char *const LENIENT[] = {"-fno-strict-return", "-O0 -fno-unreachable-traps",
                                          "-O0"};
    tool_result_t result = run_tool(command, log_path(build), problem);
    if (result != TOOL_SUCCEEDED || strstr(last_output(build), "[-Wreturn-type]") == NULL) {
        return result;
    }
    result = TOOL_FAILED;
    for (size_t i = 0; result == TOOL_FAILED && i < COUNT_OF(LENIENT); i++) {
        string_list_t lenient = {0};
        list_add_all(&lenient, command);
        list_add_pieces(&lenient, LENIENT[i], " ");
        result = run_tool(&lenient, log_path(build), problem);
    }
    return result;
}

static void add_output_and_input(string_list_t *command, const char *output, const char *input) {
    list_add(command, "-o");
    list_add(command, output);
    list_add(command, input);
}

static string_list_t compile_command(const build_t *build, const translation_unit_t *unit,
                                     const string_list_t *libraries) {
    string_list_t folders = {0};
    list_add(&folders, build->sketch.folder);
    list_add_all(&folders, &build->toolchain.shim_folders);
    for (size_t i = 0; i < libraries->count; i++) {
        library_add_include_folders(&folders, libraries->items[i]);
    }
    string_list_t command = {0};
    list_add_all(&command, ends_with(unit->source, ".c") ? &build->toolchain.compile_c
                                                         : &build->toolchain.compile_cpp);
    for (size_t i = 0; i < folders.count; i++) {
        list_add(&command, formatted("-I%s", folders.items[i]));
    }
    list_add_pieces(&command, unit->is_tabs ? "-E -MD -MT object -MF" : "-c -MD -MT object -MF",
                    " ");
    list_add(&command, path_beside_object(unit, "d"));
    add_output_and_input(&command,
                         unit->is_tabs ? path_beside_object(unit, "plain.ii") : unit->object,
                         unit->source);
    return command;
}

// Adds the library that provides `header` to `used`. Returns false if there is none, or if it is in
// `used` already.
static bool use_library_for(const build_t *build, const char *header, string_list_t *used) {
    const char *library = library_with_header(&build->libraries, header);
    if (library == NULL || string_list_has(used, library)) {
        return false;
    }
    list_add(used, library);
    return true;
}

static bool reuse_unit(build_t *build, const translation_unit_t *unit,
                       const build_record_t *record) {
    string_list_t used = {0};
    list_add_all(&used, &build->used_libraries);
    for (size_t i = 0; i < record->library_headers.count; i++) {
        if (!use_library_for(build, record->library_headers.items[i], &used)) {
            return false;
        }
    }
    const string_list_t command = compile_command(build, unit, &used);
    if (!record_is_current(record, unit->object, &command)) {
        return false;
    }
    build->used_libraries = used;
    return true;
}

static bool compile_with_prototypes(const build_t *build, const translation_unit_t *unit,
                                    problem_t *problem) {
    const char *path = path_beside_object(unit, "ii");
    char *plain = read_text(path_beside_object(unit, "plain.ii"));
    FILE *file = plain != NULL ? fopen(path, "w") : NULL;
    if (file != NULL) {
        hide_host_names(plain);
        write_with_prototypes(file, plain);
    }
    if (file == NULL || fclose(file) != 0) {
        return problem_set(problem, "%s: cannot be written: %s", path, strerror(errno));
    }
    string_list_t command = {0};
    list_add_all(&command, &build->toolchain.compile_cpp);
    list_add(&command, "-c");
    add_output_and_input(&command, unit->object, path);
    const tool_result_t result = run_compiler(build, &command, problem);
    remove(path_beside_object(unit, "plain.ii"));
    remove(path);
    return report_tool_result(build, result, problem);
}

static bool compile_unit(build_t *build, const translation_unit_t *unit, build_record_t *record,
                         problem_t *problem) {
    *record = (build_record_t){0};
    if (!record_begin(unit->object, problem)) {
        return false;
    }
    for (;;) {
        const string_list_t command = compile_command(build, unit, &build->used_libraries);
        const tool_result_t result = run_compiler(build, &command, problem);
        const char *header = result == TOOL_FAILED ? missing_header_in(last_output(build)) : NULL;
        if (header == NULL || !use_library_for(build, header, &build->used_libraries)) {
            record->inputs = read_prerequisites(path_beside_object(unit, "d"));
            return report_tool_result(build, result, problem) &&
                   (!unit->is_tabs || compile_with_prototypes(build, unit, problem)) &&
                   record_end(record, unit->object, &command, problem);
        }
        list_add(&record->library_headers, header);
    }
}

static bool build_unit(build_t *build, const char *source, bool is_tabs, problem_t *problem) {
    const translation_unit_t unit = {source, formatted("%s.o", cache_path(build->folder, source)),
                                     is_tabs};
    // Skip a file that is already built, which happens if a library is inside the sketch's src/.
    if (string_list_has(&build->objects, unit.object)) {
        return true;
    }
    build_record_t record = record_read(unit.object);
    if (!reuse_unit(build, &unit, &record) && !compile_unit(build, &unit, &record, problem)) {
        return false;
    }
    list_add(&build->objects, unit.object);
    list_add_all(&build->inputs, &record.inputs);
    return true;
}

static bool build_units(build_t *build, const string_list_t *sources, problem_t *problem) {
    for (size_t i = 0; i < sources->count; i++) {
        if (!build_unit(build, sources->items[i], false, problem)) {
            return false;
        }
    }
    return true;
}

// Links the sketch under a temporary name and then renames it, because an earlier run may still be
// executing the old program.
static bool link_program(build_t *build, problem_t *problem) {
    build_record_t fresh = {0};
    list_add_all(&fresh.inputs, &build->objects);
    list_add_all(&fresh.inputs, &build->toolchain.shim_archives);
    list_add_all(&build->inputs, &fresh.inputs);
    const char *unfinished = formatted("%s.new", build->program);
    string_list_t command = {0};
    list_add_all(&command, &build->toolchain.link);
    list_add(&command, "-o");
    list_add(&command, unfinished);
    list_add_all(&command, &fresh.inputs);
    list_add_all(&command, &build->toolchain.link_end);
    const build_record_t record = record_read(build->program);
    if (record_is_current(&record, build->program, &command)) {
        return true;
    }
    if (!record_begin(build->program, problem) ||
        !report_tool_result(build, run_tool(&command, log_path(build), problem), problem)) {
        return false;
    }
    if (rename(unfinished, build->program) != 0) {
        return problem_set(problem, "%s: cannot be written: %s", build->program, strerror(errno));
    }
    return record_end(&fresh, build->program, &command, problem);
}

bool build_sketch(build_t *build, problem_t *problem) {
    build->folder = cache_open(build->sketch.tabs.items[0], build->toolchain.core, problem);
    const char *joined = build->folder != NULL ? sketch_files_join(&build->sketch, problem) : NULL;
    if (joined == NULL) {
        return false;
    }
    list_add_all(&build->inputs, &build->sketch.tabs);
    build->program = formatted("%s/sketch", build->folder);
    const char *tabs = formatted("%s/sketch.cpp", build->folder);
    if (!write_whole_file(tabs, joined, problem) || !build_unit(build, tabs, true, problem) ||
        !build_units(build, &build->sketch.sources, problem)) {
        return false;
    }
    // The list can grow during this loop, because one library may need another.
    for (size_t i = 0; i < build->used_libraries.count; i++) {
        string_list_t sources = {0};
        library_add_sources(&sources, build->used_libraries.items[i]);
        if (!build_units(build, &sources, problem)) {
            return false;
        }
    }
    return link_program(build, problem);
}
