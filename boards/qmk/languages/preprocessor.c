#include "boards/qmk/languages/preprocessor.h"

#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "base/text_file.h"
#include "boards/qmk/languages/conditionals.h"
#include "boards/qmk/languages/expression.h"

// The total amount of source text is limited, because a file without an include guard is read again
// each time that it is included. Each file also counts as BYTES_TO_OPEN extra bytes, so that empty
// files cannot be included endlessly.
enum { MAX_BYTES_READ = 32 << 20, BYTES_TO_OPEN = 4096 };

// The state of one call of preprocess_file, which this file calls a job.
typedef struct {
    preprocessor_t *preprocessor;
    growing_text_t out;
    problem_t *problem;
} job_t;

// The state of one source file while it is being read.
typedef struct {
    const char *path;
    known_file_t *known;
    conditionals_t open;
    unsigned line, outermost_if_line;
} c_file_state_t;

static bool put_file(job_t *job, const char *path);

// Reads the "NAME" or <NAME> at the start of the text, and looks for that file among the keyboard's
// own files.
static bool find_included(const job_t *job, const c_file_state_t *source, const char *text,
                          char path[PATH_MAX]) {
    const bool is_quoted = take_symbol(&text, "\"");
    if (!is_quoted && !take_symbol(&text, "<")) {
        return false;
    }
    char name[LIST_ITEM_SIZE];
    char folder[PATH_MAX];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, "\">"), text);
    snprintf(folder, sizeof folder, "%.*s", (int)(strrchr(source->path, '/') - source->path),
             source->path);
    return (is_quoted && folder_has(folder, name, path)) ||
           folders_find(job->preprocessor->folders, name, path);
}

// Processes an #include. A file that is not among the keyboard's own files is assumed to be QMK's,
// and is skipped.
static bool include(job_t *job, const c_file_state_t *source, const char *rest) {
    take_symbol(&rest, "");
    char *expanded =
        is_identifier_character(*rest) ? macros_expanded(job->preprocessor->macros, rest) : NULL;
    char path[PATH_MAX];
    const bool found = find_included(job, source, expanded != NULL ? expanded : rest, path);
    free(expanded);
    return !found || put_file(job, path);
}

// Overwrites each __has_include(...) in a condition with 1 or 0.
static void answer_has_include(const job_t *job, const c_file_state_t *source, char *condition) {
    static const char NAME[] = "__has_include";
    for (char *at = strstr(condition, NAME); at != NULL; at = strstr(at + 1, NAME)) {
        const char *argument = at + strlen(NAME);
        const char *end = take_symbol(&argument, "(") ? strchr(argument, ')') : NULL;
        if (end != NULL) {
            char path[PATH_MAX];
            const bool found = find_included(job, source, argument, path);
            memset(at, ' ', (size_t)(end + 1 - at));
            *at = found ? '1' : '0';
        }
    }
}

typedef enum { TEST_NONE, TEST_EXPRESSION, TEST_DEFINED, TEST_UNDEFINED } test_t;

static const struct conditional {
    const char *name;
    conditional_branch_t branch;
    test_t test;
} CONDITIONALS[] = {
    {"if", BRANCH_FIRST, TEST_EXPRESSION},    {"elif", BRANCH_NEXT, TEST_EXPRESSION},
    {"ifdef", BRANCH_FIRST, TEST_DEFINED},    {"elifdef", BRANCH_NEXT, TEST_DEFINED},
    {"ifndef", BRANCH_FIRST, TEST_UNDEFINED}, {"elifndef", BRANCH_NEXT, TEST_UNDEFINED},
    {"else", BRANCH_NEXT, TEST_NONE},         {"endif", BRANCH_END, TEST_NONE}};

static const struct conditional *find_conditional(const char *directive) {
    for (size_t i = 0; i < COUNT_OF(CONDITIONALS); i++) {
        if (strcmp(directive, CONDITIONALS[i].name) == 0) {
            return &CONDITIONALS[i];
        }
    }
    return NULL;
}

static bool test_holds(job_t *job, const c_file_state_t *source, test_t test, char *text) {
    macros_t *macros = job->preprocessor->macros;
    bool holds = true;
    problem_t mistake;
    if (test == TEST_DEFINED || test == TEST_UNDEFINED) {
        char name[WORD_SIZE];
        const char *rest = text;
        take_word(&rest, name);
        holds = (macro_text(macros, name) != NULL) == (test == TEST_DEFINED);
    } else if (test == TEST_EXPRESSION) {
        answer_has_include(job, source, text);
        if (!evaluate_condition(macros, text, &holds, &mistake)) {
            holds = issues_assume_condition(job->preprocessor->issues, source->path, source->line,
                                            mistake.message);
        }
    }
    return holds;
}

static void apply_conditional(job_t *job, c_file_state_t *source,
                              const struct conditional *conditional, char *rest) {
    const bool holds = conditionals_may_choose(&source->open, conditional->branch) &&
                       test_holds(job, source, conditional->test, rest);
    source->outermost_if_line = source->open.depth == 0 ? source->line : source->outermost_if_line;
    const char *mistake = conditionals_enter(&source->open, conditional->branch, holds);
    if (mistake != NULL) {
        issues_note_mistake(job->preprocessor->issues, "%s:%u:1: %s", source->path, source->line,
                            mistake);
    }
}

