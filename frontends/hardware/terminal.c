#include "frontends/hardware/terminal.h"

#include <ctype.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/arrays.h"
#include "base/system/process.h"

static volatile sig_atomic_t caught;

bool terminal_is_there(void) {
    return isatty(STDIN_FILENO);
}

char terminal_ask(const char *question) {
    char line[256];
    fflush(stdout);
    fprintf(stderr, "%s ", question);
    if (caught != 0 || fgets(line, sizeof line, stdin) == NULL) {
        fputc('\n', stderr);
        return '\0';
    }
    return (char)tolower((unsigned char)line[strspn(line, " \t")]);
}

static void note_signal(int number) {
    caught = number;
}

void catch_ending_signals(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = note_signal}, NULL);
    }
    survive_closed_pipes();
}

int caught_signal(void) {
    return caught;
}
