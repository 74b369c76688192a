#include "frontends/sdk/shims/sketch/handover.h"

#include <errno.h>
#include <inttypes.h>
#include <is31sim_companions.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/common/command/messages.h"
#include "frontends/common/command/output.h"
#include "model/arithmetic.h"

extern char **environ;

static char trace_path[PATH_MAX];
static is31sim_companion *recorder;

typedef struct {
    size_t count;
    // The arguments. run_is31sim fills in the first with the program's name.
    const char *words[8 * MAX_REPEATS];
} arguments_t;

static void add_option(arguments_t *line, const char *name, const char *value) {
    if (value != NULL) {
        line->words[line->count++] = name;
        line->words[line->count++] = value;
    }
}

// Runs the is31sim command. Its standard output is written to `path`, or discarded if `path` is
// null.
static bool run_is31sim(arguments_t *line, const char *path, problem_t *problem) {
    const char *program = getenv("IS31SIM_PROGRAM");
    line->words[0] = program != NULL ? program : "is31sim";
    output_t output;
    if (!output_open(&output, path != NULL ? path : "/dev/null", problem)) {
        return false;
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(output.file), STDOUT_FILENO);
    pid_t child;
    int status;
    const int error =
        posix_spawnp(&child, line->words[0], &actions, NULL, (char *const *)line->words, environ);
    posix_spawn_file_actions_destroy(&actions);
    bool has_run = false;
    if (error != 0) {
        problem_set(problem, "is31sim: --report and -o need the is31sim command, which could not "
                             "be started; put it on the PATH, or set IS31SIM_PROGRAM to its path");
    } else if (waitpid(child, &status, 0) != child || !WIFEXITED(status) ||
               WEXITSTATUS(status) > STATUS_FAILED) {
        problem_set(problem, "is31sim: the file for --report or -o was not written, because the "
                             "is31sim command that makes it failed");
    } else {
        has_run = output_commit(&output, problem);
    }
    output_abandon(&output);
    return has_run;
}

static void remove_trace(void) {
    unlink(trace_path);
}

static bool fail_to_record(problem_t *problem) {
    return problem_set(problem,
                       "is31sim: cannot write a temporary file: %s; set TMPDIR to another folder",
                       strerror(errno));
}

// This checks at the start that the is31sim command can be run, so that a long run does not fail at
// its very end.
bool handover_begin(is31sim_board *board, const harness_options_t *options, problem_t *problem) {
    if (options->report == NULL && options->snapshot.difference_png == NULL) {
        return true;
    }
    if (!run_is31sim(&(arguments_t){2, {NULL, "--version"}}, NULL, problem)) {
        return false;
    }
    const char *folder = getenv("TMPDIR");
    snprintf(trace_path, sizeof trace_path, "%s/is31sim-XXXXXX", folder != NULL ? folder : "/tmp");
    const int file = mkstemp(trace_path);
    if (file < 0) {
        return fail_to_record(problem);
    }
    close(file);
    atexit(remove_trace);
    return is31sim_record(board, trace_path, &recorder) == IS31SIM_OK || fail_to_record(problem);
}

bool handover_end(const is31sim_board *board, const harness_options_t *options, uint64_t limit_ns,
                  problem_t *problem) {
    if (recorder == NULL) {
        return true;
    }
    if (is31sim_finish(recorder) != IS31SIM_OK) {
        return fail_to_record(problem);
    }
    arguments_t line = {4, {NULL, "check", "--json", trace_path}};
    const char *name;
    for (size_t i = 0; (name = is31sim_board_option(board, i)) != NULL; i += 2) {
        add_option(&line, name, is31sim_board_option(board, i + 1));
    }
    for (size_t i = 0; i < options->rules.disabled.count; i++) {
        add_option(&line, "--disable", options->rules.disabled.items[i]);
    }
    for (size_t i = 0; i < options->rules.denied.count; i++) {
        add_option(&line, "--deny", options->rules.denied.items[i]);
    }
    char limit[32];
    if (options->snapshot.path != NULL && !options->snapshot.update) {
        snprintf(limit, sizeof limit, "%" PRIu64 "ns", min_u64(limit_ns, is31sim_now(board)));
        add_option(&line, "--at", limit);
        add_option(&line, "--snapshot", options->snapshot.path);
        add_option(&line, "--tolerance", options->snapshot.tolerances);
        add_option(&line, "-o", options->snapshot.difference_png);
    }
    return run_is31sim(&line, options->report, problem);
}
