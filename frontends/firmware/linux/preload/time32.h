// Declares the 32-bit time structures, and those functions of time32.c that system_calls.c also
// needs. If the C library has no time64 variants, TIME32(name) is simply the usual function.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_TIME32_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_TIME32_H

#include "frontends/firmware/linux/preload/stand_in.h"

#if HAS_TIME64_VARIANTS

typedef struct {
    int32_t seconds, nanoseconds;
} timespec32_t;

typedef struct {
    timespec32_t interval, value;
} itimerspec32_t;

// In our source the 32-bit version of a function is called NAME_32, because NAME refers to the
// time64 variant. It is exported to the linker as NAME.
#define TIME32(name) name##_32
#define DECLARE_TIME32(type, name, parameters)                                                     \
    STAND_IN type TIME32(name)                                                                     \
    parameters __asm__(#name)

DECLARE_TIME32(int, clock_gettime, (clockid_t clock, timespec32_t *now));
DECLARE_TIME32(int, nanosleep, (const timespec32_t *span, timespec32_t *rest));
DECLARE_TIME32(int, clock_nanosleep,
               (clockid_t clock, int flags, const timespec32_t *time, timespec32_t *rest));
DECLARE_TIME32(int, timerfd_settime,
               (int descriptor, int flags, const itimerspec32_t *setting, itimerspec32_t *before));
DECLARE_TIME32(int, timerfd_gettime, (int descriptor, itimerspec32_t *setting));

#else
#define TIME32(name) name
#endif

#endif
