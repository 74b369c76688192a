// Implements base/system/process.h for POSIX systems.
#include "base/system/process.h"

#include <dlfcn.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static void do_nothing(int signal_number) {
    (void)signal_number;
}

// Catch SIGPIPE with an empty handler instead of ignoring it. A child program would inherit an
// ignored signal, but it does not inherit a handler.
void survive_closed_pipes(void) {
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = do_nothing, .sa_flags = SA_RESTART}, NULL);
}

static const int FATAL_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
enum { FATAL_SIGNAL_COUNT = sizeof FATAL_SIGNALS / sizeof FATAL_SIGNALS[0] };

static char unfinished[2 * PATH_MAX];
static struct sigaction earlier_actions[FATAL_SIGNAL_COUNT];

static void remove_and_die(int signal_number) {
    unlink(unfinished);
    raise(signal_number);
}

// Only signals that still have their default action get the handler. A signal that the program
// already ignores or catches does not end it.
void remove_file_on_signals(const char *path) {
    const struct sigaction action = {.sa_handler = remove_and_die, .sa_flags = (int)SA_RESETHAND};
    snprintf(unfinished, sizeof unfinished, "%s", path);
    for (size_t i = 0; i < FATAL_SIGNAL_COUNT; i++) {
        sigaction(FATAL_SIGNALS[i], NULL, &earlier_actions[i]);
        if (earlier_actions[i].sa_handler == SIG_DFL) {
            sigaction(FATAL_SIGNALS[i], &action, NULL);
        }
    }
    signal(SIGXFSZ, SIG_IGN);
}

void restore_signals(void) {
    for (size_t i = 0; i < FATAL_SIGNAL_COUNT; i++) {
        sigaction(FATAL_SIGNALS[i], &earlier_actions[i], NULL);
    }
}

bool load_function(const char *library, const char *name, void *pointer) {
    void *handle = dlopen(library, RTLD_NOW);
    void *address = handle != NULL ? dlsym(handle, name) : NULL;
    memcpy(pointer, (const void *)&address, sizeof address);
    return address != NULL;
}

bool send_to_input_socket(const void *bytes, size_t count) {
    return send(STDIN_FILENO, bytes, count, MSG_NOSIGNAL) == (ssize_t)count;
}

bool peek_at_input_socket(void *into, size_t room) {
    return recv(STDIN_FILENO, into, room, MSG_PEEK) > 0;
}
