#include "frontends/common/command/helper.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/arrays.h"
#include "base/system/paths.h"
#include "base/text.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/command/output.h"

// Finds the absolute path of the running program. If /proc/self/exe is not available, it uses
// `name`, which is argv[0], and searches the PATH if that has no slash.
static bool find_self(const char *name, char path[PATH_MAX]) {
    if (path_resolve("/proc/self/exe", path)) {
        return true;
    }
    if (strchr(name, '/') != NULL) {
        return path_resolve(name, path);
    }
    const char *folders = getenv("PATH");
    for (text_t rest = text_of(folders != NULL ? folders : ""); rest.length > 0;) {
        const text_t folder = text_split(&rest, ':');
        char candidate[PATH_MAX];
        snprintf(candidate, sizeof candidate, "%.*s/%s", (int)folder.length, folder.at, name);
        if (access(candidate, X_OK) == 0 && path_resolve(candidate, path)) {
            return true;
        }
    }
    return false;
}

bool helper_find(const char *name, const char *own_path, char path[PATH_MAX]) {
    static const char *const PLACES[] = {".", HELPERS_FROM_BIN};
    char own[PATH_MAX];
    const char *slash = find_self(own_path, own) ? strrchr(own, '/') : NULL;
    for (size_t i = 0; slash != NULL && i < COUNT_OF(PLACES); i++) {
        snprintf(path, PATH_MAX, "%.*s/%s/%s", (int)(slash - own), own, PLACES[i], name);
        if (access(path, F_OK) == 0) {
            return true;
        }
    }
    return false;
}

int helper_exec(const char *name, const char *command_name, const command_line_t *line) {
    for (const left_out_t *helper = LEFT_OUT; helper->name != NULL; helper++) {
        if (strcmp(helper->name, name) == 0) {
            return refuse_with("%s", helper->message);
        }
    }
    char own[PATH_MAX];
    char path[PATH_MAX];
    if (!find_self(line->own_path, own) || !helper_find(name, line->own_path, path)) {
        return refuse_with("this command needs the helper program %s, which was not found; build "
                           "or install is31sim again, with all its programs",
                           name);
    }
    size_t count = 0;
    while (line->words[count] != NULL) {
        count++;
    }
    const char **argv = calloc(count + 3, sizeof *argv);
    if (argv != NULL) {
        argv[0] = own;
        argv[1] = command_name;
        memcpy(argv + 2, line->words, count * sizeof *argv);
        execv(path, (char *const *)argv);
    }
    const int status = refuse_with("cannot start %s: %s", path, strerror(errno));
    free(argv);
    return status;
}

int helper_main(char **argv, const command_t *command, command_run_t *run) {
    static command_line_t line; // static, because a helper's threads may outlive this call
    problem_t problem;
    const bool is_named = argv[1] != NULL && strcmp(argv[1], command->name) == 0;
    void *values = is_named ? command_parse(command, argv, 2, &line, &problem) : NULL;
    const int status =
        values != NULL && command_accepts_operands(command, &line)
            ? finish_output(run(&line, values))
            : refuse_with("this is an internal helper program, which cannot be run directly; run "
                          "is31sim instead");
    free(values);
    return status;
}
