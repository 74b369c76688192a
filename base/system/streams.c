// Implements the one function of base/system/files.h that is the same on every system.
#include "base/system/files.h"

FILE *open_stream_for_reading(const char *path) {
    const int descriptor = open_for_reading(path);
    return descriptor >= 0 ? fdopen(descriptor, "rb") : NULL;
}
