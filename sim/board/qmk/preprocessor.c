#include "sim/board/qmk/preprocessor.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/board/parts.h"
#include "sim/board/qmk/expression.h"

enum { MAX_INCLUDE_DEPTH = 16 };

typedef struct {
    preprocessor_t *preprocessor;
    FILE *out;
    problem_t *problem;
    unsigned depth;
} job_t;

static bool put_file(job_t *job, const char *path);

static bool include(job_t *job, const char *from, const char *rest) {
    if (!take_symbol(&rest, "\"") || job->depth == MAX_INCLUDE_DEPTH) {
        return true;
    }
    char name[4 * WORD_SIZE];
    char folder[PATH_MAX];
    char path[PATH_MAX];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(rest, "\""), rest);
    snprintf(folder, sizeof folder, "%.*s", (int)(strrchr(from, '/') - from), from);
    if (!folder_has(folder, name, path) && !folders_find(job->preprocessor->folders, name, path)) {
        return true;
    }
    job->depth++;
    const bool valid = put_file(job, path);
    job->depth--;
    return valid;
}

static bool condition_holds(const macros_t *macros, const char *directive, const char *rest) {
    char name[WORD_SIZE];
    if (strcmp(directive, "ifdef") == 0 || strcmp(directive, "ifndef") == 0) {
        take_word(&rest, name);
        return (macro_text(macros, name) != NULL) == (directive[2] == 'd');
    }
    const bool has_test = strcmp(directive, "if") == 0 || strcmp(directive, "elif") == 0;
    return !has_test || condition_is_true(macros, rest);
}

static bool changes_macros(const char *directive) {
    return strcmp(directive, "define") == 0 || strcmp(directive, "undef") == 0 ||
           strcmp(directive, "include") == 0;
}

static bool obey(job_t *job, const char *path, const char *directive, const char *rest) {
    char name[WORD_SIZE];
    if (directive[0] == 'd') {
        macro_define_from(job->preprocessor->macros, rest);
    } else if (directive[0] == 'u' && take_word(&rest, name)) {
        macro_define(job->preprocessor->macros, name, NULL);
    }
    return directive[0] != 'i' || include(job, path, rest);
}

// Directives and skipped lines are blanked. The rest is expanded only when the macros are about to
// change, as the arguments of one may span lines and conditionals.
static bool put_text(job_t *job, const char *path, char *text) {
    macros_t *macros = job->preprocessor->macros;
    conditionals_t open = {0};
    const char *pending = text;
    bool valid = true;
    blank_comments(text);
    while (valid && *text != '\0') {
        const size_t length = strcspn(text, "\n");
        const char ending = text[length];
        const char *rest = text;
        char directive[WORD_SIZE];
        text[length] = '\0';
        const bool is_directive = take_symbol(&rest, "#");
        if (is_directive && take_word(&rest, directive) &&
            !conditional_obey(&open, directive, condition_holds(macros, directive, rest)) &&
            open.skipping == 0 && changes_macros(directive)) {
            text[0] = '\0';
            macros_expand(macros, pending, job->out);
            pending = text;
            valid = obey(job, path, directive, rest);
        }
        if (is_directive || open.skipping != 0) {
            memset(text, ' ', length);
        }
        text[length] = ending;
        text += length + (ending != '\0');
    }
    macros_expand(macros, pending, job->out);
    return valid;
}

// A keyboard's own copy of a driver would turn the channels' names into that driver's numbers.
static bool put_file(job_t *job, const char *path) {
    char driver[WORD_SIZE];
    if (is_driver_file(path, driver)) {
        return true;
    }
    preprocessor_t *preprocessor = job->preprocessor;
    struct stat status = {0};
    stat(path, &status);
    for (size_t i = 0; i < preprocessor->file_count; i++) {
        if (preprocessor->files[i].device == status.st_dev &&
            preprocessor->files[i].inode == status.st_ino) {
            return true;
        }
    }
    if (preprocessor->file_count == MAX_FILES) {
        return problem_set(job->problem, "it has more than %d source files", MAX_FILES);
    }
    preprocessor->files[preprocessor->file_count].device = status.st_dev;
    preprocessor->files[preprocessor->file_count++].inode = status.st_ino;
    char *text = read_text_file(path, job->problem);
    const bool valid = text != NULL && put_text(job, path, text);
    free(text);
    return valid;
}

char *preprocess_file(preprocessor_t *preprocessor, const char *path, problem_t *problem) {
    char *text = NULL;
    size_t size = 0;
    job_t job = {preprocessor, open_memstream(&text, &size), problem, 0};
    const bool read = job.out == NULL || put_file(&job, path);
    const bool complete =
        job.out != NULL && fclose(job.out) == 0 && text != NULL && !preprocessor->macros->exhausted;
    if (read && complete) {
        return text;
    }
    if (read) {
        problem_set(problem, "%s: its macros expand to more than there is room for", path);
    }
    free(text);
    return NULL;
}
