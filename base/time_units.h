// The units of time. Every time and duration is a 64-bit count of nanoseconds.
#ifndef BASE_TIME_UNITS_H
#define BASE_TIME_UNITS_H

#include <stdint.h>

#define NS_PER_US UINT64_C(1000)
#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S UINT64_C(1000000000)

enum { SECONDS_TO_NS = 9 }; // The power of ten that turns seconds into nanoseconds.

// The latest time that an input may have, which is a hundred years. The sum of two times therefore
// cannot overflow.
#define TIME_LIMIT_NS (UINT64_C(3155760000) * NS_PER_S)

#endif
