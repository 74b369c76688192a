#include "frontends/cli/output.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *volatile unfinished; // for the signal handler

static const output_t *current;

static void remove_and_die(int signal_number) {
    if (unfinished != NULL) {
        unlink(unfinished);
    }
    raise(signal_number);
}

static FILE *open_temporary(output_t *output) {
    const size_t size = strlen(output->path) + sizeof ".XXXXXX";
    if ((output->temporary = malloc(size)) == NULL) {
        return NULL;
    }
    snprintf(output->temporary, size, "%s.XXXXXX", output->path);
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
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, 0666 & ~mask);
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
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->temporary != NULL && rename(output->temporary, output->path) != 0)) {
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
    free(output->temporary);
    *output = (output_t){0};
}
