// The preloaded library's constructor and destructor, which run when each process of the program
// starts and exits.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <link.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/client.h"
#include "frontends/firmware/linux/preload/open_file.h"
#include "frontends/firmware/linux/preload/streams.h"

__attribute__((constructor)) static void start(void) {
    shared_state_t *shared = shared_state();
    if (shared == NULL) {
        return;
    }
    shared->attached = true;
    if (shared->nodes[NODE_I2C].opened) {
        streams_attach(); // this process may have inherited an open descriptor for the bus
    }
    // exec deletes a process's POSIX timers, so ask the server to do the same. The request also
    // releases the request lock, if exec killed a thread that held it and this thread inherited its
    // id.
    if (shared->has_timers || shared->requester == gettid()) {
        client_timer(&(timer_request_t){.action = TIMER_DELETE_ALL});
    }
    // Make stdout line-buffered if --at is used. --at may kill the process while it is blocked, and
    // buffered output would then be lost.
    if (shared->limit_ns < TIME_LIMIT_NS && !open_file_is_node(STDOUT_FILENO)) {
        setvbuf(stdout, NULL, _IOLBF, 0);
    }
}

static int is_ffi(struct dl_phdr_info *library, size_t size, void *context) {
    (void)size, (void)context;
    return strstr(library->dlpi_name, "/libffi") != NULL ||
           strstr(library->dlpi_name, "/_ctypes") != NULL;
}

// Records whether the process loaded libffi or ctypes. A function that is looked up through a
// handle to libc bypasses our replacements, and we cannot detect such calls. If the bus has no
// traffic, the server uses this flag to suggest that cause.
__attribute__((destructor)) static void note_ffi(void) {
    shared_state_t *shared = shared_state();
    if (shared != NULL && dl_iterate_phdr(is_ffi, NULL) != 0) {
        shared->has_ffi = true;
    }
}
