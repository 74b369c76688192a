// Defines the time64 variants of the stat functions and glob. They serve 32-bit programs
// whose struct stat has 64-bit times.
#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/glob_call.h"
#include "frontends/firmware/linux/preload/status_calls.h"

#if HAS_TIME64_VARIANTS
STATUS_CALLS(64, struct stat64)
GLOB(64, glob64_t)
#endif
