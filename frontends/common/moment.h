// A moment of a run, which may be counted from the end of its input.
#ifndef FRONTENDS_COMMON_MOMENT_H
#define FRONTENDS_COMMON_MOMENT_H

#include <stdbool.h>
#include <stdint.h>

// A time as the user writes it: "1.5s", "end" or "end+630ms". If `from_end` is true, `ns` counts
// from the end of the input, and otherwise from power-on.
typedef struct {
    bool given;
    bool from_end;
    uint64_t ns;
} moment_t;

#define END_OF_INPUT ((moment_t){.from_end = true})

#endif
