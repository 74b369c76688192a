// Turns off glibc's renaming of functions, so that one source file can define both open and open64.
// Include it before any other header.
//
// On a 32-bit processor, time_t and off_t are then 32 bits wide. A file that includes this header
// must therefore not pass a time structure to a file that includes wide_types.h.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_NARROW_TYPES_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_NARROW_TYPES_H

#ifdef _FEATURES_H
#error "include narrow_types.h before any header of the C library"
#endif

#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#undef _FORTIFY_SOURCE // fortification would define some of the replaced functions inline

#endif
