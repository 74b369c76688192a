#include "frontends/session/output.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *volatile unfinished; // for the signal handler

static const output_t *current;

static const options_t *guarded_options;
static const trace_t *guarded_trace;

void output_guard_inputs(const options_t *options, const trace_t *trace) {
    guarded_options = options;
    guarded_trace = trace;
}

static bool is_same(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

// Only what is read counts: a Saleae export's channels, and a QMK keyboard's sources.
static bool is_read_from_folder(const char *folder, const struct stat *file) {
    static const char *const READ[] = {"*.bin", "*.[ch]", "*.mk", "info.json", "keyboard.json"};
    DIR *entries = opendir(folder);
    bool found = false;
    for (const struct dirent *entry; entries != NULL && (entry = readdir(entries)) != NULL;) {
        struct stat status;
        for (size_t i = 0; i < sizeof READ / sizeof READ[0]; i++) {
            found = found || (fnmatch(READ[i], entry->d_name, 0) == 0 &&
                              fstatat(dirfd(entries), entry->d_name, &status, 0) == 0 &&
                              is_same(&status, file));
        }
    }
    if (entries != NULL) {
        closedir(entries);
    }
    return found;
}

static bool is_read_as(const char *input, const struct stat *file) {
    struct stat status;
    return (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(input, &status)) == 0 &&
           (S_ISDIR(status.st_mode) ? is_read_from_folder(input, file) : is_same(&status, file));
}

// A QMK keyboard inherits from the folders above its own.
static bool is_read_for_board(const char *board, const struct stat *file) {
    char path[PATH_MAX];
    if (realpath(board, path) == NULL) {
        return false;
    }
    bool found = is_read_as(path, file);
    while (!found && strstr(path, "/keyboards/") != NULL) {
        *strrchr(path, '/') = '\0';
        found = is_read_from_folder(path, file);
    }
    return found;
}

static bool is_named_by_trace(const trace_t *trace, const struct stat *file) {
    const trace_info_t *info = trace_info(trace);
    bool found = false;
    for (size_t i = 0; i < info->declaration_count; i++) {
        found = found || (info->declarations[i].is_board &&
                          is_read_for_board(info->declarations[i].text, file));
    }
    for (uint32_t clip = 0; trace_clip_path(trace, clip) != NULL; clip++) {
        found = found || is_read_as(trace_clip_path(trace, clip), file);
    }
    return found;
}

static bool is_input(const char *path) {
    const options_t *options = guarded_options;
    struct stat file;
    if (options == NULL ||
        (strcmp(path, "-") == 0 ? fstat(STDOUT_FILENO, &file) : stat(path, &file)) != 0 ||
        !S_ISREG(file.st_mode)) {
        return false;
    }
    bool found = options->board.name != NULL && is_read_for_board(options->board.name, &file);
    for (size_t i = 0; i < options->operands.count; i++) {
        found = found || is_read_as(options->operands.items[i], &file);
    }
    for (char **word = options->program; word != NULL && *word != NULL; word++) {
        found = found || is_read_as(*word, &file);
    }
    return found || (guarded_trace != NULL && is_named_by_trace(guarded_trace, &file));
}

static bool refuse_input(output_t *output, problem_t *problem) {
    problem_set(problem, "%s: is an input of this command, and is kept; name another file to write",
                strcmp(output->path, "-") == 0 ? "standard output" : output->path);
    output_abandon(output);
    return false;
}

// Unlike realpath, this also follows a link to a file that is yet to be made.
static char *follow_links(const char *path) {
    enum { MAX_LINKS = 40 };
    char name[2 * PATH_MAX];
    char link[PATH_MAX];
    snprintf(name, sizeof name, "%s", path);
    for (int links = 0; links < MAX_LINKS; links++) {
        const ssize_t length = readlink(name, link, sizeof link);
        if (length <= 0) {
            return strdup(name);
        }
        char *slash = strrchr(name, '/');
        char *start = link[0] == '/' || slash == NULL ? name : slash + 1;
        snprintf(start, sizeof name - (size_t)(start - name), "%.*s", (int)length, link);
    }
    errno = ELOOP;
    return NULL;
}

static void copy_permissions(const char *old_file, int descriptor) {
    struct stat old;
    if (stat(old_file, &old) == 0) {
        // Where the old group cannot be kept, its rights must not pass to another.
        const bool owned = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                           fchown(descriptor, (uid_t)-1, old.st_gid) == 0;
        fchmod(descriptor, old.st_mode & (owned ? 0777 : 0707));
    } else {
        const mode_t mask = umask(0);
        umask(mask);
        fchmod(descriptor, 0666 & ~mask);
    }
}

static void remove_and_die(int signal_number) {
    if (unfinished != NULL) {
        unlink(unfinished);
    }
    raise(signal_number);
}

static FILE *open_temporary(output_t *output) {
    if ((output->target = follow_links(output->path)) == NULL ||
        (access(output->target, W_OK) != 0 && errno != ENOENT)) {
        return NULL;
    }
    const size_t size = strlen(output->target) + sizeof ".XXXXXX";
    if ((output->temporary = malloc(size)) == NULL) {
        return NULL;
    }
    snprintf(output->temporary, size, "%s.XXXXXX", output->target);
    const int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) {
        return NULL;
    }
    unfinished = output->temporary;
    const struct sigaction action = {.sa_handler = remove_and_die, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
    sigaction(SIGPIPE, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
    copy_permissions(output->target, descriptor);
    return fdopen(descriptor, "wb");
}

static bool fail(output_t *output, problem_t *problem) {
    problem_set(problem, "%s: cannot be written: %s", output->path, strerror(errno));
    output_abandon(output);
    return false;
}

bool output_is_replaced(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

bool output_open(output_t *output, const char *path, problem_t *problem) {
    *output = (output_t){.path = path};
    if (is_input(path)) {
        return refuse_input(output, problem);
    }
    output->file = output_is_replaced(path) ? open_temporary(output)
                   : strcmp(path, "-") == 0 ? stdout
                                            : fopen(path, "wb");
    current = output;
    return output->file != NULL || fail(output, problem);
}

bool output_check(problem_t *problem) {
    if (current != NULL && ferror(current->file)) {
        return problem_set(problem, "%s: cannot be written: %s", current->path, strerror(errno));
    }
    return !ferror(stdout) ||
           problem_set(problem, "is31sim: cannot write to standard output: %s", strerror(errno));
}

bool output_commit(output_t *output, problem_t *problem) {
    if (is_input(output->path)) { // a trace may name a sound on its last line
        return refuse_input(output, problem);
    }
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->temporary != NULL && rename(output->temporary, output->target) != 0)) {
        return fail(output, problem);
    }
    unfinished = NULL;
    output_abandon(output);
    return true;
}

void output_abandon(output_t *output) {
    if (output->file != NULL && output->file != stdout) {
        fclose(output->file);
    }
    if (unfinished != NULL && unfinished == output->temporary) {
        unlink(unfinished);
        unfinished = NULL;
    }
    current = current == output ? NULL : current;
    free(output->target);
    free(output->temporary);
    *output = (output_t){0};
}
