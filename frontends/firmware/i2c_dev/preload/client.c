// Finds the station, and hands transfers in.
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
station_t *the_station(void) {
    static station_t *_Atomic station;
    static atomic_bool tried;
    if (!tried) {
        const int saved = errno;
        const char *path = getenv(STATION_VARIABLE);
        const int file = path != NULL ? REAL(open)(path, O_RDWR | O_CLOEXEC) : -1;
        if (file >= 0) {
            void *memory = mmap(NULL, sizeof *station, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
            station = memory != MAP_FAILED ? memory : NULL;
            close(file);
        }
        tried = true;
        errno = saved;
    }
    return station;
}

__attribute__((constructor)) static void attach(void) {
    the_station();
}

uint64_t real_ns(void) {
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    return ns_of(now);
}

// False if is31sim has gone.
static bool await_answer(station_t *station) {
    while (station->answered != station->asked) {
        const struct timespec patience = timespec_of(real_ns() + NS_PER_S);
        if (REAL(sem_clockwait)(&station->reply, CLOCK_MONOTONIC, &patience) != 0 &&
            kill(station->server, 0) != 0) {
            return false;
        }
    }
    while (sem_trywait(&station->reply) == 0) {
    }
    return true;
}

static int exchange(station_t *station, const struct i2c_msg *messages, size_t count) {
    if (!await_answer(station)) { // of a customer that was killed
        return ENODEV;
    }
    station->count = count;
    for (size_t i = 0; i < count; i++) {
        parcel_t *parcel = &station->parcels[i];
        parcel->address = messages[i].addr & 0x7F;
        parcel->read = messages[i].flags & I2C_M_RD;
        parcel->length = messages[i].len;
        if (!parcel->read && parcel->length > 0) {
            memcpy(parcel->data, messages[i].buf, parcel->length);
        }
    }
    station->asked++;
    sem_post(&station->bell);
    if (!await_answer(station)) {
        return ENODEV;
    }
    for (size_t i = 0; i < count && station->error == 0; i++) {
        if (station->parcels[i].read && messages[i].len > 0) {
            memcpy(messages[i].buf, station->parcels[i].data, messages[i].len);
        }
    }
    return station->error;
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
    station_t *station = the_station();
    const int saved = errno;
    int cancelling;
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    if (pthread_mutex_lock(&station->counter) == EOWNERDEAD) {
        pthread_mutex_consistent(&station->counter);
    }
    station->customer = gettid();
    const int error = exchange(station, messages, count);
    station->customer = 0;
    pthread_mutex_unlock(&station->counter);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_setcancelstate(cancelling, NULL);
    note_progress();
    errno = saved;
    return error;
}
