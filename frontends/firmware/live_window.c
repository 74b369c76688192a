#include "frontends/firmware/live_window.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/session/wall_clock.h"
#include "traces/native/writer.h"

extern char **environ;

enum { MAX_WORDS = 160, BEAT_NS = 4000000, MOST_LAG_NS = 100000000 };

struct monitor {
    pid_t viewer;
    int socket; // unlike a pipe, it can be written to without SIGPIPE
    bool closed;
    uint64_t origin_ns; // on the wall clock
    uint64_t paced_ns;  // the time that the window has been told of
    char *text;
    size_t size;
    writer_t writer;
};

static int start_viewer(monitor_t *monitor, const char *program, const char *const *options) {
    const char *words[MAX_WORDS] = {program, "view", "--follow", "-"};
    for (size_t count = 4; *options != NULL && count + 1 < MAX_WORDS;) {
        words[count++] = *options++;
    }
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return errno;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    monitor->socket = ends[0];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    const int error =
        posix_spawnp(&monitor->viewer, program, &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    char ready; // the viewer sends it once it has found a display
    return error != 0 ? error : read(monitor->socket, &ready, 1) == 1 ? 0 : ENXIO;
}

static void send_text(monitor_t *monitor) {
    fflush(monitor->writer.out);
    for (size_t done = 0; done < monitor->size && !monitor->closed;) {
        const ssize_t count =
            send(monitor->socket, monitor->text + done, monitor->size - done, MSG_NOSIGNAL);
        monitor->closed = count < 0 && errno != EINTR;
        done += count > 0 ? (size_t)count : 0;
    }
    rewind(monitor->writer.out);
}

monitor_t *monitor_open(const char *program, const char *const *board_options) {
    monitor_t *monitor = calloc(1, sizeof *monitor);
    if (monitor == NULL) {
        return NULL;
    }
    monitor->socket = -1;
    monitor->writer.out = open_memstream(&monitor->text, &monitor->size);
    const int error =
        monitor->writer.out != NULL ? start_viewer(monitor, program, board_options) : ENOMEM;
    if (error != 0) {
        monitor_close(monitor, false);
        errno = error;
        return NULL;
    }
    fputs("at 0s\n", monitor->writer.out);
    send_text(monitor);
    monitor->origin_ns = wall_ns();
    return monitor;
}

// The window moves only as far as it is told, so a long wait is told a beat at a time.
static void keep_pace(monitor_t *monitor, uint64_t time_ns) {
    while (!monitor->closed && time_ns >= monitor->paced_ns + BEAT_NS) {
        monitor->paced_ns += BEAT_NS;
        const uint64_t due_ns = monitor->origin_ns + monitor->paced_ns;
        if (wall_ns() > due_ns + MOST_LAG_NS) { // as after a breakpoint: go on, without a rush
            monitor->origin_ns = wall_ns() - monitor->paced_ns - MOST_LAG_NS;
        }
        wall_sleep_until(due_ns);
        writer_add(&monitor->writer, &(event_t){.kind = EVENT_WAIT, .time_ns = monitor->paced_ns},
                   NULL);
        send_text(monitor);
    }
}

bool monitor_add(monitor_t *monitor, const event_t *event) {
    if (event->kind == EVENT_ADDRESS || event->kind > EVENT_STOP) {
        keep_pace(monitor, event->kind == EVENT_ADDRESS ? event->byte.start_ns : event->time_ns);
    }
    if (event->kind != EVENT_WAIT && !monitor->closed) {
        writer_add(&monitor->writer, event, NULL);
    }
    return !monitor->closed;
}

void monitor_close(monitor_t *monitor, bool linger) {
    if (monitor->writer.out != NULL) {
        writer_finish(&monitor->writer);
        send_text(monitor);
        fclose(monitor->writer.out);
    }
    if (monitor->socket >= 0) {
        close(monitor->socket);
    }
    if (monitor->viewer > 0) {
        if (!linger || !isatty(STDERR_FILENO)) {
            kill(monitor->viewer, SIGTERM);
        }
        waitpid(monitor->viewer, NULL, 0);
    }
    free(monitor->text);
    free(monitor);
}
