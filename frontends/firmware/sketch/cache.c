#include "frontends/firmware/sketch/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/arrays.h"
#include "base/text.h"

#ifdef __APPLE__
#define CHANGE_TIME(status) ((struct timespec){(status).st_ctime, (status).st_ctimensec})
#else
#define CHANGE_TIME(status) ((status).st_ctim)
#endif

// ---- Fingerprints, which are FNV-1a hashes

static const uint64_t EMPTY_HASH = 0xCBF29CE484222325;

static uint64_t hash_string(uint64_t hash, const char *string) {
    do {
        hash = (hash ^ (unsigned char)*string) * 0x100000001B3;
    } while (*string++ != '\0');
    return hash;
}

// Hashes a file's inode, size and ctime. We use ctime because it changes with every write, even if
// the modification time is then restored.
static uint64_t hash_file_state(uint64_t hash, const char *path) {
    struct stat status;
    char state[96] = "missing";
    if (stat(path, &status) == 0) {
        snprintf(state, sizeof state, "%ju %jd %jd %ld", (uintmax_t)status.st_ino,
                 (intmax_t)status.st_size, (intmax_t)CHANGE_TIME(status).tv_sec,
                 CHANGE_TIME(status).tv_nsec);
    }
    return hash_string(hash, state);
}

// Hashes the names of the headers in a folder, because a new header there could shadow one that was
// found later in the include path.
static uint64_t hash_header_names(uint64_t hash, const char *folder) {
    string_list_t paths = list_folder(folder);
    for (size_t i = 0; i < paths.count; i++) {
        const char *dot = strrchr(name_of(paths.items[i]), '.');
        if (dot != NULL && is_any_of(text_of(dot), ".h .hh .hpp")) {
            hash = hash_string(hash, paths.items[i]);
        }
    }
    return hash;
}

static uint64_t hash_program(uint64_t hash, const char *name) {
    string_list_t folders = {0};
    list_add_pieces(&folders, strchr(name, '/') == NULL ? getenv("PATH") : NULL, ":");
    for (size_t i = 0; i < folders.count; i++) {
        const char *path = formatted("%s/%s", folders.items[i], name);
        if (is_plain_file(path)) {
            return hash_file_state(hash, path);
        }
    }
    return hash_file_state(hash, name);
}

