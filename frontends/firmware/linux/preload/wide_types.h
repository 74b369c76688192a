// Every source file of the preloaded library includes either this header or narrow_types.h first.
// They fix the sizes of time_t and off_t, so that the build's own flags cannot change them.
//
// On a 32-bit processor, this header makes both types 64 bits wide. glibc's headers then rename
// each function that takes them, so defining nanosleep really defines its time64 variant,
// __nanosleep64. time32.c defines the original names, for programs with a 32-bit time_t.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_WIDE_TYPES_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_WIDE_TYPES_H

#include "frontends/firmware/linux/preload/narrow_types.h"

#if __SIZEOF_LONG__ == 4
#define _FILE_OFFSET_BITS 64
#define _TIME_BITS 64
#endif

#endif
