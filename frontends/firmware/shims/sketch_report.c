// The JSON is the front ends' work, so the `is31sim` command is asked for it, as it is for a
// window.
#include <errno.h>
#include <is31sim_companions.h>
#include <libgen.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/firmware/shims/shim_parts.h"
#include "frontends/firmware/shims/sketch.h"

extern char **environ;

static char trace_path[PATH_MAX];
static is31sim_companion *recorder;

static void require(bool succeeded) {
    if (!succeeded) {
        is31sim_shim_refuse("--report", strerror(errno));
    }
}

// Runs is31sim with the words after the first, which it fills in. Gives what that printed.
static FILE *output_of(const char **words) {
    const char *program = getenv("IS31SIM_PROGRAM");
    words[0] = program != NULL ? program : "is31sim";
    FILE *output = tmpfile();
    require(output != NULL);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    pid_t child;
    int status;
    const int error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        is31sim_shim_refuse("--report", "it needs is31sim on the PATH, or in $IS31SIM_PROGRAM");
    }
    if (waitpid(child, &status, 0) != child || !WIFEXITED(status) ||
        WEXITSTATUS(status) > SHIM_FAILED) {
        is31sim_shim_refuse("--report", "is31sim could not make it");
    }
    rewind(output);
    return output;
}

static bool can_write(const char *path) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return access(access(path, F_OK) == 0 ? path : dirname(copy), W_OK) == 0;
}

static void remove_trace(void) {
    unlink(trace_path);
}

// What could go wrong at the end of a long run is tried now.
void is31sim_sketch_begin_report(is31sim_board *board, const sketch_options_t *options) {
    require(can_write(options->report));
    fclose(output_of((const char *[]){NULL, "--version", NULL}));
    const char *folder = getenv("TMPDIR");
    snprintf(trace_path, sizeof trace_path, "%s/is31sim-XXXXXX", folder != NULL ? folder : "/tmp");
    const int file = mkstemp(trace_path);
    require(file >= 0);
    close(file);
    atexit(remove_trace);
    require(is31sim_record(board, trace_path, &recorder) == IS31SIM_OK);
}

void is31sim_sketch_end_report(const sketch_options_t *options) {
    require(is31sim_finish(recorder) == IS31SIM_OK);
    const char *words[5 + 4 * MOST_RULE_LISTS] = {NULL, "check", "--json", trace_path};
    const char **word = words + 4;
    for (size_t i = 0; i < options->disabled_count; i++) {
        *word++ = "--disable";
        *word++ = options->disabled[i];
    }
    for (size_t i = 0; i < options->denied_count; i++) {
        *word++ = "--deny";
        *word++ = options->denied[i];
    }
    FILE *json = output_of(words);
    FILE *out = fopen(options->report, "w");
    require(out != NULL);
    char block[BUFSIZ];
    for (size_t count; (count = fread(block, 1, sizeof block, json)) > 0;) {
        require(fwrite(block, 1, count, out) == count);
    }
    fclose(json);
    require(fclose(out) == 0);
}
