#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/stand_in.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

// glibc has two versions of the functions with these prefixes. The current version is requested by
// name, because dlsym in an older glibc returns the obsolete one.
static const struct {
    const char *prefix, *version;
} VERSIONS[] = {{"pthread_cond_", "GLIBC_2.3.2"},
                {"timer_", "GLIBC_2.3.3"},
                {"realpath", "GLIBC_2.3"},
                {"glob", "GLIBC_2.27"}};

void *find_real(const char *name) {
    void *found = NULL;
    for (size_t i = 0; i < sizeof VERSIONS / sizeof VERSIONS[0]; i++) {
        if (strncmp(name, VERSIONS[i].prefix, strlen(VERSIONS[i].prefix)) == 0) {
            found = dlvsym(RTLD_NEXT, name, VERSIONS[i].version);
        }
    }
    return found != NULL ? found : dlsym(RTLD_NEXT, name);
}

// The shared memory is mapped on first use rather than in a constructor, because another library's
// constructor may call one of our functions before ours has run.
shared_state_t *shared_state(void) {
    static shared_state_t *_Atomic shared;
    static atomic_bool tried;
    if (!tried && environ != NULL) {
        const int saved = errno;
        const char *path = getenv(SHARED_STATE_VARIABLE);
        const int file = path != NULL ? REAL(open)(path, O_RDWR | O_CLOEXEC) : -1;
        if (file >= 0) {
            void *memory = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
            shared = memory != MAP_FAILED ? memory : NULL;
            close(file);
        }
        tried = true;
        errno = saved;
    }
    return shared;
}

bool wait_on_server(const shared_state_t *shared, void *word, uint32_t value) {
    return futex_wait(REAL(syscall), word, value, NS_PER_S) || kill(shared->server, 0) == 0 ||
           errno != ESRCH;
}

struct timespec real_time_after(clockid_t clock, uint64_t span_ns) {
    struct timespec now;
    REAL(clock_gettime)(clock, &now);
    return timespec_of(ns_of(now) + span_ns);
}