static bool apply_other_directive(job_t *job, c_file_state_t *source, const char *directive,
                                  const char *rest) {
    char name[WORD_SIZE];
    if (strcmp(directive, "define") == 0) {
        macro_define_from(job->preprocessor->macros, rest);
    } else if (strcmp(directive, "undef") == 0 && take_word(&rest, name)) {
        macro_define(job->preprocessor->macros, name, NULL);
    } else if (strcmp(directive, "pragma") == 0 && take_symbol(&rest, "once")) {
        source->known->is_read_once = true;
    }
    return strcmp(directive, "include") != 0 || include(job, source, rest);
}

// Preprocesses one file's text, and appends the result to the job's output. Directives and skipped
// lines are overwritten with spaces. The other lines are not expanded one by one, because a macro's
// arguments may span several lines and conditionals. Instead they are collected until a directive
// that could change the macros.
//
// `original` is the same text before its comments were blanked, and is used to count lines.
static bool put_text(job_t *job, c_file_state_t *source, char *text, const char *original) {
    macros_t *macros = job->preprocessor->macros;
    const char *pending = text;
    bool valid = true;
    while (valid && *text != '\0') {
        const size_t length = strcspn(text, "\n");
        const char ending = text[length];
        text[length] = '\0';
        const char *rest = text;
        char directive[WORD_SIZE];
        const bool is_directive = take_symbol(&rest, "#");
        if (is_directive && take_word(&rest, directive)) {
            const struct conditional *conditional = find_conditional(directive);
            if (conditional != NULL) {
                apply_conditional(job, source, conditional, text + (rest - text));
            } else if (!conditionals_skip(&source->open)) {
                text[0] = '\0';
                macros_expand(macros, pending, &job->out);
                pending = text;
                valid = apply_other_directive(job, source, directive, rest);
            }
        }
        if (is_directive || conditionals_skip(&source->open)) {
            memset(text, ' ', length);
        }
        text[length] = ending;
        for (const char *next = text + length + (ending != '\0'); text < next; text++) {
            source->line += *original++ == '\n';
        }
    }
    macros_expand(macros, pending, &job->out);
    if (source->open.depth > 0) {
        issues_note_mistake(job->preprocessor->issues, "%s:%u:1: this conditional has no #endif",
                            source->path, source->outermost_if_line);
    }
    return valid;
}

// Finds a file's record, or adds one. Returns null if there is no room for another record.
static known_file_t *find_or_add_file(preprocessor_t *preprocessor, const char *path) {
    const file_status_t status = file_status(path);
    known_file_t *file = preprocessor->files;
    for (; file < preprocessor->files + preprocessor->file_count; file++) {
        if (is_same_file(file->status, status)) {
            return file;
        }
    }
    if (preprocessor->file_count == MAX_FILES) {
        return NULL;
    }
    preprocessor->file_count++;
    *file = (known_file_t){.status = status};
    return file;
}

// Returns whether an included file should be read. A .h or .c file that an earlier call of
// preprocess_file read is not read again, because its macros are still defined. Any other kind of
// file, such as a list of table entries, is read each time that it is included.
static bool should_read(const preprocessor_t *preprocessor, const known_file_t *file,
                        const char *path) {
    const char *ending = strrchr(path, '.');
    const bool is_c = ending != NULL && (strcmp(ending, ".h") == 0 || strcmp(ending, ".c") == 0);
    const bool was_in_earlier_job = file->last_job != 0 && file->last_job < preprocessor->job_count;
    return !file->is_read_once && !file->is_being_read && !(is_c && was_in_earlier_job);
}

static bool put_known_file(job_t *job, known_file_t *known, const char *path) {
    char *original = read_text_file(path, job->problem);
    if (original == NULL) {
        return false;
    }
    job->preprocessor->bytes_read += strlen(original) + BYTES_TO_OPEN;
    char *text = job->preprocessor->bytes_read <= MAX_BYTES_READ ? strdup(original) : NULL;
    bool valid = false;
    if (text == NULL) {
        problem_set(
            job->problem,
            "%s: the keyboard's sources and included files add up to more than the limit of %d MiB",
            path, MAX_BYTES_READ >> 20);
    } else {
        blank_comments(text);
        known->last_job = job->preprocessor->job_count;
        known->is_being_read = true;
        valid = put_text(job, &(c_file_state_t){.path = path, .known = known, .line = 1}, text,
                         original);
        known->is_being_read = false;
    }
    free(text);
    free(original);
    return valid;
}

// Preprocesses one file. A keyboard's own copy of an LED driver is skipped, because its macros
// would replace names such as SW1_CS1 by numbers, and we need the names.
static bool put_file(job_t *job, const char *path) {
    char driver[WORD_SIZE];
    if (is_driver_file(path, driver)) {
        return true;
    }
    known_file_t *known = find_or_add_file(job->preprocessor, path);
    if (known == NULL) {
        return problem_set(job->problem, "the keyboard has more than %d source files", MAX_FILES);
    }
    return !should_read(job->preprocessor, known, path) || put_known_file(job, known, path);
}

char *preprocess_file(preprocessor_t *preprocessor, const char *path, problem_t *problem) {
    preprocessor->job_count++;
    job_t job = {.preprocessor = preprocessor, .problem = problem};
    const bool read = put_file(&job, path);
    char *text = growing_text_finish(&job.out);
    if (read && text != NULL && !preprocessor->macros->exhausted) {
        return text;
    }
    if (read) {
        problem_set(problem, "%s: the macros in this file expand to too much text", path);
    }
    free(text);
    return NULL;
}
