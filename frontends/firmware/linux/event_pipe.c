#include "frontends/firmware/linux/event_pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

// Opens, through /proc, the pipe that a thread has open as `descriptor`. `access_mode` alone
// decides which end we get: O_WRONLY opens the write end even if the thread holds the read end.
static int open_end(pid_t thread, int descriptor, int access_mode) {
    char path[48];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", thread, descriptor);
    return open(path, access_mode | O_NONBLOCK | O_CLOEXEC);
}

int event_pipe_open(event_pipe_t *events, shared_state_t *shared, int descriptor,
                    size_t record_size) {
    size_t index = 0;
    while (index < MAX_PIPES && shared->pipes[index].inode != 0) {
        index++;
    }
    if (index == MAX_PIPES) {
        return EMFILE;
    }
    const int write_end = open_end(shared->requester, descriptor, O_WRONLY);
    if (write_end < 0) {
        return errno;
    }
    struct stat status = {0};
    fstat(write_end, &status);
    *events = (event_pipe_t){&shared->pipes[index], write_end};
    events->entry->device = status.st_dev;
    events->entry->record_size = (uint32_t)record_size;
    events->entry->inode = status.st_ino;
    shared->has_pipes = true;
    return 0;
}

void event_pipe_close(event_pipe_t *events) {
    if (events->entry != NULL) {
        events->entry->inode = 0;
        events->entry = NULL;
        close(events->write_end);
    }
}

bool event_pipe_is_abandoned(const event_pipe_t *events) {
    return poll(&(struct pollfd){.fd = events->write_end}, 1, 0) > 0;
}

size_t event_pipe_unread_records(const event_pipe_t *events) {
    int bytes = 0;
    ioctl(events->write_end, FIONREAD, &bytes);
    return (size_t)bytes / events->entry->record_size;
}

// The result of the write is ignored. It fails only if the pipe is full or has no reader, and in
// both cases nobody is waiting for this record.
void event_pipe_put(const event_pipe_t *events, const void *record) {
    const ssize_t written = write(events->write_end, record, events->entry->record_size);
    (void)written;
}

bool event_pipe_take(const event_pipe_t *events, void *record) {
    const int read_end = event_pipe_unread_records(events) > 0
                             ? open_end(getpid(), events->write_end, O_RDONLY)
                             : -1;
    if (read_end < 0) {
        return false;
    }
    const bool taken = read(read_end, record, events->entry->record_size) > 0;
    close(read_end);
    return taken;
}
