// Maps the name of a C library function to the name of its time64 variant, which is the
// version that takes a 64-bit time_t on a 32-bit processor. REAL(name) uses this table.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <string.h>

#include "frontends/firmware/linux/preload/stand_in.h"

// A function that also has a large-file version, such as stat, is listed only under that version's
// name, stat64. Always pass that name to REAL, and likewise lseek64 rather than lseek.
static const struct {
    const char *name, *time64_name;
} TIME64_NAMES[] = {
    {"clock_gettime", "__clock_gettime64"},
    {"clock_nanosleep", "__clock_nanosleep_time64"},
    {"epoll_pwait2", "__epoll_pwait2_time64"},
    {"fcntl", "__fcntl_time64"},
    {"fstat64", "__fstat64_time64"},
    {"fstatat64", "__fstatat64_time64"},
    {"getitimer", "__getitimer64"},
    {"gettimeofday", "__gettimeofday64"},
    {"glob64", "__glob64_time64"},
    {"lstat64", "__lstat64_time64"},
    {"mq_timedreceive", "__mq_timedreceive_time64"},
    {"mq_timedsend", "__mq_timedsend_time64"},
    {"ppoll", "__ppoll64"},
    {"pselect", "__pselect64"},
    {"pthread_clockjoin_np", "__pthread_clockjoin_np64"},
    {"pthread_cond_clockwait", "__pthread_cond_clockwait64"},
    {"pthread_cond_timedwait", "__pthread_cond_timedwait64"},
    {"pthread_mutex_clocklock", "__pthread_mutex_clocklock64"},
    {"pthread_mutex_timedlock", "__pthread_mutex_timedlock64"},
    {"pthread_rwlock_clockrdlock", "__pthread_rwlock_clockrdlock64"},
    {"pthread_rwlock_clockwrlock", "__pthread_rwlock_clockwrlock64"},
    {"pthread_rwlock_timedrdlock", "__pthread_rwlock_timedrdlock64"},
    {"pthread_rwlock_timedwrlock", "__pthread_rwlock_timedwrlock64"},
    {"pthread_timedjoin_np", "__pthread_timedjoin_np64"},
    {"select", "__select64"},
    {"sem_clockwait", "__sem_clockwait64"},
    {"sem_timedwait", "__sem_timedwait64"},
    {"setitimer", "__setitimer64"},
    {"sigtimedwait", "__sigtimedwait64"},
    {"stat64", "__stat64_time64"},
    {"timer_gettime", "__timer_gettime64"},
    {"timer_settime", "__timer_settime64"},
    {"timerfd_gettime", "__timerfd_gettime64"},
    {"timerfd_settime", "__timerfd_settime64"},
};

void *find_real_time64(const char *name) {
    for (size_t i = 0; i < sizeof TIME64_NAMES / sizeof TIME64_NAMES[0]; i++) {
        if (strcmp(name, TIME64_NAMES[i].name) == 0) {
            return find_real(TIME64_NAMES[i].time64_name);
        }
    }
    return find_real(name);
}