static const char *fingerprint_of(const build_record_t *record, const char *product,
                                  const string_list_t *command) {
    static const char *const SEARCH_PATHS[] = {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"};
    uint64_t hash = hash_file_state(hash_string(EMPTY_HASH, IS31SIM_VERSION), product);
    // Hash this program too, because another version of it may generate different prototypes.
    hash = hash_file_state(hash, "/proc/self/exe");
    for (size_t i = 0; i < COUNT_OF(SEARCH_PATHS); i++) {
        const char *value = getenv(SEARCH_PATHS[i]);
        hash = hash_string(hash, value != NULL ? value : "");
    }
    for (size_t i = 0; i < command->count; i++) {
        const char *word = command->items[i];
        hash = hash_string(i == 0 ? hash_program(hash, word) : hash, word);
        hash = starts_with(word, "-I") ? hash_header_names(hash, word + strlen("-I")) : hash;
    }
    for (size_t i = 0; i < record->inputs.count; i++) {
        hash = hash_file_state(hash, record->inputs.items[i]);
    }
    // The first input is the source file. Hash the headers in its folder too, because the compiler
    // searches there first.
    if (record->inputs.count > 0) {
        hash = hash_header_names(hash, folder_of(record->inputs.items[0]));
    }
    return formatted("%016" PRIx64, hash);
}

// ---- The cache folder

const char *cache_path(const char *folder, const char *path) {
    return formatted("%s/%.64s-%016" PRIx64, folder, name_of(path), hash_string(EMPTY_HASH, path));
}

static void make_folders(const char *path) {
    for (const char *slash = path; slash != NULL;) {
        slash = strchr(slash + 1, '/');
        mkdir(slash != NULL ? formatted("%.*s", (int)(slash - path), path) : path, 0700);
    }
}

const char *cache_open(const char *main_tab, const char *core, problem_t *problem) {
    const char *base = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (base == NULL || base[0] == '\0') {
        if (home == NULL || home[0] == '\0') {
            problem_set(problem, "is31sim: there is no cache folder in which to build the sketch; "
                                 "set XDG_CACHE_HOME or HOME");
            return NULL;
        }
        base = formatted("%s/.cache", home);
    }
    const char *folder = cache_path(formatted("%s/is31sim/sketches/%s", base, core), main_tab);
    make_folders(folder);
    const int lock = open(formatted("%s/lock", folder), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const char *absolute =
        lock >= 0 && fcntl(lock, F_SETLKW, &whole_file) == 0 ? absolute_path(folder) : NULL;
    if (absolute == NULL) {
        problem_set(
            problem,
            "is31sim: cannot build the sketch in %s: %s; set XDG_CACHE_HOME to another folder",
            folder, strerror(errno));
    }
    return absolute;
}

// ---- Build records. Each object file and program has a .record file that lists its inputs.
//
// The last line of a record is its fingerprint, a hash of the command and the inputs. A truncated
// record therefore has none, and counts as out of date.

static const char *record_path(const char *product) {
    return formatted("%s.record", product);
}

build_record_t record_read(const char *product) {
    build_record_t record = {0};
    string_list_t lines = {0};
    list_add_pieces(&lines, read_text(record_path(product)), "\n");
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        if (starts_with(line, "header ")) {
            list_add(&record.library_headers, line + strlen("header "));
        } else if (starts_with(line, "input ")) {
            list_add(&record.inputs, line + strlen("input "));
        } else if (starts_with(line, "fingerprint ")) {
            record.fingerprint = line + strlen("fingerprint ");
        }
    }
    return record;
}

bool record_is_current(const build_record_t *record, const char *product,
                       const string_list_t *command) {
    return record->fingerprint != NULL &&
           strcmp(record->fingerprint, fingerprint_of(record, product, command)) == 0;
}

// Writes an empty record file. Its timestamp marks the start of the build step, so that record_end
// can tell whether an input was changed during the step.
bool record_begin(const char *product, problem_t *problem) {
    remove(record_path(product));
    return write_whole_file(record_path(product), "", problem);
}

static bool is_missing_or_newer(const char *path, struct timespec start) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return true;
    }
    const struct timespec change = CHANGE_TIME(status);
    return change.tv_sec != start.tv_sec ? change.tv_sec > start.tv_sec
                                         : change.tv_nsec > start.tv_nsec;
}

bool record_end(const build_record_t *record, const char *product, const string_list_t *command,
                problem_t *problem) {
    const char *path = record_path(product);
    const char *fingerprint = fingerprint_of(record, product, command);
    struct stat start;
    bool inputs_unchanged = stat(path, &start) == 0 && record->inputs.count > 0;
    for (size_t i = 0; inputs_unchanged && i < record->inputs.count; i++) {
        inputs_unchanged = !is_missing_or_newer(record->inputs.items[i], CHANGE_TIME(start));
    }
    if (!inputs_unchanged) {
        return true;
    }
    FILE *file = fopen(path, "w");
    if (file != NULL) {
        for (size_t i = 0; i < record->library_headers.count; i++) {
            fprintf(file, "header %s\n", record->library_headers.items[i]);
        }
        for (size_t i = 0; i < record->inputs.count; i++) {
            fprintf(file, "input %s\n", record->inputs.items[i]);
        }
        fprintf(file, "fingerprint %s\n", fingerprint);
    }
    return (file != NULL && fclose(file) == 0) ||
           problem_set(problem, "%s: cannot be written: %s", path, strerror(errno));
}

// In a make rule, a space or # in a file name is escaped with a backslash, and a $ is doubled.
string_list_t read_prerequisites(const char *path) {
    string_list_t names = {0};
    char *rule = read_text(path);
    char *colon = rule != NULL ? strchr(rule, ':') : NULL;
    if (colon == NULL) {
        return names;
    }
    char *out = rule;
    for (const char *at = colon + 1; *at != '\0'; at++) {
        if (starts_with(at, "\\ ") || starts_with(at, "\\#") || starts_with(at, "$$")) {
            *out++ = *++at;
        } else {
            *out++ = *at == ' ' || starts_with(at, "\\\n") ? '\n' : *at;
        }
    }
    *out = '\0';
    list_add_pieces(&names, rule, "\n");
    return names;
}
