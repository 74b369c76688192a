// Finds the shared state, and hands transfers in.
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "frontends/firmware/i2c_dev/preload/preload.h"

// Of the condition variables' two versions, an older dlsym gives the obsolete one.
void *find_real(const char *name) {
    void *found = strstr(name, "pthread_cond") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
    return found != NULL ? found : dlsym(RTLD_NEXT, name);
}

// Not only a constructor, as another library's may come first.
shared_state_t *shared_state(void) {
    static shared_state_t *_Atomic shared;
    static atomic_bool tried;
    if (!tried) {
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

__attribute__((constructor)) static void attach(void) {
    shared_state();
}

uint64_t real_ns(void) {
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    return ns_of(now);
}

// False if is31sim has gone.
static bool await_answer(shared_state_t *shared) {
    while (shared->answered != shared->asked) {
        const struct timespec patience = timespec_of(real_ns() + NS_PER_S);
        if (REAL(sem_clockwait)(&shared->reply, CLOCK_MONOTONIC, &patience) != 0 &&
            kill(shared->server, 0) != 0) {
            return false;
        }
    }
    while (sem_trywait(&shared->reply) == 0) {
    }
    return true;
}

static int exchange(shared_state_t *shared, const struct i2c_msg *messages, size_t count) {
    if (!await_answer(shared)) { // of a customer that was killed
        return ENODEV;
    }
    shared->count = count;
    for (size_t i = 0; i < count; i++) {
        shared_message_t *parcel = &shared->parcels[i];
        parcel->address = messages[i].addr & 0x7F;
        parcel->read = messages[i].flags & I2C_M_RD;
        parcel->length = messages[i].len;
        if (!parcel->read && parcel->length > 0) {
            memcpy(parcel->data, messages[i].buf, parcel->length);
        }
    }
    shared->asked++;
    sem_post(&shared->bell);
    if (!await_answer(shared)) {
        return ENODEV;
    }
    for (size_t i = 0; i < count && shared->error == 0; i++) {
        if (shared->parcels[i].read && messages[i].len > 0) {
            memcpy(messages[i].buf, shared->parcels[i].data, messages[i].len);
        }
    }
    return shared->error;
}

static int check_message(const struct i2c_msg *message) {
    enum { SUPPORTED = I2C_M_RD | I2C_M_DMA_SAFE };
    return message->len > MAX_MESSAGE_BYTES           ? EINVAL
           : message->buf == NULL && message->len > 0 ? EFAULT
           : message->flags & I2C_M_TEN               ? EAFNOSUPPORT
           : message->flags & ~SUPPORTED              ? EOPNOTSUPP
                                                      : 0;
}

// As in a system call, no signal handler runs meanwhile, and the thread is not cancelled.
int client_transfer(const struct i2c_msg *messages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (check_message(&messages[i]) != 0) {
            return check_message(&messages[i]);
        }
    }
    shared_state_t *shared = shared_state();
    const int saved = errno;
    int cancelling;
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    if (pthread_mutex_lock(&shared->counter) == EOWNERDEAD) {
        pthread_mutex_consistent(&shared->counter);
    }
    shared->customer = gettid();
    const int error = exchange(shared, messages, count);
    shared->customer = 0;
    pthread_mutex_unlock(&shared->counter);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_setcancelstate(cancelling, NULL);
    note_progress();
    errno = saved;
    return error;
}
